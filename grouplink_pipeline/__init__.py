"""Grouplink in Dagster and on the command line. Only the command and these names are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grouplink_pipeline.definitions import build_grouplink_defs
    from grouplink_pipeline.definitions.component import GrouplinkComponent

__all__ = ["GrouplinkComponent", "build_grouplink_defs"]

_HOMES = {"build_grouplink_defs": "definitions", "GrouplinkComponent": "definitions.component"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command line does not wait for Dagster."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    """`dg` finds the component by this."""
    return [*globals(), *__all__]
