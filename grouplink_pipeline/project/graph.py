"""The assets' names and what each depends on, in data order."""

from itertools import pairwise

from grouplink_core.engine import LINKING_STAGES
from grouplink_core.identity import GROUPS_STAGE

STAGES = {stage.name: stage for stage in (*LINKING_STAGES, GROUPS_STAGE)}

UPSTREAM: dict[str, tuple[str, ...]] = {
    "records": (),
    "value_fixes": ("records",),  # a fix follows its record, whose id may have changed
    "link_fixes": ("records",),
    "brands": (),
    **{later: (earlier,) for earlier, later in pairwise(("records", *STAGES))},
    "evaluation": ("groups",),
    "group_changes": ("groups",),
    "report": ("evaluation", "group_changes"),
}
UPSTREAM["cleaned_values"] += ("value_fixes",)
UPSTREAM["evidence"] += ("brands",)
UPSTREAM["groups"] += ("link_fixes",)

ASSETS = tuple(UPSTREAM)

WITHOUT_TABLES = frozenset({"group_changes", "report"})
"""These read published files only, so they can run after `keep` has dropped the working tables."""


def ancestors(asset: str) -> list[str]:
    """Everything that an asset depends on, in data order."""
    found = set(UPSTREAM[asset])
    for name in reversed(ASSETS):
        if name in found:
            found.update(UPSTREAM[name])
    return [name for name in ASSETS if name in found]
