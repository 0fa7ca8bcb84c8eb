"""The fixes `merge` and `alone`, which move sites between groups that have their names already.

They apply one by one, each to the groups as the rows above it left them. So the report can add a
row for each decision, and know what a rerun will give.
"""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.sql.database import run_script


class _Move(NamedTuple):
    fix: int
    destination: str | None
    is_merge: bool
    parts: list[int] | None
    """What its record or its pattern picks. None if it has neither."""
    names: list[str]
    """The group names that fit its pattern."""
    within: int | None
    """The part that holds its `other_id`."""


@dataclass(eq=False)
class _Group:
    name: str | None = None
    is_given: bool = False
    parts: set[int] = field(default_factory=set)


class _Groups:
    """The groups that the moves can reach. A part is a site, or what a fix left of one."""

    def __init__(self, rows: list[tuple[str | None, list[int]]]) -> None:
        self.of: dict[int, _Group] = {}
        self.called: defaultdict[str, list[_Group]] = defaultdict(list)
        self.moved_by: defaultdict[int, list[int]] = defaultdict(list)
        for name, parts in rows:
            self.of |= dict.fromkeys(parts, self._add(_Group(name, parts=set(parts))))

    def apply(self, move: _Move) -> None:
        picked = self._picked(move)
        if not picked:
            return
        shared = self._destination(move.destination) if move.is_merge else None
        for part in picked:
            self.of[part].parts.remove(part)
            self.of[part] = shared or _Group()
            self.of[part].parts.add(part)
            self.moved_by[part].append(move.fix)

    def _picked(self, move: _Move) -> set[int]:
        if move.parts is None:
            return set() if move.within is None else set(self.of[move.within].parts)
        named = (group.parts for name in move.names for group in self.called[name.lower()])
        picked = set(move.parts).union(*named)
        return picked if move.within is None else picked & self.of[move.within].parts

    def _destination(self, name: str | None) -> _Group:
        if name is None:
            return _Group()
        # Parts are numbered in the order of their records' ids.
        namesakes = [group for group in self.called[name.lower()] if group.parts]
        if not namesakes:
            return self._add(_Group(name, is_given=True))
        largest = min(namesakes, key=lambda group: (-len(group.parts), min(group.parts)))
        largest.name, largest.is_given = name, True
        return largest

    def _add(self, group: _Group) -> _Group:
        if group.name is not None:
            self.called[group.name.lower()].append(group)
        return group


def apply_moves(db: DuckDBPyConnection, *, singles: bool) -> None:
    """Change `members`, and list in `kept_names` the groups whose names are settled.

    With `singles`, one site is a group too.
    """
    moves = [_Move(*row) for row in run_script(db, __package__, "moves.sql").fetchall()]
    rows = db.execute(
        """SELECT any_value(group_name), list(part) FROM parts LEFT JOIN group_names USING (key)
        GROUP BY key, if(key IS NULL, part, NULL)"""
    )
    groups = _Groups(rows.fetchall())
    for move in moves:
        groups.apply(move)
    numbers = {group: number for number, group in enumerate(dict.fromkeys(groups.of.values()))}
    placed = [
        {"part": part, "number": numbers[group], "fixes": groups.moved_by[part]}
        | {"name": group.name, "is_given": group.is_given}
        for part, group in groups.of.items()
    ]
    run_script(db, __package__, "moved.sql", placed=json.dumps(placed), singles=singles)
