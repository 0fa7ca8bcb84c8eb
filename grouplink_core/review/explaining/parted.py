"""Where the path breaks between two records that are not in one group."""

from typing import Literal

from grouplink_core.review.facts import Bridge, Contact, Fix, Parted, Record, Reversal, Value
from grouplink_core.review.fixes import to_join
from grouplink_core.review.snapshot import Snapshot
from grouplink_core.sql.database import scalar


def explain_parted(snapshot: Snapshot, first: Record, second: Record) -> Parted:
    sides = {
        "first": first.repeats or first.id,
        "second": second.repeats or second.id,
        "first_group": first.group and first.group.id,
        "second_group": second.group and second.group.id,
    }
    rows = snapshot.ask("explaining/sides.sql", **sides)
    weighed = snapshot.weighings(row[2] for row in rows)
    contacts = [
        Contact(column, kind, value, status, (here, there), weighed.get((kind, value)))
        for column, kind, value, status, here, there in rows
    ]
    bridges = [
        Bridge(record_id, [Value(*value) for value in values], suspect)
        for record_id, values, suspect in snapshot.ask("explaining/bridges.sql")
    ]
    [(one_cluster, compared, similarity)] = snapshot.ask("explaining/compared.sql", **sides)

    reverse = to_join(snapshot.fixes, first.id, second.id)
    side_of = dict(snapshot.db.execute("SELECT record_id, side FROM sides").fetchall())
    parting = [fix for fix in snapshot.fixes if fix.action in ("apart", "split")]
    between = [fix for fix in parting if _ends(fix, side_of) == {0, 1}]
    fixes = [fix for fix in snapshot.fixes if fix in reverse.remove or fix in between]
    # An `apart` between other members contradicts nothing, but would split the two groups again.
    reverse = Reversal(fixes, reverse.add)
    moved = snapshot.moves([first.id, second.id])
    # These apply last, so they would undo a `together`.
    last = [fix for fix in moved if fix.action in ("merge", "alone") and fix not in fixes]
    if one_cluster and not fixes:
        # Fixes have cut one cluster up, and none names both of these pieces.
        fixes = [fix for fix in parting if _ends(fix, side_of)]
        fixes += [fix for fix in moved if fix.action != "gather" and fix not in fixes]
    reverse = Reversal([*reverse.remove, *last], reverse.add)

    # A record that is alone joins nothing to anything: its own link is no bridge, just too weak.
    alone = {r.repeats or r.id for r in (first, second) if not r.group or r.group.sites == 1}
    bridges = [b for b in bridges if b.suspect or not (alone and b.record_id in side_of)]
    trusted = sum(not bridge.suspect for bridge in bridges)
    thresholds = snapshot.manifest.thresholds

    reason: Literal["fix", "bridge", "similarity", "no_evidence"]
    if one_cluster or any(fix.action == "drop" for fix in fixes):
        reason = "fix"
    elif bridges and trusted <= thresholds.k:
        reason = "bridge"
    elif (
        bridges or compared or similarity is not None or any(c.status == "links" for c in contacts)
    ):
        reason = "similarity"
    else:
        reason = "no_evidence"
    if reason == "fix" or trusted > thresholds.k:
        bridges = [bridge for bridge in bridges if bridge.suspect]
    same_name = bool(scalar(snapshot.db, "SELECT plain($1) = plain($2)", first.name, second.name))
    return Parted(
        (first, second),
        reason,
        thresholds,
        same_name,
        contacts,
        bridges,
        similarity,
        fixes,
        reverse,
        snapshot.preset,
        same_site=sides["first"] == sides["second"],
    )


def _ends(fix: Fix, side_of: dict[str | None, int]) -> set[int]:
    """The sides that a fix names a record of."""
    return {side_of[end] for end in (fix.record_id, fix.other_id) if end in side_of}
