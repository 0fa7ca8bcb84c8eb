"""Opening a folder or a bucket as one of `pyarrow.fs`'s file systems.

That module is slow to import, so it waits until a run needs it.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from fnmatch import fnmatchcase
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

import pyarrow as pa

from grouplink_core.errors import GrouplinkError, lack_of_space
from grouplink_core.storage.urls import Bucket

_GCS_PATIENCE = "20"
"""Seconds of retrying. By default an unreachable server would be tried for a quarter of an hour."""


Storage = tuple[Any, str]
"""A file system, and a path in it with no slash at the end. A bucket's starts with its name."""


@contextmanager
def open_storage(address: Path | Bucket) -> Iterator[Storage]:
    """Within this, trouble with the server is a `GrouplinkError` that names the address."""
    if isinstance(address, Path):
        yield _fs().LocalFileSystem(), address.absolute().as_posix()
        return
    try:
        yield _open_bucket(address)
    except (OSError, pa.ArrowException) as error:
        if lack_of_space(str(error)):
            raise
        cause = str(error).partition("\n")[0]
        if login := urlsplit(address.reveal()).password:
            cause = cause.replace(login, "...")
        credentials = (
            "AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_PROFILE and AWS_ENDPOINT_URL"
            if address.url.startswith("s3:")
            else "GOOGLE_APPLICATION_CREDENTIALS"
        )
        raise GrouplinkError(
            f"{address} cannot be reached: {cause}\nCheck the address, and {credentials}."
        ) from None


def entries(system: Any, path: str, *, recursive: bool = False) -> list[Any]:
    """Arrow's `FileInfo` of what a folder holds. One that does not exist holds nothing."""
    selector = _fs().FileSelector(path, allow_not_found=True, recursive=recursive)
    return list(system.get_file_info(selector))


def key_fits(key: str, pattern: str) -> bool:
    """Whether an object's key fits a pattern. `*` stays within a folder, unless there is a `**`."""
    pattern = pattern.replace("[", "[[]")
    if "**" in pattern:
        return any(fnmatchcase(key, each) for each in (pattern, pattern.replace("**/", "")))
    return key.count("/") == pattern.count("/") and fnmatchcase(key, pattern)


def copy_file(
    source: object, target: object, source_system: Any = None, target_system: Any = None
) -> None:
    """One call, as closing a stream after Ctrl-C would publish the half that was sent."""
    local = _fs().LocalFileSystem()
    _fs().copy_files(str(source), str(target), source_system or local, target_system or local)


def _open_bucket(address: Bucket) -> Storage:
    place, _, query = address.reveal().partition("?")
    scheme, _, rest = place.partition("://")
    authority, _, key = rest.partition("/")
    settings = dict(parse_qsl(query))
    if scheme != "s3":
        settings.setdefault("retry_limit_seconds", _GCS_PATIENCE)
    elif "endpoint_override" not in settings:
        # With no endpoint in the address, Arrow may ask Amazon for the bucket's region.
        endpoint = os.environ.get("AWS_ENDPOINT_URL_S3") or os.environ.get("AWS_ENDPOINT_URL")
        if endpoint:
            settings["endpoint_override"] = endpoint
    # A key is meant as it is written, as the vendors' own tools take it, and not as part of a URL.
    system, bucket = _fs().FileSystem.from_uri(f"{scheme}://{authority}?{urlencode(settings)}")
    if not bucket:
        raise GrouplinkError(f"{address} names no bucket. Write it as {scheme}://BUCKET/PATH.")
    return system, f"{unquote(bucket)}/{key}".rstrip("/")


def _fs() -> Any:
    return import_module("pyarrow.fs")
