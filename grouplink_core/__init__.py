"""The method, free of Dagster. `link` and `linkage` are its public surface, with `Config`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grouplink_core.api import Linkage, link, linkage
    from grouplink_core.config import Config
    from grouplink_core.errors import GrouplinkError

__all__ = ["Config", "GrouplinkError", "Linkage", "link", "linkage"]

_MODULES = dict.fromkeys(__all__, "api") | {"Config": "config", "GrouplinkError": "errors"}


def __getattr__(name: str) -> Any:
    """Import on first use, so that the command line's help does not wait for pandas and DuckDB."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
