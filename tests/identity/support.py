"""Databases as the clustering stage leaves them, written out by the tests."""

import shutil

from grouplink_core import schemas
from grouplink_core.config import Config
from grouplink_core.identity import GROUPS_STAGE, Registry
from grouplink_core.layout import Column, Layout
from grouplink_core.sql.database import connect


def ids(prefix, count):
    return [f"{prefix}{n}" for n in range(count)]


def insert(db, table, rows):
    if rows:
        columns = [list(column) for column in zip(*rows, strict=True)]
        db.execute(f"INSERT INTO {table} SELECT {', '.join(['unnest(?)'] * len(columns))}", columns)


def _cells(fix):
    """A fix is written with spaces between its cells, `-` for an empty one, and `> group`."""
    fix, _, group = fix.partition(" > ")
    cells = [None if cell == "-" else cell for cell in fix.split(maxsplit=4)]
    return cells + [None] * (5 - len(cells)) + [group or None, None]


def clustered(
    clusters, alone=(), *, names=None, links=(), fixes=(), value_fixes=(), evidence=(), copies=None,
    preset="chains",
):  # fmt: skip
    """`clusters` and `links` are lists of lists of record ids. `copies` gives each one's lead."""
    db = connect()
    for table in (*GROUPS_STAGE.reads, schemas.CLEANED_VALUES):
        table.create(db)
    Layout(preset=preset, columns=(Column(name="name", stored="c0", meaning="name"),)).store(db)
    db.execute("ALTER TABLE records ADD c0 VARCHAR")
    rec = {r: n for n, r in enumerate([*(r for cluster in clusters for r in cluster), *alone])}
    rec |= {r: n for n, r in enumerate(copies or {}, len(rec))}
    name = {r: (names or {}).get(r, "Shop") for r in rec}
    tie = {r: n for n, r in enumerate(sorted(rec))}
    insert(db, "records", [(rec[r], r, name[r]) for r in rec])
    cleaned = [(rec[r], name[r] and name[r].lower()) for r in rec]
    insert(db, "cleaned_records (rec, name)", cleaned)
    insert(db, "copies", [(rec[r], rec[lead]) for r, lead in (copies or {}).items()])
    insert(db, "blocks", [(0, rec[r], tie[r], name[r], ["c:shop"]) for r in rec])
    insert(
        db,
        "clusters (rec, cluster, role, similarity)",
        [(rec[r], min(map(tie.get, c)), "core", 0.9) for c in clusters for r in c],
    )
    insert(db, "block_links (rec, link)", [(rec[r], n) for n, rs in enumerate(links) for r in rs])
    insert(db, "evidence", [(rec[r], *rest, 0.9) for r, *rest in evidence])
    insert(
        db,
        "link_fixes",
        [(n, f"row {n + 2}", *_cells(fix)) for n, fix in enumerate(fixes)],
    )
    lines = [(n, f"line {n + 2}", *fix, None) for n, fix in enumerate(value_fixes)]
    insert(db, "value_fixes", lines)
    return db


def grouped(*args, **options):
    db = clustered(*args, **options)
    GROUPS_STAGE.run(db, Config())
    return db


def group_ids(db):
    return dict(db.execute("SELECT record_id, group_id FROM groups").fetchall())


def partition(db):
    query = "SELECT list(record_id) FROM groups WHERE group_id NOT NULL GROUP BY group_id"
    return {frozenset(members) for (members,) in db.execute(query).fetchall()}


def as_partition(*groups):
    return {frozenset(group) for group in groups}


def publish(project, snapshot, db):
    """Publish as a pipeline would, and return each record's id."""
    registry = Registry(project / "ids.lock")
    staging, folder = project / f"staging-{snapshot}", project / "published" / snapshot
    staging.mkdir(parents=True, exist_ok=True)
    with registry.locked():
        history = {path.name: path for path in sorted({folder, *folder.parent.glob("*")})}
        registry.assign(db, snapshot, staging, history)
        shutil.rmtree(folder, ignore_errors=True)
        folder.parent.mkdir(exist_ok=True)
        staging.rename(folder)
    return group_ids(db)
