"""Applying `alone`, `together` and `apart` to the few groups that they touch."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from duckdb import DuckDBPyConnection

from grouplink_core.database import run_script, scalar
from grouplink_core.identity.sides import Member, take_sides
from grouplink_core.schemas import Table

# A fix that changed something has a row for each record that it names, and for each record on the
# smaller side of the join or the split.
FIX_EFFECTS = Table(
    "fix_effects",
    """
    rec BIGINT,
    fix INTEGER,          -- as in `link_fixes`
    effect VARCHAR,       -- joined, parted or alone
    via BIGINT            -- the record named by the fix that this one went with
    """,
)


class LinkFix(NamedTuple):
    fix: int
    action: str
    rec: int
    other: int


class Partition:
    """Disjoint sets of records. Members of one set share the very same `set` object."""

    def __init__(self, parts: Iterable[set[int]]) -> None:
        self.of = {rec: part for part in parts for rec in part}

    def join(self, one: int, other: int) -> None:
        smaller, larger = sorted((self.of[one], self.of[other]), key=len)
        if smaller is not larger:
            larger |= smaller
            self.of.update(dict.fromkeys(smaller, larger))

    def detach(self, recs: set[int]) -> None:
        """Make a set of their own out of some members of one set."""
        for rec in recs:
            self.of[rec].remove(rec)
            self.of[rec] = recs

    def parts(self) -> list[set[int]]:
        return list({id(part): part for part in self.of.values()}.values())


class Regrouping:
    """The groups of some records as the fixes leave them, and what each fix did."""

    def __init__(self, members: dict[int, Member], fixes: Sequence[LinkFix]) -> None:
        clusters: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
        for rec, member in members.items():
            key = ("alone", rec) if member.cluster is None else ("cluster", member.cluster)
            clusters[key].add(rec)
        self.members = members
        self.groups = Partition(clusters.values())
        self.inseparable = Partition({rec} for rec in members)
        self.effects: list[tuple[int, int, str, int]] = []
        # `apart` comes last because it only ever divides, and so breaks no earlier fix.
        steps = {"alone": self._alone, "together": self._together, "apart": self._apart}
        for action, step in steps.items():
            for fix in fixes:
                if fix.action == action:
                    step(fix)

    def _alone(self, fix: LinkFix) -> None:
        if len(self.groups.of[fix.rec]) > 1:
            self.groups.detach({fix.rec})
            self.effects.append((fix.rec, fix.fix, "alone", fix.rec))

    def _together(self, fix: LinkFix) -> None:
        self.inseparable.join(fix.rec, fix.other)
        if fix.other not in self.groups.of[fix.rec]:
            self._note(fix, "joined")
            self.groups.join(fix.rec, fix.other)

    def _apart(self, fix: LinkFix) -> None:
        group = self.groups.of[fix.rec]
        if fix.other in group:
            members = {rec: self.members[rec] for rec in group}
            self.groups.detach(take_sides(members, self.inseparable.of, fix.rec, fix.other))
            self._note(fix, "parted")

    def _note(self, fix: LinkFix, effect: str) -> None:
        minor, major = sorted((fix.rec, fix.other), key=lambda rec: len(self.groups.of[rec]))
        self.effects.append((major, fix.fix, effect, major))
        self.effects.extend((rec, fix.fix, effect, minor) for rec in self.groups.of[minor])

    def grouped(self) -> Iterable[tuple[int, int, bool]]:
        """Each record in company, a number for its group, and whether only a fix holds it there."""
        for number, group in enumerate(self.groups.parts()):
            if len(group) > 1:
                mates = Counter(self.members[rec].cluster for rec in group)
                for rec in group:
                    cluster = self.members[rec].cluster
                    yield rec, number, cluster is None or mates[cluster] == 1


def apply_link_fixes(db: DuckDBPyConnection) -> None:
    """Change the temporary table `members` as the link fixes say, and fill `fix_effects`."""
    if not scalar(db, "SELECT count(*) FROM link_fixes"):
        return
    rows = run_script(db, __package__, "touched.sql").fetchall()
    members = {rec: Member(*fields) for rec, *fields in rows}
    # By ids, so that the order of the rows in a fixes file decides nothing.
    fixes = db.execute("SELECT fix, action, rec, other FROM matched_fixes ORDER BY ids, fix")
    regrouping = Regrouping(members, [LinkFix(*row) for row in fixes.fetchall()])
    recs, numbers, held = _columns(regrouping.grouped(), 3)
    affected, effect_fixes, effects, vias = _columns(regrouping.effects, 4)
    run_script(
        db, __package__, "regrouped.sql",
        recs=recs, numbers=numbers, held=held,
        affected=affected, fixes=effect_fixes, effects=effects, vias=vias,
    )  # fmt: skip


def _columns(rows: Iterable[tuple[object, ...]], width: int) -> list[list[object]]:
    return [list(column) for column in zip(*rows, strict=True)] or [[]] * width
