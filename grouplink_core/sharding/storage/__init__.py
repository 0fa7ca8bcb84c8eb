"""Runs whose tables lie in a folder or a bucket that every worker reaches."""

from grouplink_core.sharding.storage.store import Store, open_store

__all__ = ["Store", "open_store"]
