"""What the run's fixes have answered already, so that it is not asked again."""

from grouplink_core.review.queue.questions import Question, Side
from grouplink_core.review.snapshot import Snapshot


class Settled:
    """Fixes name records, and a question is about their groups, which may have grown since."""

    def __init__(self, snapshot: Snapshot) -> None:
        rows = snapshot.db.execute(
            "SELECT record_id, coalesce(lead_id, record_id), group_id"
            " FROM groups LEFT JOIN copies USING (record_id)"
            " WHERE record_id IN (SELECT unnest([record_id, other_id]) FROM link_fixes)"
        ).fetchall()
        site = {record_id: lead for record_id, lead, _ in rows}
        unit = {record_id: group_id or lead for record_id, lead, group_id in rows}
        # Only a fix puts the members of one cluster in several groups, or leaves them alone.
        pieces = snapshot.db.execute(
            "SELECT coalesce(group_id, record_id) AS unit, list(DISTINCT cluster) FROM placements"
            " WHERE cluster IN (SELECT cluster FROM placements GROUP BY cluster"
            " HAVING min(coalesce(group_id, record_id)) < max(coalesce(group_id, record_id)))"
            " GROUP BY unit"
        )
        self.clusters = {unit: set(clusters) for unit, clusters in pieces.fetchall()}
        self.parted: set[frozenset[str | None]] = set()
        self.real: set[str | None] = set()
        self.whole: set[str | None] = set()
        self.placed: set[str | None] = set()
        self.patterns: set[tuple[str | None, ...]] = set()
        self.values: set[tuple[str | None, ...]] = set()
        for fix in snapshot.fixes:
            ends = frozenset(unit.get(end) for end in (fix.record_id, fix.other_id)) - {None}
            if fix.action in ("apart", "split") or (fix.action == "confirm" and not fix.value):
                self.parted.add(ends)
            if fix.action in ("together", "gather", "name"):
                self.real |= ends
            if fix.action in ("together", "alone"):
                self.placed |= {site.get(fix.record_id), site.get(fix.other_id)}
            if fix.action == "confirm" and fix.value:
                self.patterns.add((unit.get(fix.other_id), fix.column, fix.value))
                self.values.add((fix.record_id, fix.column, fix.value))
            elif fix.action == "confirm" and len(ends) == 1:
                self.whole |= ends

    def __call__(self, question: Question) -> bool:
        first, last = question.sides[0], question.sides[-1]
        if question.kind in ("dissolve", "split"):
            is_real = question.kind == "dissolve" and last.group in self.real
            return is_real or last.group in self.whole
        if question.kind == "member":
            return last.lead in self.placed
        if question.value:
            is_right = (last.lead, *question.value) in self.values
            return is_right or self._are_parted(first, last) or self._is_left_alone(last)
        if last.is_whole:
            return self._are_parted(first, last)
        # Whoever has left these sites alone has also seen that they are no group of their own.
        homes = {home for home, *pattern in self.patterns if pattern == [last.column, last.pattern]}
        return bool(homes) and (question.kind == "chain" or bool(homes & {first.group, None}))

    def _are_parted(self, one: Side, other: Side) -> bool:
        ours, theirs = (side.group or side.lead for side in (one, other))
        was_cut = self.clusters.get(ours, set()) & self.clusters.get(theirs, set())
        return ours != theirs and (bool(was_cut) or {ours, theirs} in self.parted)

    def _is_left_alone(self, side: Side) -> bool:
        return side.group is None and side.lead in self.placed
