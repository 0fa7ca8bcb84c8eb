"""Where the path breaks between two records that are not in one group."""

from typing import Literal

from grouplink_core.review.facts import Bridge, Contact, Parted, Record, Value
from grouplink_core.review.fixes import to_join
from grouplink_core.review.snapshot import Snapshot


def explain_parted(snapshot: Snapshot, first: Record, second: Record) -> Parted:
    sides = {
        "first": first.id,
        "second": second.id,
        "first_group": first.group and first.group.id,
        "second_group": second.group and second.group.id,
    }
    contacts = [
        Contact(column, kind, value, status, (here, there))
        for column, kind, value, status, here, there in snapshot.ask(
            "explaining/sides.sql", **sides
        )
    ]
    bridges = [
        Bridge(record_id, [Value(*value) for value in values], suspect)
        for record_id, values, suspect in snapshot.ask("explaining/bridges.sql")
    ]
    [(one_cluster, compared, similarity)] = snapshot.ask("explaining/compared.sql", **sides)

    reverse = to_join(snapshot.fixes, first.id, second.id)
    side_of = dict(snapshot.db.execute("SELECT record_id, side FROM sides").fetchall())
    fixes = [
        fix
        for fix in snapshot.fixes
        if fix in reverse.remove
        or (
            fix.action == "apart"
            and {side_of.get(fix.record_id), side_of.get(fix.other_id)} == {0, 1}
        )
    ]

    # A record that is alone joins nothing to anything: its own link is no bridge, just too weak.
    alone = {record.id for record in (first, second) if not record.group}
    bridges = [b for b in bridges if b.suspect or not (alone and b.record_id in side_of)]
    trusted = sum(not bridge.suspect for bridge in bridges)

    reason: Literal["fix", "bridge", "similarity", "no_evidence"]
    if fixes or one_cluster:
        reason = "fix"
    elif bridges and trusted <= snapshot.manifest.k:
        reason = "bridge"
    elif (
        bridges or compared or similarity is not None or any(c.status == "links" for c in contacts)
    ):
        reason = "similarity"
    else:
        reason = "no_evidence"
    if trusted > snapshot.manifest.k:
        bridges = [bridge for bridge in bridges if bridge.suspect]
    return Parted(
        (first, second), reason, snapshot.manifest.k, contacts, bridges, similarity, fixes, reverse
    )
