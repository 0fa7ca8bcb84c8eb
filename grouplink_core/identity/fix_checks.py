"""Finding fixes that contradict each other, or that match nothing in a snapshot."""

from collections.abc import Iterator
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.layout import Layout
from grouplink_core.sql.database import run_script

SHOWN_CONTRADICTIONS = 5


class _Fix(NamedTuple):
    place: str
    action: str
    record_id: str
    other_id: str | None

    def __str__(self) -> str:
        ids = (repr(name) for name in (self.record_id, self.other_id) if name is not None)
        return f"{self.place}: {self.action} {' '.join(ids)}"


def _contradictions(fixes: list[_Fix]) -> Iterator[list[_Fix]]:
    """Each fix that parts what a chain of `together` joins, followed by that chain."""
    joins = [fix for fix in fixes if fix.action == "together" and fix.record_id != fix.other_id]
    parting = [fix for fix in fixes if fix.action != "together"]
    if not parting:
        return
    import igraph  # slow to import

    named = sorted({name for fix in fixes for name in (fix.record_id, fix.other_id) if name})
    node: dict[str | None, int] = {name: number for number, name in enumerate(named)}
    graph = igraph.Graph(len(node), [(node[fix.record_id], node[fix.other_id]) for fix in joins])
    component = graph.connected_components().membership
    for fix in parting:
        one, other = node[fix.record_id], node.get(fix.other_id)
        if other is None and graph.degree(one):
            yield [fix, joins[graph.incident(one)[0]]]
        elif other is not None and component[one] == component[other]:
            yield [fix, *(joins[n] for n in graph.get_shortest_path(one, other, output="epath"))]


def check_link_fixes(db: DuckDBPyConnection) -> None:
    """Refuse fixes that cannot all hold, whether or not this snapshot has their records."""
    rows = db.execute(
        """SELECT place, action, record_id, other_id
        FROM (FROM link_fixes UNION ALL BY NAME FROM value_fixes)
        WHERE action IN ('together', 'apart', 'split', 'drop') ORDER BY fix, action"""
    ).fetchall()
    contradictions = list(_contradictions([_Fix(*row) for row in rows]))
    if contradictions:
        shown = contradictions[:SHOWN_CONTRADICTIONS]
        lines = "\nand\n".join("\n".join(f"  {fix}" for fix in found) for found in shown)
        more = len(contradictions) - len(shown)
        raise GrouplinkError(
            f"These fixes contradict each other:\n{lines}\n"
            + (f"and {more} more.\n" if more else "")
            + "Remove or change one row of each set."
        )


def unmatched_fixes(db: DuckDBPyConnection) -> list[str]:
    """A sentence for each fix that names a record, value or column that this snapshot lacks."""
    columns = [column.name for column in Layout.load(db).columns if column.role != "none"]
    rows = run_script(db, __package__, "unmatched_fixes.sql", columns=columns).fetchall()
    return [
        f"{place}: `{action}` has no effect here, as "
        + (
            f"{missing!r} is not a column in use. Those are {', '.join(map(repr, columns))}."
            if what == "column"
            else f"no record has the {what} {missing!r}."
        )
        for place, action, what, missing in rows
    ]
