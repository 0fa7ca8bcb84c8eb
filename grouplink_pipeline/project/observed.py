"""Everything from outside that an asset reads, and its version.

One table makes the fingerprints, the assets that Dagster observes, and the reasons of `status`.
"""

from collections.abc import Callable
from functools import cache
from importlib.metadata import version
from typing import NamedTuple

from grouplink_core.config import READER_SETTINGS
from grouplink_core.engine import METHOD_VERSION
from grouplink_core.knowledge.lists import brand_files
from grouplink_core.reading import Fix
from grouplink_core.sharding.versions import LIBRARIES
from grouplink_pipeline.project.delivery import awaited
from grouplink_pipeline.project.exports import export_digest
from grouplink_pipeline.project.files import digest, file_digest
from grouplink_pipeline.project.graph import STAGES
from grouplink_pipeline.project.inputs import Inputs
from grouplink_pipeline.project.snapshot import Snapshot

EXPORT = "inputs/export"
FIXES = ("inputs/value_fixes", "inputs/link_fixes")


class Observed(NamedTuple):
    words: str
    """What a sentence calls it."""
    readers: tuple[str, ...]
    content: Callable[[Snapshot, Inputs], object]
    """JSON that changes exactly when what its readers make of it can."""


def _export(snapshot: Snapshot, inputs: Inputs) -> object:
    return awaited(snapshot) or export_digest(snapshot, inputs)


def _fixes(*, links: bool) -> Callable[[Snapshot, Inputs], object]:
    return lambda _, inputs: [_meaning(fix) for fix in inputs.fixes if fix.is_link == links]


def _meaning(fix: Fix) -> list[str | None]:
    group = [fix.group] if fix.group else []  # stored hashes of fixes without one must hold
    return [fix.action, fix.record_id, fix.other_id, fix.column, fix.value, *group]


def _brands(_: Snapshot, inputs: Inputs) -> object:
    return [[file_digest(file) for file in brand_files(path)] for path in inputs.brands]


def _settings() -> dict[str, Observed]:
    keys = {"records": READER_SETTINGS} | {name: s.settings for name, s in STAGES.items()}

    def setting(key: str) -> Observed:
        readers = tuple(name for name in keys if key in keys[name])
        return Observed(
            f"the setting {key}", readers, lambda _, i: i.config.model_dump(mode="json")[key]
        )

    return {f"settings/{key}": setting(key) for used in keys.values() for key in used}


OBSERVED = {
    EXPORT: Observed("the export", ("records",), _export),
    FIXES[0]: Observed("the fixes of values", ("value_fixes",), _fixes(links=False)),
    FIXES[1]: Observed("the fixes of groups", ("link_fixes",), _fixes(links=True)),
    "inputs/brands": Observed("the known brands", ("brands",), _brands),
    "inputs/truth": Observed(
        "the truth", ("evaluation",), lambda _, i: i.truth and file_digest(i.truth)
    ),
    **_settings(),
}
"""By asset key. Each has its own, as Dagster takes all readers of a changed one for stale."""


def read_by(asset: str) -> list[str]:
    return [key for key, observed in OBSERVED.items() if asset in observed.readers]


def versions(snapshot: Snapshot, inputs: Inputs) -> dict[str, str]:
    return {key: digest(each.content(snapshot, inputs)) for key, each in OBSERVED.items()}


def code_version(asset: str) -> str:
    """The version of the method, and of the libraries that can change this asset."""
    if asset != "cleaned_values":  # which is the first to use them
        return str(METHOD_VERSION)
    return f"{METHOD_VERSION}.{digest(list(map(_installed, LIBRARIES)))[:8]}"


@cache
def _installed(library: str) -> str:
    return version(library)
