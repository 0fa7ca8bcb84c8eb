"""The groups, records and questions that the page's script works on."""

import json
from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass
from typing import Self

from grouplink_core.review.queue import Question
from grouplink_core.review.snapshot import Snapshot

LIMITS = {
    "values": 8,  # of a group, beside those that a record on the page holds
    "weighed": 2,  # of those, with the reasons for and against
    "bridges": 5,
    "copies": 10,  # the ids of a site's other rows
    "longest": 300,  # characters of a cell that no pattern reads
}
ON_THE_MAP = ("latitude", "longitude", "point")
LISTS = ("records", "table", "unlisted", "groups", "backdrop", "weighings", "fixes")


@dataclass(frozen=True)
class Room:
    """How much a page holds. All the sites and groups of a run of up to 30,000 sites fit."""

    records: int = 30_000
    listed: int = 30_000
    """Groups."""
    groups: int = 2_000
    """Of those, with their evidence."""
    names: int = 100_000
    """Of the groups that are not listed."""
    others: int = 5_000
    """The names and regions of one site's other rows, where they differ."""
    questions: int = 300
    spots: int = 30_000
    """Sites that are only a dot on a map: this many members, and this many others."""

    def shrunk(self, factor: float) -> Self:
        return type(self)(*(int(count * factor) for count in astuple(self)))


def room_for(sites: int) -> Room:
    """A run that is far too large to fit gets less, which spares making its page twice."""
    room = Room()
    return room if sites <= 2 * room.records else room.shrunk(0.5)


@dataclass(frozen=True)
class Contents:
    json: str
    counts: dict[str, int]
    """The length of each list in `json`."""
    group_ids: set[str]
    """The groups that are listed."""


def select_contents(snapshot: Snapshot, queue: Sequence[Question], room: Room) -> Contents:
    asked, asked_records = _first(queue, room)
    values = {
        **LIMITS,
        **asdict(room),
        "unshown": [n for n, column in enumerate(snapshot.columns) if column.meaning in ON_THE_MAP],
        "patterned": [0, *snapshot.facets.values()],
        "asked_groups": json.dumps([side.group for question in asked for side in question.sides]),
        "asked_records": json.dumps(list(asked_records)),
        "asked_values": json.dumps([question.tie[2] for question in asked]),
    }
    snapshot.ask("report/selection.sql", **values)
    # DuckDB writes the long lists as JSON itself, several times faster than Python would.
    lists = {
        name: [item for (item,) in snapshot.ask(f"report/{name}.sql", **values)] for name in LISTS
    }
    lists["queue"] = [_compact(asdict(question)) for question in asked]
    facets = {place: facet for facet, place in snapshot.facets.items()}
    lists["columns"] = [
        _compact({"name": column.name, "meaning": column.meaning, "facet": facets.get(place)})
        for place, column in enumerate(snapshot.columns)
    ]
    listed = snapshot.db.execute("SELECT group_id FROM listed").fetchall()
    return Contents(
        "{" + ",".join(f'"{name}":[{",".join(items)}]' for name, items in lists.items()) + "}",
        {name: len(items) for name, items in lists.items()},
        {group_id for (group_id,) in listed},
    )


def _first(queue: Sequence[Question], room: Room) -> tuple[list[Question], set[str]]:
    """The first questions, and their sites: the page must hold each one that an answer moves."""
    asked, records = list[Question](), set[str]()
    for question in queue:
        new = {record for side in question.sides for record in side.records} - records
        if len(asked) < room.questions and len(records) + len(new) <= room.records:
            asked.append(question)
            records |= new
    return asked, records


def _compact(item: object) -> str:
    return json.dumps(item, separators=(",", ":"), ensure_ascii=False)
