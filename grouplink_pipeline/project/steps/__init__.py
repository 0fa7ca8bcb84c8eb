"""The work of every asset, in data order."""

from grouplink_pipeline.project.steps.groups import groups
from grouplink_pipeline.project.steps.linking import LINKING
from grouplink_pipeline.project.steps.review import evaluation, group_changes, report
from grouplink_pipeline.project.steps.sources import brands, link_fixes, records, value_fixes
from grouplink_pipeline.project.steps.step import Step, Work

WORK = {
    work.name: work
    for work in (
        records, value_fixes, link_fixes, brands, *LINKING, groups, evaluation, group_changes,
        report,
    )
}  # fmt: skip

__all__ = ["WORK", "Step", "Work"]
