"""Telling the repeated rows of one shop from the branches of a chain."""

from grouplink_core.sites.stage import SITES_STAGE

__all__ = ["SITES_STAGE"]
