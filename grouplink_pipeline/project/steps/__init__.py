"""The work of every asset. Dagster is not needed to do it."""

from collections.abc import Callable
from functools import partial
from inspect import getdoc

from grouplink_pipeline.errors import plain_errors
from grouplink_pipeline.progress import Progress
from grouplink_pipeline.project.graph import STAGES
from grouplink_pipeline.project.steps.groups import groups
from grouplink_pipeline.project.steps.linking import run
from grouplink_pipeline.project.steps.review import evaluation, group_changes, report
from grouplink_pipeline.project.steps.sources import brands, link_fixes, records, value_fixes
from grouplink_pipeline.project.steps.step import Step

_SOURCES = (records, value_fixes, link_fixes, brands)
_RESULTS = (groups, evaluation, group_changes, report)
_WORK: dict[str, Callable[[Step], None]] = {do.__name__: do for do in (*_SOURCES, *_RESULTS)}


def described(asset: str) -> tuple[str, str | None]:
    """An asset's group and its description, which is the docstring of its work."""
    if asset not in _WORK:
        return "linking", STAGES[asset].description
    return "sources" if _WORK[asset] in _SOURCES else "results", getdoc(_WORK[asset])


def perform(asset: str, step: Step, progress: Progress) -> None:
    do = _WORK.get(asset) or partial(run, stage=STAGES[asset])
    with plain_errors(), progress.step(asset, step.figures), step.session.making(asset):
        do(step)
