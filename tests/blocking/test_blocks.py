import random

import pytest

from grouplink_core.blocking import BLOCKS_STAGE
from grouplink_core.config import Config
from grouplink_core.sql.database import connect


def _components(links):
    """By merging sets until nothing changes."""
    parts = []
    for members in (members for members in links if len(members) > 1):
        touched = [part for part in parts if part & members]
        parts = [part for part in parts if not part & members] + [members.union(*touched)]
    return sorted(map(sorted, parts))


@pytest.mark.parametrize("seed", range(8))
def test_blocks_are_the_connected_components_of_cliques_and_name_keys(seed):
    rng, db = random.Random(seed), connect()
    links = [set(rng.sample(range(60), rng.randint(1, 3))) for _ in range(4 * seed)]
    for table in BLOCKS_STAGE.reads:
        table.create(db)
    db.execute("INSERT INTO records SELECT range, range FROM range(60)")
    db.execute("INSERT INTO cleaned_records (rec) FROM range(60)")
    for link, members in enumerate(links):
        target = "evidence (rec, clique)" if link % 2 else "name_keys (rec, key)"
        db.execute(f"INSERT INTO {target} SELECT unnest($1), $2", [list(members), link])
    BLOCKS_STAGE.run(db, Config())
    found = db.execute(
        "SELECT list(rec ORDER BY rec) AS recs FROM blocks GROUP BY block ORDER BY recs"
    )
    assert [recs for (recs,) in found.fetchall()] == _components(links)
