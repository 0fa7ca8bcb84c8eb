"""Small blocks written by hand, and the two stages run on them."""

from collections import Counter
from dataclasses import dataclass
from hashlib import blake2b

import pandas as pd

from grouplink_core.clustering import CLUSTERS_STAGE, SATELLITES_STAGE
from grouplink_core.clustering.elements import Element, Link, Value
from grouplink_core.config import Config
from grouplink_core.schemas import BLOCK_LINKS, BLOCKS, CORES
from grouplink_core.sql.database import connect


def number(*parts):
    return int.from_bytes(blake2b(repr(parts).encode(), digest_size=8).digest())


@dataclass(frozen=True)
class Record:
    """`values` make cliques among equal names, `owned` among all. `key` is a name key."""

    id: str
    core: str | None = None
    values: str = ""
    owned: str = ""
    name: str = "taco casa"
    key: str | None = None
    traits: str = ""
    block: int = 1

    def links(self):
        for value in self.values.split():
            yield number(self.block, self.name, value), True, number(value), False
            if self.key:
                yield number(self.block, "key", self.key, value), False, number(value), False
        for value in self.owned.split():
            yield number(self.block, value), True, number(value), True
        if self.key:
            yield number(self.block, "key", self.key), False, None, False


def many(prefix, count, **fields):
    return [Record(f"{prefix}{i}", **fields) for i in range(count)]


def core(prefix, count, **fields):
    return many(prefix, count, core=prefix, **fields)


def holding(size, is_core=False, id_=0, **values):
    """An element with so many records on each value, and one name."""
    return Element(
        id_,
        size,
        is_core,
        links=[Link(key, records, False, True) for key, records in values.items()],
        values=[Value(key, records, False) for key, records in values.items()],
    )


def database(records):
    """The tables that blocking and the core stage would hand over."""
    holders = Counter(link for record in records for link, *_ in record.links())
    least_tie = {}
    for record in records:
        least_tie[record.core] = min(least_tie.get(record.core, 2**64), number(record.id))
    numbered = list(enumerate(records))
    tables = {
        BLOCKS: [(r.block, rec, number(r.id), r.name, r.traits.split()) for rec, r in numbered],
        BLOCK_LINKS: [
            (r.block, rec, *link, None)
            for rec, r in numbered
            for link in r.links()
            if holders[link[0]] > 1
        ],
        CORES: [(r.block, least_tie[r.core], rec) for rec, r in numbered if r.core],
    }
    db = connect()
    for table, rows in tables.items():
        table.create(db)
        if rows:
            db.register("given", pd.DataFrame(rows, dtype=object).map(_as_text))
            db.execute(f"INSERT INTO {table.name} FROM given")
    return db


def _as_text(cell):
    """pandas would make floats of 64-bit hashes."""
    return None if cell is None else str(cell)


def run(records, **settings):
    """The rows of `clusters`, by record id."""
    db, config = database(records), Config(**settings)
    SATELLITES_STAGE.run(db, config)
    CLUSTERS_STAGE.run(db, config)
    result = db.execute("SELECT * EXCLUDE (block) FROM clusters")
    columns = [column[0] for column in result.description][1:]
    rows = result.fetchall()
    assert sorted(rec for rec, *_ in rows) == list(range(len(records)))
    return {records[rec].id: dict(zip(columns, row, strict=True)) for rec, *row in rows}


def groups(rows):
    found = {}
    for id_, row in rows.items():
        if row["cluster"] is not None:
            found.setdefault(row["cluster"], set()).add(id_)
    return {frozenset(members) for members in found.values()}


def together(*parts):
    return frozenset(record.id for part in parts for record in part)
