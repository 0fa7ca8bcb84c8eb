"""Made-up listings, and what reading makes of them."""

import random

import pandas as pd

from grouplink_core import Config
from grouplink_core.cleaning.cells import create_cell_views
from grouplink_core.layout import Layout
from grouplink_core.reading import read_frame
from grouplink_core.schemas import VALUE_FIXES
from tests.reading.support import database

TOWNS = ["Norwick", "Ashby", "Port Ellery", "Dunmore", "Kelso", "Varley", "Linton", "Redmoor"]
TRADES = ["Cafe", "Bakery", "Pharmacy", "Grill", "Salon"]
KINDS = ["name", "address", "city", "region", "postcode", "phone", "url", "latitude", "longitude"]


def listings(kinds, count=80, seed=0):
    """Rows with a value of each of these kinds."""
    rng = random.Random(seed)

    def word():
        return "".join(rng.choices(["ba", "ko", "ri", "mu", "sel", "tan", "vi"], k=4)).title()

    def row(number):
        town = rng.randrange(len(TOWNS))
        values = {
            "code": f"L{number:05}",
            "name": f"{word()} {rng.choice(TRADES)}",
            "legal": f"{word()} Holdings LLC",
            "brand": ["Ombra", "Quillo", "Zestra"][number % 3],
            "branch": rng.choice([TOWNS[town], "Main Office", f"{TOWNS[town]} North"]),
            "person": f"{word()} {word()}",
            "address": f"{rng.randrange(1, 999)} {word()} St",
            "street": f"{word()} Road",
            "house": str(rng.randrange(1, 60)),
            "city": TOWNS[town],
            "region": ["OH", "TX"][town // 4],
            "postcode": str(43001 + 1000 * town + rng.randrange(5)),
            "phone": f"(614) 555-{rng.randrange(1000, 9999)}",
            "url": f"https://www.{word().lower()}.example/",
            "email": f"info@{word().lower()}.example",
            "map": f"https://www.google.com/maps/place/{number}",
            "page": f"https://register.example/entry/{number}",
            "latitude": f"{36 + town / 2 + rng.random() / 50:.5f}",
            "longitude": f"{-98 + town / 2 + rng.random() / 50:.5f}",
            "metres": f"{rng.uniform(2e5, 9e5):.1f}",
            "category": rng.choice(TRADES),
            "date": f"2024-03-{rng.randrange(10, 28)}",
            "number": str(rng.randrange(9)),
            "amount": f"£{number * 137.5:,.2f}",
            "holder": "Jo Smith",
            "buyer": ["Parks", "Housing", "Libraries"][number % 3],
            "bought": f"Spare parts for van {number}",
            "empty": "",
        }
        return [values[kind] for kind in kinds]

    return [row(number) for number in range(count)]


def told(columns, /, **settings):
    """The layout for columns given as `header:kind`."""
    headers, kinds = zip(*(column.rsplit(":", 1) for column in columns.split(",")), strict=True)
    return read_frame(
        database(), pd.DataFrame(listings(kinds), columns=headers), Config(**settings)
    )


def cells(columns, *fixes):
    """What the later stages see of the rows that were last read."""
    db = database()
    VALUE_FIXES.create(db)
    for fix, cell in enumerate(fixes):
        db.execute("INSERT INTO value_fixes VALUES (?, '', 'set', ?, ?, ?, '')", [fix, *cell])
    create_cell_views(db, Layout.load(db), {"set"} if fixes else set())
    return db.execute(f"SELECT {columns} FROM cells ORDER BY rec").fetchall()
