"""What must hold of `groups` before it is published."""

from dataclasses import dataclass

from duckdb import DuckDBPyConnection

from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script

CHECKS = {
    "every_record_once": "Each record of the input has exactly one row, under its own id.",
    "cores_disjoint": "No record is in two cores.",
    "fixes_honoured": "Every `together`, `apart`, `split`, `alone` and `drop` holds.",
    "groups_consistent": "Each group has one name and its stated size. A chain has two records.",
}


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    detail: str


def check_groups(db: DuckDBPyConnection) -> list[Check]:
    """Run every check of `CHECKS`, in that order."""
    singles = Layout.load(db).preset == "companies"
    rows = run_script(db, __package__, "checks.sql", singles=singles).fetchall()
    faults = {name: f"Faults: {count:,}, such as {example}." for name, count, example in rows}
    return [
        Check(name, name not in faults, faults.get(name, description))
        for name, description in CHECKS.items()
    ]
