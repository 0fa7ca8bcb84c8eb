"""Made-up registers of shops. Each seed draws its own columns, size and habits of naming."""

import random
from collections.abc import Callable
from functools import cache

import pandas as pd

from grouplink_core.knowledge.shipped import FOLDER

_TRADES = (
    "Bakery", "Grill", "Salon", "Books", "Auto Repair", "Florist", "Dental", "Pharmacy", "Deli",
    "Hardware", "Fitness", "Cafe", "Pizza", "Market", "Cleaners", "Liquors", "Inn", "Insurance",
    "Plumbing", "Pest Control", "Opticians", "Garage", "Tavern", "Veterinary Clinic",
)  # fmt: skip
_LEADING_TRADES = ("Hotel", "Farmacia", "Restaurante", "Apotheke", "Banco", "Boulangerie")
_EVERYDAY = (
    "Golden", "Royal", "Family", "Corner", "Sunrise", "Central", "Happy", "Green", "City", "Star",
    "Liberty", "Premier", "Village", "Main Street", "Riverside", "Quality", "Uncle", "Budget",
)  # fmt: skip
_FORMATS = ("Express", "Supercenter", "Local", "Outlet", "Plus", "Market")
_QUARTERS = ("Downtown", "Airport", "North", "Eastside", "Riverwalk", "Old Town", "Harbour")

Row = dict[str, object]


class _Register:
    def __init__(self, seed: int, towns: int) -> None:
        self.draw = random.Random(seed)
        self.rows: list[Row] = []
        self.states = [self.word()[:2].upper() for _ in range(self.draw.choice([1, 6, 12, 30]))]
        endings = ["ton", "ley", "bury", " Falls"]
        self.towns = {self.word() + self.draw.choice(endings): self._point() for _ in range(towns)}

    def _point(self) -> tuple[str, float, float]:
        place = self.draw.randrange(len(self.states))
        north, east = 31 + place % 5 * 3, -115 + place // 5 * 6
        return self.states[place], north + self.draw.random() * 2, east + self.draw.random() * 4

    def word(self) -> str:
        onsets = ["b", "d", "f", "g", "h", "k", "l", "m", "n", "p", "r", "s", "t", "v", "cl", "gr"]
        count = self.draw.choice([2, 3, 3])
        parts = [self.draw.choice(onsets) + self.draw.choice("aeiou") for _ in range(count)]
        return ("".join(parts) + self.draw.choice(["", "n", "l", "r", "x", "s", "m"])).title()

    def add(
        self, group: str | None, pattern: str, town: str | None = None, **cells: object
    ) -> None:
        draw = self.draw
        town = town or draw.choice(list(self.towns))
        state, north, east = self.towns[town]
        name = pattern.format(
            town=town, n=draw.randrange(10, 9999), word=self.word(), trade=draw.choice(_TRADES),
            everyday=draw.choice(_EVERYDAY), format=draw.choice(_FORMATS),
            quarter=draw.choice(_QUARTERS), leading=draw.choice(_LEADING_TRADES),
        )  # fmt: skip
        row = {
            "group": group, "name": name, "city": town, "state": state, "url": None,
            "address": f"{len(self.rows) + 1} {draw.choice(['Oak', 'Mill', 'High'])} Street",
            "phone": f"(212) {200 + len(self.rows) // 900}-{1000 + len(self.rows) % 900 * 7}",
            "latitude": round(north + draw.random() / 20, 5),
            "longitude": round(east + draw.random() / 20, 5),
        }  # fmt: skip
        if draw.random() < 0.01 and len(name) > 9:
            row["name"] = name[:4] + name[5:]
        self.rows.append(row | cells)

    def add_independents(self, count: int, online: float) -> None:
        patterns = ["{word} {trade}"] * 8 + ["{everyday} {trade}", "{town} {trade}"] * 2
        for pattern in self.draw.choices([*patterns, "{leading} {word}", "{word}"], k=count):
            self.add(None, pattern)
            if self.draw.random() < online:
                self.rows[-1]["url"] = f"{self.word().lower()}{len(self.rows)}.com"

    def frame(self, columns: str) -> pd.DataFrame:
        self.draw.shuffle(self.rows)
        return pd.DataFrame(self.rows)[["group", "name", *columns.split()]]


def _plain_chain(world: _Register) -> dict[str, list[str]]:
    draw = world.draw
    brand = draw.choice(["{}", "{} " + draw.choice(_TRADES), f"{{}} {world.word()}"])
    brand = brand.format(world.word())
    labels = draw.choice([
        [""], [""], [" #{n}"], ["", " {n}", " #{n}", " {format}", " {format} {n}"],
        [" {town}"], ["", " - {town}", " {quarter}"], [" {word}", " {word}", " {word} {quarter}"],
    ])  # fmt: skip
    return {brand: [brand + label for label in labels]}


def _chain_among_towns(world: _Register) -> dict[str, list[str]]:
    brand, trade = world.word(), world.draw.choice(_TRADES)
    forms = [f"{brand} {{town}}", f"{brand} {trade} of {{town}}", f"{{town}} {brand}"]
    return {brand: forms[: world.draw.choice([1, 2, 3])]}


def _chain_after_trade(world: _Register) -> dict[str, list[str]]:
    brand, trade = world.word(), world.draw.choice(_LEADING_TRADES)
    return {brand: world.draw.choice([[f"{trade} {brand}"], [f"{trade} {brand}", brand]])}


def _rivals_of_one_word(world: _Register) -> dict[str, list[str]]:
    first = world.draw.choice([world.word(), *_EVERYDAY[-2:]])
    brands = [f"{first} {world.word()}" for _ in range(world.draw.choice([2, 2, 3]))]
    return {brand: [brand + " #{n}", brand] for brand in brands}


def _sister_brands(world: _Register) -> dict[str, list[str]]:
    parent, sister = world.word(), f"{world.word()} Suites"
    return {parent: [parent + " {word}"], sister: [f"{sister} by {parent} {{word}}"]}


def _known_chain(world: _Register) -> dict[str, list[str]]:
    brand = world.draw.choice(_known_brands())
    labels = ["", "", " #{n}", " {n}", " {town}", " {quarter}", " - {word}", " {word} {quarter}"]
    return {brand: [brand + label for label in labels]}


@cache
def _known_brands() -> list[str]:
    brands = pd.read_parquet(FOLDER / "brands.parquet").query("shops >= 300")
    is_here = brands["countries"].map(lambda codes: len(codes) == 0 or "US" in codes)
    return sorted({name for name in brands[is_here]["spelling"] if name.isascii()})


_CHAINS: list[Callable[[_Register], dict[str, list[str]]]] = [
    *[_plain_chain] * 5, *[_known_chain] * 3, _chain_among_towns, _chain_after_trade,
    _rivals_of_one_word, _sister_brands, _sister_brands,
]  # fmt: skip
_COLUMNS = (
    "address city", "address city state phone", "address city state url", "latitude longitude",
    "city state phone url", "address city state",
)  # fmt: skip


def register(seed: int) -> pd.DataFrame:
    """Chains of many habits among independents, and strangers whose names begin like a chain's."""
    chains, others, sizes = [(4, 8, [2, 3, 4]), (14, 400, [2, 3, 5, 9, 20, 50]),
                             (20, 1200, [2, 4, 8, 30, 80])][seed % 3]  # fmt: skip
    world = _Register(seed, towns=10 + others // 8)
    draw = world.draw
    world.add_independents(others, online=0.3)
    for _ in range(others // 200):
        # Each town has its own of these, and many places are of one kind.
        namesake = f"{draw.choice(_EVERYDAY)} {draw.choice(_TRADES)}"
        kind = f"{draw.choice(_EVERYDAY)} {draw.choice(_TRADES)} {{everyday}} {{word}}"
        for pattern in [namesake, kind] * draw.choice([4, 8, 16]):
            world.add(None, pattern, url=draw.choice([None, None, f"{world.word().lower()}.com"]))
    for shape in draw.choices(_CHAINS, k=chains):
        online = draw.choice([0, 0.3, 0.8])
        for brand, patterns in shape(world).items():
            domain = "".join(filter(str.isalnum, brand.lower())) + ".com"
            is_labelled_by_word = any("{word}" in pattern for pattern in patterns[:1])
            for _ in range(draw.choice(sizes[-2:] if is_labelled_by_word else sizes)):
                url = domain if draw.random() < online else None
                world.add(brand, draw.choice(patterns), url=url)
            if " " not in brand and not is_labelled_by_word and draw.random() < 0.6:
                for stranger in draw.choices(["{trade}", "{word} {trade}", "Road {trade}"], k=3):
                    world.add(None, f"{brand} {stranger}")
                world.add(None, f"{{word}} {brand} {{trade}}")
    return world.frame(_COLUMNS[seed // 3 % len(_COLUMNS)])


def run_together(seed: int) -> pd.DataFrame:
    """Names with no spaces. A chain's end in a town and "branch", and independents share theirs."""
    world = _Register(2000 + seed, towns=80)
    draw = world.draw
    first, branch = [(0xAC00, "점"), (0x4E00, "店")][seed % 2]

    def word(*lengths: int) -> str:
        return "".join(chr(first + 7 * draw.randrange(400)) for _ in range(draw.choice(lengths)))

    world.towns = {word(2): point for point in world.towns.values()}
    trades, favourites = [word(2) for _ in range(6)], [word(2) for _ in range(60)]
    for _ in range(900):
        name = draw.choice([word(2, 3), word(2, 3), draw.choice(favourites)])
        world.add(None, name + draw.choice(trades))
    for _ in range(20):
        brand = word(3, 4, 5) + draw.choice(["", " "])
        for _ in range(draw.choice([2, 3, 6, 20])):
            world.add(brand, brand + draw.choice(["{town}", "{town}", word(2, 3)]) + branch)
    return world.frame("city state")


def firms(seed: int) -> pd.DataFrame:
    """Registered names. Equal ones are one firm's, and those that only begin alike are not."""
    world = _Register(3000 + seed, towns=120)
    draw = world.draw
    form, trade = draw.choice(["Ltd", "GmbH", "Inc"]), draw.choice(_LEADING_TRADES)
    names = set()
    for _ in range(900):
        own = [draw.choice(_EVERYDAY), world.word(), draw.choice(list(world.towns))]
        names.add(" ".join([trade, *draw.sample(own, draw.choice([1, 2])), form]))
    for name in sorted(names):
        sites = draw.choices([1, 2, 3, 7], [30, 3, 1, 0.5])[0]
        for _ in range(sites):
            world.add(name if sites > 1 else None, name)
    return world.frame("address city state")


def namesakes(seed: int) -> pd.DataFrame:
    """Unrelated chains of one name, each with its region and domain. Some values are wrong."""
    world = _Register(1000 + seed, towns=200)
    draw, name = world.draw, f"{world.word()} {world.draw.choice(_TRADES)}"
    states = sorted({state for state, _, _ in world.towns.values()})
    domains = [f"{world.word().lower()}.com" for _ in states[:9]]
    for state, domain in zip(states, domains, strict=False):
        towns = [town for town, point in world.towns.items() if point[0] == state]
        for _ in range(draw.choice([3, 6, 15, 40, 120])):
            urls = [domain] * 7 + [None] * 2 + [f"{domain};{domains[0]}"] * (seed % 2)
            world.add(domain, name, draw.choice(towns), url=draw.choice(urls))
            if draw.random() < 0.3:
                world.rows[-1]["phone"] = f"(800) 555-01{domains.index(domain):02d}"
    world.add_independents(draw.choice([0, 100]), online=0.5)
    return world.frame("state phone url")
