"""A directory's exports, for examples and tests: shops with websites, month after month."""

from collections import Counter
from dataclasses import replace

import pandas as pd

from grouplink_pipeline.demo.world import Shop, World

WRONG_VALUES = 12
"""Listings of the first export that carry another chain's website or hotline."""
MONTHLY_CHANGE = 0.01
"""The share of shops that close in a month; as many open, and as many change their number."""


def make_demo(seed: int = 1, export: int = 0) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Make a few thousand listings and their truth.

    The listings have the columns `id, name, phone, url, category, location`, and the truth
    `id, group`, with an empty group for a shop that belongs to no chain. `export` 1, 2, ... are
    later exports of the same world, in which a shop keeps its id.
    """
    world = World(seed)
    shops = with_wrong_values(world, world.first_shops())
    for _ in range(export):
        shops = _a_month_later(world, shops)
    shops.sort(key=lambda shop: shop.id)

    sizes = Counter(shop.chain for shop in shops)
    listings = pd.DataFrame(
        [(s.id, s.name, s.phone, s.url, s.category, s.town.state) for s in shops],
        columns=["id", "name", "phone", "url", "category", "location"],
    )
    truth = pd.DataFrame(
        [(s.id, s.chain.domain if s.chain and sizes[s.chain] > 1 else "") for s in shops],
        columns=["id", "group"],
    )
    return listings, truth


def with_wrong_values(world: World, shops: list[Shop]) -> list[Shop]:
    """Give a few shops of sizeable chains a value of another such chain."""
    sizes = Counter(shop.chain for shop in shops)
    chains = [chain for chain, size in sizes.items() if chain and size >= 15]
    # A shop whose name holds no brand would leave nothing to tell its true chain by.
    victims = [s for s in shops if s.chain and s.chain in chains and s.chain.naming != "unbranded"]
    spoiled = {}
    for shop in world.random.sample(victims, WRONG_VALUES):
        other = world.random.choice([chain for chain in chains if chain != shop.chain])
        if other.hotline and world.random.random() < 0.5:
            spoiled[shop.id] = replace(shop, phone=other.hotline)
        else:
            # Some listings keep their own website beside the wrong one.
            kept = f"{shop.url};" if shop.url and world.random.random() < 0.5 else ""
            spoiled[shop.id] = replace(shop, url=f"{kept}https://www.{other.domain}/")
    return [spoiled.get(shop.id, shop) for shop in shops]


def _a_month_later(world: World, shops: list[Shop]) -> list[Shop]:
    changes = round(len(shops) * MONTHLY_CHANGE)
    later = world.random.sample(shops, len(shops) - changes)
    later[:changes] = [replace(shop, phone=world.phone(shop.town)) for shop in later[:changes]]
    for model in world.random.sample(shops, changes):
        later.append(world.branch(model.chain) if model.chain else world.independent())
    return later
