"""How the run weighed a name or a value, over all that carry it."""

import json
from collections.abc import Iterable

from grouplink_core.review.facts import Weighing
from grouplink_core.review.snapshot import Snapshot


def weighings(snapshot: Snapshot, values: Iterable[str]) -> dict[tuple[str, str], Weighing]:
    """The run's reasons for and against these values, by kind and value."""
    rows = snapshot.ask("explaining/weighings.sql", values=json.dumps(list(values)))
    return {(row[0], row[1]): Weighing(*row) for row in rows}
