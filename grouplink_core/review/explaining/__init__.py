"""Why a record is where it is, why two records are together or apart, and what goes by a name."""

from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.review.explaining.joined import explain_joined
from grouplink_core.review.explaining.matches import find_matches, one_record
from grouplink_core.review.explaining.parted import explain_parted
from grouplink_core.review.explaining.record import explain_record
from grouplink_core.review.facts import Explanation
from grouplink_core.review.snapshot import open_snapshot


def explain(folder: Path, asked: str, other: str | None = None) -> Explanation:
    """Tell what the run that published `folder` decided. Each argument is an id or a name."""
    with open_snapshot(folder) as snapshot:
        if other is None:
            record = snapshot.records([asked]).get(asked)
            return explain_record(snapshot, record) if record else find_matches(snapshot, asked)
        first, second = one_record(snapshot, asked), one_record(snapshot, other)
        if first.id == second.id:
            raise GrouplinkError(
                f'Both ids are "{first.id}". Give it once, or give two that differ.'
            )
        if first.group and first.group == second.group:
            return explain_joined(snapshot, first, second)
        return explain_parted(snapshot, first, second)
