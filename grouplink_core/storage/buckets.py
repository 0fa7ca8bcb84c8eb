"""Opening a folder or a bucket as one of `pyarrow.fs`'s file systems."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

import pyarrow as pa
from pyarrow import fs

from grouplink_core.errors import GrouplinkError, lack_of_space
from grouplink_core.storage.urls import Bucket

_GCS_PATIENCE = "20"
"""Seconds of retrying. By default an unreachable server would be tried for a quarter of an hour."""


class Storage(NamedTuple):
    system: Any
    """A `pyarrow.fs.FileSystem`. It can be pickled, credentials and all."""
    path: str
    """The place in it, with no slash at the end. In object storage it starts with the bucket."""


@contextmanager
def open_storage(address: Path | Bucket) -> Iterator[Storage]:
    """Within this, trouble with the server is a `GrouplinkError` that names the address."""
    if isinstance(address, Path):
        yield Storage(fs.LocalFileSystem(), address.absolute().as_posix())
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
    system, bucket = fs.FileSystem.from_uri(f"{scheme}://{authority}?{urlencode(settings)}")
    if not bucket:
        raise GrouplinkError(f"{address} names no bucket. Write it as {scheme}://BUCKET/PATH.")
    return Storage(system, f"{unquote(bucket)}/{key}".rstrip("/"))
