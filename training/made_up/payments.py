"""Made-up payments: a card statement or a list of suppliers, from a few dozen rows to thousands."""

from collections.abc import Iterator
from random import Random

import pandas as pd

SOUNDS = [one + two for one in "bdfgklmnprstvz" for two in ("a", "e", "i", "o", "u", "ar", "en")]
TOWNS = [
    "Leeds", "Bristol", "Oxford", "Derby", "Luton", "Dundee", "Exeter", "Norwich", "Reading",
    "Preston", "Swindon", "Bolton", "Chester", "Durham", "Lincoln", "Watford", "Ipswich",
    "Carlisle", "Denver", "Austin", "Boston", "Dallas", "Fresno", "Tulsa",
]  # fmt: skip
TRADES = [
    "Timber", "Plumbing", "Electrical", "Catering", "Cleaning", "Printing", "Transport", "Security",
    "Roofing", "Dental", "Florist", "Bakery", "Garage", "Hardware", "Books", "Travel", "Software",
    "Furniture", "Pharmacy", "Hotel", "Taxis",
]  # fmt: skip
ENDINGS = [
    "Services", "Supplies", "Solutions", "Group", "International", "Management", "Stores", "Online",
    "Direct",
]  # fmt: skip
SHORT = {"Services": "Svcs", "International": "Intl", "Management": "Mgmt", "Group": "Grp"}
PLAIN_WORDS = [
    "Royal", "City", "First", "National", "Green", "Star", "Central", "Premier", "Modern", "United",
    "Park",
]  # fmt: skip
GIVEN_NAMES = [
    "John", "Mary", "David", "Sarah", "Peter", "Anna", "James", "Maria", "Paul", "Helen", "Mark",
    "Laura",
]  # fmt: skip
SURNAMES = [
    "Smith", "Jones", "Taylor", "Brown", "Wilson", "Evans", "Walker", "Wright", "Hall", "Clark",
    "Lewis", "Baker",
]  # fmt: skip
BODIES = [
    "{} Primary School", "{} Town Council", "University of {}", "{} Football Club", "{} College",
    "{} Community Association", "Friends of {} Museum", "{} Medical Centre", "City of {}",
]  # fmt: skip
NUMBERED = ["Public School", "Local Union", "Scout Group", "School District", "Lodge", "Fund"]


def payments(seed: int) -> pd.DataFrame:
    """Even seeds make card statements, whose names are cut off. Odd ones make typed lists."""
    draw = Random(seed)
    on_card = seed % 2 == 0
    width = draw.choice([18, 22, 25]) if on_card else 80
    groups: dict[str, int] = {}
    for group in range([30, 150, 2000][seed // 2 % 3]):
        for name in _merchant(draw) if on_card and draw.random() < 0.25 else _supplier(draw):
            groups.setdefault(name.upper()[:width].strip(), group)
    return pd.DataFrame({"supplier": list(groups), "group": list(groups.values())})


def _word(draw: Random) -> str:
    return "".join(draw.choices(SOUNDS, k=draw.choice([3, 3, 4])))


def _merchant(draw: Random) -> Iterator[str]:
    """A chain, with a shop's number or town behind its name."""
    brand = draw.choice(
        [_word(draw)] * 3
        + [f"{_word(draw)} {draw.choice(TRADES)}", f"{draw.choice(PLAIN_WORDS)} {_word(draw)}"]
    )
    for _ in range(min(60, int(2 * draw.paretovariate(1)))):
        number, town = draw.randrange(1, 999), draw.choice([*TOWNS, _word(draw)])
        ending = draw.choice(ENDINGS)
        yield f"{brand} {draw.choice(['', number, town, town, f'{ending} {number}', ending])}"


def _supplier(draw: Random) -> Iterator[str]:
    """A firm, a sole trader or a public body. Many differ from another in only one word."""
    trade, town, ending = draw.choice(TRADES), draw.choice(TOWNS), draw.choice(ENDINGS)
    initials = "".join(draw.choices("ABCDEGHJKLMPRST", k=draw.choice([2, 3])))
    person = f"{draw.choice(GIVEN_NAMES)} {draw.choice([*SURNAMES, _word(draw)])}"
    name = draw.choice(
        [f"{_word(draw)} {trade}", f"{_word(draw)} {trade} {ending}", f"{_word(draw)} {ending}"] * 2
        + [
            f"{first} {trade}"
            for first in (town, initials, *draw.sample(PLAIN_WORDS + SURNAMES, 2))
        ]
        + [person, draw.choice(BODIES).format(town), f"{town} Estates {draw.randrange(1, 9)}"]
        + [f"{draw.choice(NUMBERED)} {draw.randrange(100, 999)}"]
    )
    yield name
    while draw.random() < 0.3:
        yield _respelt(name, draw)


def _respelt(name: str, draw: Random) -> str:
    words = name.split()
    place = draw.choice([n for n, letter in enumerate(name) if letter.isalpha()][1:])
    return draw.choice(
        [
            name[:place] + name[place + 1 :],
            name[:place] + draw.choice("aeinrst") + name[place + 1 :],
            " ".join(words[1:] + words[:1]),
            " ".join(SHORT.get(word, word) for word in words),
            f"{name} {draw.choice(TOWNS + ENDINGS)}",
        ]
    )
