"""Cutting a script into rounds of statements with one key. Rows are exchanged between rounds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from grouplink_core.sql.statements import Statement, needs


@dataclass(frozen=True)
class Round:
    key: str | None
    """None for a round that one worker runs on whole tables."""
    statements: list[Statement]
    """With the macros that they use."""
    names: set[str]
    """Among these is each table that it reads."""
    changes: set[str]
    """The tables that it alters, where a view of their parts would not do."""
    wanted: set[str]
    """Among these is each table that it must store."""


def rounds(every: Sequence[Statement], keeps: Iterable[str]) -> list[Round]:
    macros = [statement for statement in every if statement.makes == "MACRO"]
    work = (statement for statement in every if statement.makes != "MACRO")
    runs = [list(run) for _, run in groupby(work, lambda statement: statement.key)]
    wanted = set(keeps)
    found = []
    for run in reversed(runs):
        names = needs(run, macros)
        used = [s for s in every if s in run or (s.makes == "MACRO" and s.name in names)]
        changes = {statement.name for statement in run if not statement.makes}
        found.append(Round(run[0].key, used, names, changes, set(wanted)))
        wanted |= names
    return found[::-1]
