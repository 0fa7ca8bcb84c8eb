"""Finding what a reader means by an id or a name."""

from grouplink_core.errors import GrouplinkError
from grouplink_core.review.facts import MOST_MATCHES, Matches, MatchingGroup, Record
from grouplink_core.review.snapshot import Snapshot
from grouplink_core.sql.database import scalar

NAMED_IN_AN_ERROR = 5


def find_matches(snapshot: Snapshot, query: str) -> Matches:
    """What goes by a name that is no record's id. Finding nothing is an error."""
    unknown = f'No record has the id "{query}" in this snapshot'
    near = scalar(
        snapshot.db,
        "SELECT min(record_id) FROM groups"
        " WHERE lower(ltrim(trim(record_id), '0')) = lower(ltrim(trim($1), '0'))",
        query,
    )
    if near is not None:
        raise GrouplinkError(f'{unknown}. Did you mean "{near}"?')
    # A bare number is an id that is gone, though a store number may equal it.
    is_name = any(map(str.isalpha, query))
    rows = snapshot.ask("explaining/matches.sql", query=query, most=MOST_MATCHES) if is_name else []
    if not rows:
        raise GrouplinkError(
            f"{unknown}{', or that name' if is_name else ''}. "
            "Use a record_id of the output, or name another --snapshot."
        )
    groups, alone, totals = [], [], {True: 0, False: 0}
    records = snapshot.records([example for _, _, example, _ in rows])
    for group_id, matching, example, total in rows:
        record = records[example]
        totals[group_id is not None] = total
        if record.group:
            groups.append(MatchingGroup(record.group, matching, record))
        else:
            alone.append(record)
    name = groups[0].group.name if groups and groups[0].group.id == query else query
    spellings = snapshot.db.execute(
        "SELECT value FROM tie_reasons WHERE contains(kind, 'brand')"
        " AND replace(plain(value), ' ', '') = replace(plain($1), ' ', '')",
        [name],
    ).fetchall()
    weighed = snapshot.weighings(value for (value,) in spellings)
    counts = (groups, totals[True], alone, totals[False])
    return Matches(query, *counts, list(weighed.values()), snapshot.preset)


def one_record(snapshot: Snapshot, query: str) -> Record:
    """The record with this id, or one of the only group or lone site that has this name."""
    if record := snapshot.records([query]).get(query):
        return record
    found = find_matches(snapshot, query)
    records = [match.example for match in found.groups] + found.alone
    if len(records) > 1:
        listed = "; ".join(f"{r.id} ({r.name})" for r in records[:NAMED_IN_AN_ERROR])
        raise GrouplinkError(
            f'{found.group_count + found.alone_count:,} groups and lone records go by "{query}". '
            f"Give the id of a record, such as {listed}."
        )
    return records[0]
