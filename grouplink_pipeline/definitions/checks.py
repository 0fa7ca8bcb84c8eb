"""The checks of `groups`. They run inside its step, so that they can stop it from publishing."""

import dagster as dg
from duckdb import DuckDBPyConnection

from grouplink_core.errors import GrouplinkError
from grouplink_core.identity import CHECKS, check_groups

_STEADY = "no_sharp_change"

CHECK_SPECS = [
    *(
        dg.AssetCheckSpec(name, asset="groups", description=description, blocking=True)
        for name, description in CHECKS.items()
    ),
    dg.AssetCheckSpec(
        _STEADY,
        asset="groups",
        description="No count has halved or doubled since the previous snapshot. Only warns.",
    ),
]


def require_sound_groups(db: DuckDBPyConnection, results: list[dg.AssetCheckResult]) -> None:
    """Add the blocking checks to `results`, and raise if any failed."""
    checks = check_groups(db)
    results += [
        dg.AssetCheckResult(check_name=c.name, passed=c.passed, metadata={"detail": c.detail})
        for c in checks
    ]
    if failed := [f"{check.name}: {check.detail}" for check in checks if not check.passed]:
        raise GrouplinkError(
            "The groups failed their checks, so nothing was published. Materialise every asset "
            "again, and if that fails too, report it as a fault of Grouplink.\n" + "\n".join(failed)
        )


def steadiness(sharp_changes: list[str]) -> dg.AssetCheckResult:
    return dg.AssetCheckResult(
        check_name=_STEADY,
        passed=not sharp_changes,
        severity=dg.AssetCheckSeverity.WARN,
        metadata={"detail": " ".join(sharp_changes)} if sharp_changes else {},
    )
