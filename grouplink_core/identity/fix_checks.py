"""Finding fixes that contradict each other, or that match nothing in a snapshot."""

from collections import defaultdict, deque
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


class _Togethers:
    """The `together` fixes as a forest, whose paths are the chains that join two records."""

    def __init__(self, fixes: list[_Fix]) -> None:
        self.of: defaultdict[str, list[tuple[str, _Fix]]] = defaultdict(list)
        for fix in fixes:
            if fix.action == "together" and fix.other_id not in (None, fix.record_id):
                assert fix.other_id is not None
                self.of[fix.record_id].append((fix.other_id, fix))
                self.of[fix.other_id].append((fix.record_id, fix))
        self.root: dict[str, str] = {}
        self.parent: dict[str, tuple[str, _Fix]] = {}
        for root in self.of:
            queue = deque([root] if root not in self.root else [])
            self.root.setdefault(root, root)
            while queue:
                record = queue.popleft()
                for neighbour, fix in self.of[record]:
                    if neighbour not in self.root:
                        self.root[neighbour] = root
                        self.parent[neighbour] = record, fix
                        queue.append(neighbour)

    def chain(self, one: str, other: str) -> list[_Fix] | None:
        """The fixes that join two records, or None if none do."""
        if self.root.get(one, one) != self.root.get(other, other):
            return None
        up, down = self._to_root(one), self._to_root(other)
        while up and down and up[-1] is down[-1]:
            del up[-1], down[-1]
        return up + down[::-1]

    def _to_root(self, record: str) -> list[_Fix]:
        path = []
        while record in self.parent:
            record, fix = self.parent[record]
            path.append(fix)
        return path


def check_link_fixes(db: DuckDBPyConnection) -> None:
    """Refuse fixes that cannot all hold, whether or not this snapshot has their records."""
    rows = db.execute(
        """SELECT place, action, record_id, other_id FROM (
            FROM link_fixes UNION ALL BY NAME FROM value_fixes WHERE action = 'drop'
        ) ORDER BY fix, action"""
    ).fetchall()
    fixes = [_Fix(*row) for row in rows]
    togethers = _Togethers(fixes)
    contradictions = []
    for fix in fixes:
        if fix.action in ("apart", "split") and fix.other_id is not None:
            chain = togethers.chain(fix.record_id, fix.other_id)
            if chain is not None:
                contradictions.append([fix, *chain])
        elif fix.action == "drop" and fix.record_id in togethers.of:
            contradictions.append([fix, togethers.of[fix.record_id][0][1]])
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
