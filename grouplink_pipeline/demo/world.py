"""The made-up businesses behind the demo, and how each kind of them lists its shops."""

from dataclasses import dataclass, replace
from importlib.resources import files
from itertools import count, product
from random import Random
from typing import Literal

import yaml

Naming = Literal["plain", "place", "number", "unbranded"]

# The largest chains: shops, how they are named, and the share that give the chain's website.
LARGE_CHAINS: tuple[tuple[int, Naming, float], ...] = (
    (240, "place", 0.85),
    (190, "plain", 0.8),
    (150, "number", 0.7),
    (110, "plain", 0.55),
    (90, "place", 0.9),
    (70, "unbranded", 1.0),
    (60, "number", 0.85),
    (45, "plain", 0.9),
    (35, "place", 0.75),
    (24, "unbranded", 1.0),
)
SMALL_CHAIN_SIZES = (2,) * 30 + (3,) * 20 + (4, 5, 6) * 7 + (8, 10, 12, 15, 20) * 2
INDEPENDENTS = 1900
OWNERS_OF_A_NAMESAKE = (12, 30)


@dataclass(frozen=True)
class Town:
    name: str
    state: str
    area_code: int


@dataclass(frozen=True)
class Chain:
    brand: str
    domain: str
    category: str
    towns: tuple[Town, ...]
    naming: Naming
    website_share: float
    hotline: str
    """A number that some shops give in place of their own; empty if there is none."""


@dataclass(frozen=True)
class Shop:
    id: str
    name: str
    phone: str
    url: str
    category: str
    town: Town
    chain: Chain | None


class World:
    """Makes businesses and shops. It never gives out a word, a number or an id twice."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self._vocabulary = yaml.safe_load(
            files(__package__).joinpath("vocabulary.yaml").read_text("utf-8")
        )
        self._towns = [
            Town(name, state, area_code)
            for state, towns in self._vocabulary["towns"].items()
            for name, area_code in towns.items()
        ]
        self._words = self._shuffled("", "openings", "endings")
        self._inns = self._shuffled(" ", "inn_adjectives", "inn_nouns")
        self._lines = count(1)
        self._taken: set[str] = set()

    def first_shops(self) -> list[Shop]:
        """Every shop of the first export, with its true values."""
        plans = list(LARGE_CHAINS)
        namings: tuple[Naming, ...] = ("plain", "plain", "place")
        plans += [(size, self.random.choice(namings), 0.95) for size in SMALL_CHAIN_SIZES]
        shops = []
        for size, naming, website_share in plans:
            chain = self._chain(size, naming, website_share)
            shops += [self.branch(chain) for _ in range(size)]
        shops += self._twin_chains()
        shops += [self.independent() for _ in range(INDEPENDENTS)]
        for name, category in self._vocabulary["namesakes"].items():
            for town in self.random.sample(self._towns, self.random.randint(*OWNERS_OF_A_NAMESAKE)):
                shops.append(self._single(name, category, town, name + town.name))
        return shops

    def branch(self, chain: Chain) -> Shop:
        """A new shop of a chain."""
        town = self.random.choice(chain.towns)
        on_hotline = chain.hotline and self.random.random() < 0.3
        url = ""
        if self.random.random() < chain.website_share:
            page = f"https://www.{chain.domain}/locations/{_slug(town.name)}"
            url = self.random.choice([chain.domain, f"https://www.{chain.domain}/", page, page])
        phone = chain.hotline if on_hotline else self.phone(town)
        return Shop(self._id(), self._sign(chain, town), phone, url, chain.category, town, chain)

    def independent(self) -> Shop:
        """A new business with one shop."""
        category, trade = self._trade()
        # Half of the words are kept back, so that a chain's brand is nobody's surname.
        first, second = self.random.sample(self._words[: len(self._words) // 2], 2)
        owner = self.random.choice([first, f"{first}'s", f"{first} & {second}"])
        name = f"{owner} {trade}"
        if not self._take(_slug(name)):
            return self.independent()
        return self._single(name, category, self.random.choice(self._towns), name)

    def phone(self, town: Town) -> str:
        """An unused number on the 555 exchange, in one of the ways that people write them."""
        line = self.random.randrange(100, 10_000)
        if not self._take(f"{town.area_code}555{line}"):
            return self.phone(town)
        form = self.random.choice(["({}) 555-{:04}"] * 3 + ["{}-555-{:04}", "+1 {} 555 {:04}"])
        return form.format(town.area_code, line)

    def address(self, town: Town) -> str:
        """An unused house number with its street."""
        street = self.random.choice(self._vocabulary["streets"])
        address = f"{self.random.randrange(1, 5000)} {street}"
        return address if self._take(f"{address}, {town.name}") else self.address(town)

    def _chain(self, size: int, naming: Naming, website_share: float) -> Chain:
        category, trade = ("pub", "Inns") if naming == "unbranded" else self._trade()
        brand = f"{self._words.pop()} {trade}"
        states = self.random.sample(list(self._vocabulary["towns"]), min(1 + size // 8, 16))
        towns = tuple(town for town in self._towns if town.state in states)
        has_hotline = size >= 8 and self.random.random() < 0.5
        hotline = f"(800) 555-{100 + next(self._lines):04}" if has_hotline else ""
        return Chain(brand, f"{_slug(brand)}.com", category, towns, naming, website_share, hotline)

    def _twin_chains(self) -> list[Shop]:
        """Two unrelated chains of one name, each in a state of its own."""
        model = self._chain(2, "plain", 1.0)
        shops = []
        for state, size in zip(
            self.random.sample(list(self._vocabulary["towns"]), 2), (14, 9), strict=True
        ):
            towns = tuple(town for town in self._towns if town.state == state)
            chain = replace(model, towns=towns, domain=f"{_slug(model.brand + state)}.com")
            shops += [self.branch(chain) for _ in range(size)]
        return shops

    def _single(self, name: str, category: str, town: Town, label: str) -> Shop:
        page = f"https://{self.random.choice(self._vocabulary['platforms'])}/{_slug(label)}"
        [url] = self.random.choices([f"https://www.{_slug(label)}.com", page, ""], [55, 15, 30])
        phone = self.phone(town) if self.random.random() < 0.93 else ""
        return Shop(self._id(), name, phone, url, category, town, None)

    def _sign(self, chain: Chain, town: Town) -> str:
        brand = chain.brand
        if chain.naming == "unbranded":
            return f"The {self._inns.pop()}" if self._inns else f"The {town.name} Arms"
        if chain.naming == "number":
            return f"{brand} #{self.random.randrange(100, 3000)}"
        if chain.naming == "place":
            district = self.random.choice(self._vocabulary["districts"])
            return f"{brand}{self.random.choice([' - ', ' '])}{town.name} {district}"
        forms = [brand, brand.upper(), f"{brand}, Inc.", f"{brand} {town.name}"]
        slip = self.random.randrange(2, len(brand) - 1)
        forms.append(brand[:slip] + brand[slip + 1 :])
        return self.random.choices(forms, [72, 8, 7, 10, 3])[0]

    def _trade(self) -> tuple[str, str]:
        category = self.random.choice(list(self._vocabulary["trades"]))
        return category, self.random.choice(self._vocabulary["trades"][category])

    def _id(self) -> str:
        candidate = f"L{self.random.randrange(10_000, 100_000)}"
        return candidate if self._take(candidate) else self._id()

    def _take(self, key: str) -> bool:
        """Reserve something that must be unique, and say whether it was still free."""
        free = key not in self._taken
        self._taken.add(key)
        return free

    def _shuffled(self, separator: str, *lists: str) -> list[str]:
        joined = [separator.join(parts) for parts in product(*map(self._vocabulary.get, lists))]
        self.random.shuffle(joined)
        return joined


def _slug(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
