"""From clusters to the groups that users see: link fixes, names, stable ids, checks and changes."""

from grouplink_core.identity.chains import list_chains
from grouplink_core.identity.changes import sharp_changes, write_changes
from grouplink_core.identity.checks import CHECKS, Check, check_groups
from grouplink_core.identity.fix_checks import check_link_fixes, unmatched_fixes
from grouplink_core.identity.following import follow_fixes
from grouplink_core.identity.groups import GROUPS_STAGE
from grouplink_core.identity.matching import add_near_names
from grouplink_core.identity.registry import IDS_FILE, Registry, nearest_results
from grouplink_core.identity.site_ids import identify_sites

__all__ = [
    "CHECKS",
    "GROUPS_STAGE",
    "IDS_FILE",
    "Check",
    "Registry",
    "add_near_names",
    "check_groups",
    "check_link_fixes",
    "follow_fixes",
    "identify_sites",
    "list_chains",
    "nearest_results",
    "sharp_changes",
    "unmatched_fixes",
    "write_changes",
]
