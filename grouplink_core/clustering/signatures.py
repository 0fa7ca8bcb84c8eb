"""Reading the contested blocks out of the database, as elements."""

from collections.abc import Iterator

from duckdb import DuckDBPyConnection

from grouplink_core.clustering.elements import Element, Link, Trait, Value
from grouplink_core.sql.database import run_script

# Elements held in Python at once, unless one block has more. Each takes about a kilobyte.
BATCH_SIZE = 100_000

# The `part` of a row of `signatures`.
_LINK, _VALUE = 0, 1


def read_batches(
    db: DuckDBPyConnection, batch_size: int = BATCH_SIZE
) -> Iterator[list[list[Element]]]:
    """The elements of each block in the table `contested_blocks`, a batch of blocks at a time.

    Leaves the temporary table `element_records`, which says which element each record is in.
    """
    run_script(db, __package__, "signatures.sql", batch_size=batch_size)
    for (batch,) in db.execute("SELECT DISTINCT batch FROM elements").fetchall():
        yield _read_batch(db, batch)


def _read_batch(db: DuckDBPyConnection, batch: int) -> list[list[Element]]:
    blocks: dict[int, list[Element]] = {}
    elements: dict[int, Element] = {}
    for block, id_, size, is_core, names in db.execute(
        "SELECT block, element, size, is_core, names FROM elements WHERE batch = $1", [batch]
    ).fetchall():
        elements[id_] = Element(id_, size, is_core, tuple(names or ()))
        blocks.setdefault(block, []).append(elements[id_])
    for id_, part, key, records, distinct, detail in db.execute(
        "SELECT element, part, key, records, is_distinct, detail FROM signatures WHERE batch = $1"
        " ORDER BY element, records DESC, is_distinct DESC, key",
        [batch],
    ).fetchall():
        if part == _LINK:
            elements[id_].links.append(Link(key, records, distinct, bool(detail)))
        elif part == _VALUE:
            elements[id_].values.append(Value(key, records, distinct))
        else:
            elements[id_].traits.append(Trait(key, records, distinct, detail))
    return list(blocks.values())
