"""Why a record is where it is, and why two records are together or apart."""

from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.review.explaining.joined import explain_joined
from grouplink_core.review.explaining.parted import explain_parted
from grouplink_core.review.explaining.record import explain_record
from grouplink_core.review.facts import Explanation
from grouplink_core.review.snapshot import open_snapshot


def explain(folder: Path, record_id: str, other_id: str | None = None) -> Explanation:
    """Tell what the run that published `folder` decided about one record, or about two."""
    if record_id == other_id:
        raise GrouplinkError(f'Both ids are "{record_id}". Give it once, or give two that differ.')
    with open_snapshot(folder) as snapshot:
        first = snapshot.record(record_id)
        if other_id is None:
            return explain_record(snapshot, first)
        second = snapshot.record(other_id)
        if first.group and first.group == second.group:
            return explain_joined(snapshot, first, second)
        return explain_parted(snapshot, first, second)
