"""Signs in a result that the wrong column was taken for the name."""

from duckdb import DuckDBPyConnection

from grouplink_core.columns.looks import has_word
from grouplink_core.columns.wording import flag, listed
from grouplink_core.columns.words import words
from grouplink_core.layout import Layout
from grouplink_core.sql.database import quote, scalar

_FEW_RECORDS = 200
"""A smaller file may well hold no chain."""
_HARDLY_ANY = 0.01
_TOP = 5


def doubts(db: DuckDBPyConnection) -> list[str]:
    """Warnings about `groups`, in sentences for the user."""
    layout = Layout.load(db)
    [(records, grouped)] = db.execute("SELECT count(*), count(group_id) FROM groups").fetchall()
    largest = db.execute(
        f"""SELECT min(group_name) FROM groups WHERE group_id NOT NULL AND group_name NOT NULL
        GROUP BY group_id ORDER BY count(*) DESC, group_id LIMIT {_TOP}"""
    ).fetchall()
    names = [name for (name,) in largest]
    generic = _generic(db, layout, names)
    if names and (names[0] in generic or len(generic) > 1):
        sign = f"Among the largest groups are plain words or places: {listed(generic)}."
    elif records >= _FEW_RECORDS and grouped < _HARDLY_ANY * records:
        sign = "Hardly anything was grouped."
    else:
        return []
    other = flag(layout.runner_up, "name") if layout.runner_up else "--column HEADER=name"
    return [sign, f"The names came from {layout.names[0].name!r}. If that is wrong, try {other}."]


def _generic(db: DuckDBPyConnection, layout: Layout, names: list[str]) -> list[str]:
    """The names that are a label, a trade, or a town or category of this very input."""
    described = set()
    if names and (columns := layout.meaning("city", "region", "category")):
        cells = ", ".join(f"lower({quote(column.stored)}::VARCHAR)" for column in columns)
        described.update(
            scalar(
                db,
                f"""SELECT coalesce(list(DISTINCT cell), []) FROM
                (SELECT unnest([{cells}]) AS cell FROM (FROM records LIMIT 100000))
                WHERE list_contains($1, cell)""",
                [name.lower() for name in names],
            )
        )

    def is_plain(word: str) -> bool:
        return any(has_word([word], kind) for kind in ("branch", "business", "status", "flag"))

    def is_label(name: str) -> bool:
        found = words(name)
        return any(len(word) > 2 for word in found) and all(map(is_plain, found))

    return [name for name in names if name.lower() in described or is_label(name)]
