"""What `grouplink demo` links: the made-up shops, as a register of inspections would list them."""

from collections import Counter
from datetime import date, timedelta
from itertools import count

import pandas as pd

from grouplink_pipeline.demo.exports import with_wrong_values
from grouplink_pipeline.demo.world import Shop, World

HEADERS = (
    "Record ID", "DBA Name", "Facility Type", "Street Address", "City", "State", "Phone Number",
    "Inspection Date",
)  # fmt: skip
VISITS = {1: 75, 2: 18, 3: 5, 5: 2}
"""How often a shop is listed, and the percentage of shops that are."""
_ABBREVIATIONS = {"Street": "St", "Avenue": "Ave", "Road": "Rd", "Boulevard": "Blvd"}


def make_register(seed: int = 1) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each visit to a shop, with no website, and the truth in the columns `id, group`.

    A shop of no chain has an empty group, however often it was visited.
    """
    world = World(seed)
    shops = with_wrong_values(world, world.first_shops())
    visits = sorted(
        (
            (date(2025, 1, 1) + timedelta(world.random.randrange(365)), shop.id, name, street, shop)
            for shop in shops
            for name, street in _spellings(world, shop)
        ),
        key=lambda visit: visit[:4],
    )
    chains = {shop.chain for shop in shops if shop.chain}
    brands = Counter(chain.brand for chain in chains)
    labels = {
        chain: chain.brand + f" of {chain.towns[0].state}" * (brands[chain.brand] > 1)
        for chain in chains
    }
    rows, truth = [], []
    for number, (day, _, name, street, shop) in zip(count(10_001), visits):
        place = street, shop.town.name, shop.town.state
        rows.append((str(number), name, shop.category.title(), *place, shop.phone, str(day)))
        truth.append((str(number), labels[shop.chain] if shop.chain else ""))
    return pd.DataFrame(rows, columns=HEADERS), pd.DataFrame(truth, columns=["id", "group"])


def _spellings(world: World, shop: Shop) -> list[tuple[str, str]]:
    """The shop's name and address, as they were typed at each visit."""
    street, kind = world.address(shop.town), world.random.choice(list(_ABBREVIATIONS))
    ways = [
        (shop.name, f"{street} {kind}"),
        (shop.name, f"{street} {_ABBREVIATIONS[kind]}"),
        (shop.name.upper(), f"{street} {_ABBREVIATIONS[kind]}".upper()),
    ]
    [visits] = world.random.choices(list(VISITS), list(VISITS.values()))
    return world.random.choices(ways, k=visits)
