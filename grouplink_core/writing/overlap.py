"""Whether what a run writes would replace its input, or be read with it the next time."""

import glob
from fnmatch import fnmatchcase
from pathlib import Path

from grouplink_core.storage.buckets import key_fits
from grouplink_core.storage.urls import Bucket, Source, parts_of

Key = tuple[str, ...]
"""The parts of a whole path, or a bucket's service, name and the parts of an object's key."""


def key_of(place: Path | Bucket) -> Key:
    """The same for every spelling of one place."""
    if isinstance(place, Path):
        return place.resolve().parts
    scheme, _, rest = place.url.partition("?")[0].partition("://")
    bucket, *key = filter(None, rest.split("/"))
    return (scheme.replace("gcs", "gs"), bucket.rpartition("@")[2], *key)


def written_key(out: Path | Bucket, title: str) -> Key:
    """A bucket's folder gets a Parquet file with the table's title."""
    return key_of(out) if out.name else (*key_of(out), f"{title}.parquet")


def is_input(key: Key, source: Source, *, is_table: bool) -> bool:
    """Whether it is a file of the source, lies in its folder, or fits its pattern.

    A table may be written to the very database that is named as the source.
    """
    places = [part for part in parts_of(source) if isinstance(part, Path | Bucket)]
    return any(_covers(p, key) and not (is_table and key == key_of(p)) for p in places)


def _covers(place: Path | Bucket, key: Key) -> bool:
    own = key_of(place)
    if isinstance(place, Bucket) and "*" in "".join(own):
        return key_fits("/".join(key), "/".join(own))
    is_pattern = isinstance(place, Path) and not place.exists()
    return _fits(key, own if is_pattern else (*map(glob.escape, own), "**"))


def _fits(key: Key, pattern: Key) -> bool:
    if not pattern:
        return not key
    if pattern[0] == "**":
        return any(_fits(key[depth:], pattern[1:]) for depth in range(len(key) + 1))
    is_match = bool(key) and (key[0] == pattern[0] or fnmatchcase(key[0], pattern[0]))
    return is_match and _fits(key[1:], pattern[1:])
