import pandas as pd

from grouplink_core import schemas
from grouplink_core.cleaning import CLEANED_VALUES_STAGE
from grouplink_core.config import Config
from grouplink_core.reading import read_frame
from grouplink_core.sql.database import connect


def cleaned(columns, /, fixes=(), **settings):
    """A database after cleaning. Ids are r0, r1, ...; a fix is (action, id, column, value)."""
    rows = len(next(iter(columns.values())))
    frame = pd.DataFrame({"id": [f"r{n}" for n in range(rows)], "name": "Shop", **columns})
    db, config = connect(), Config(**settings)
    read_frame(db, frame, config)
    schemas.VALUE_FIXES.create(db)
    for place, fix in enumerate(fixes):
        db.execute("INSERT INTO value_fixes VALUES (?, 'here', ?, ?, ?, ?, '')", [place, *fix])
    CLEANED_VALUES_STAGE.run(db, config)
    return db


def usable_values(db):
    """For each record, the sorted values that count as evidence."""
    rows = db.execute(
        """SELECT coalesce(list(value ORDER BY value) FILTER (value NOT NULL), [])
        FROM records LEFT JOIN (FROM cleaned_values WHERE discarded IS NULL) USING (rec)
        GROUP BY rec ORDER BY rec"""
    )
    return [values for (values,) in rows.fetchall()]


def values_by_cell(column, cells, **others):
    found = usable_values(cleaned({column: list(cells), **others}))
    return dict(zip(cells, found, strict=True))


def field(db, name):
    return [v for (v,) in db.execute(f"SELECT {name} FROM cleaned_records ORDER BY rec").fetchall()]
