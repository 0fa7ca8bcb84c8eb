"""Giving the readers local files, whatever the source: they need to seek, and to read twice."""

import atexit
import re
import shutil
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from fnmatch import fnmatchcase
from functools import cache
from lzma import LZMAError
from pathlib import Path, PurePosixPath

from grouplink_core.columns import listed
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.kinds import SHAPEFILE_COMPANIONS, kind_of
from grouplink_core.reading.sources.listing import (
    bucket_files,
    local_files,
    tables_among,
    visible,
    with_companions,
)
from grouplink_core.storage.buckets import copy_file, open_storage
from grouplink_core.storage.temporary import temporary_folder
from grouplink_core.storage.urls import STANDARD_INPUT, Bucket, Source, Stream, parts_of

_CHUNK = 1 << 20

Files = dict[Path, str]
"""Each table, with its path below the folder that was named."""


class Fetcher:
    """Its copies last until `stack` is closed."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self.names: dict[str, str] = {}
        """What the user calls the path of each copy."""

    def fetch(self, source: Source, member: str | None) -> Files:
        """`member` names the tables to take from an archive that has several."""
        files: Files = {}
        for part in parts_of(source):
            for file, name in self._files(part).items():
                is_zip = kind_of(file) == "zip"
                files |= self._unpack(file, name, member) if is_zip else {file: name}
        return files

    def _files(self, part: Source) -> Files:
        if isinstance(part, Bucket):
            return self._download(part)
        if isinstance(part, Stream):
            file = spooled(part)
            self.names[str(file)] = str(part)
            return {file: str(part)}
        assert isinstance(part, Path)
        return local_files(part)

    def _download(self, address: Bucket) -> Files:
        files = {}
        with open_storage(address) as (system, path):
            found = bucket_files(address, system, path)
            folder = self._folder(address, sum(info.size for info in found.values()))
            for below, info in found.items():
                # A hidden name, as `..` is, never gets here.
                copy = folder / re.sub(r"^/|[\\:]", "_", below)
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy_file(info.path, copy, system)
                self.names[str(copy)] = f"{address.url.partition(':')[0]}://{info.path}"
                if len(found) == 1 or copy.suffix.lower() not in SHAPEFILE_COMPANIONS:
                    files[copy] = below
        return files

    def _unpack(self, path: Path, called: str, wanted: str | None) -> Files:
        with _opened_archive(path) as archive:
            names = [entry.filename for entry in archive.infolist() if not entry.is_dir()]
            tables = _members(path, visible(names), wanted)
            needed = with_companions(tables, names)
            # The library never gives more bytes than an entry claims to have.
            size = sum(archive.getinfo(name).file_size for name in needed)
            if size > limits.SMALL_ARCHIVE_BYTES + limits.PACKING * path.stat().st_size:
                raise GrouplinkError(
                    f"{path} unpacks to {size:,} bytes, past the limit of {limits.PACKING} times "
                    "its own size. If it is a table, unpack it first."
                )
            folder = self._folder(path, size)
            self.names[str(folder)] = self.names.get(str(path), str(path))
            copies = {name: Path(archive.extract(name, folder)) for name in needed}
        files = {copies[name]: f"{called}/{name}" for name in tables}
        if any(kind_of(file) == "zip" for file in files):
            raise GrouplinkError(f"{path} holds another zip archive. Unpack it first.")
        return files

    def _folder(self, origin: object, size: int) -> Path:
        folder = self._stack.enter_context(temporary_folder())
        _check_room(origin, size, size, folder)
        return folder


@cache
def spooled(stream: Stream) -> Path:
    """All of a stream, in a file that lasts as long as the process."""
    lasting = ExitStack()
    atexit.register(lasting.close)
    copy = lasting.enter_context(temporary_folder()) / "input"
    is_standard = stream.path == STANDARD_INPUT
    opened = nullcontext(sys.stdin.buffer) if is_standard else Path(stream.path).open("rb")  # noqa: SIM115
    with opened as file, copy.open("wb") as out:
        if file.isatty():
            raise GrouplinkError(f"{stream} is a terminal. Pipe a table in, or name a file.")
        while chunk := file.read(_CHUNK):
            _check_room(stream, out.tell() + len(chunk), len(chunk), copy.parent)
            out.write(chunk)
    return copy


def _check_room(origin: object, size: int, to_come: int, folder: Path) -> None:
    if size > limits.COPY_BYTES:
        raise GrouplinkError(
            f"{origin} is past the limit of {limits.COPY_BYTES:,} bytes for a temporary copy. "
            "Save it as Parquet on a local disk."
        )
    if to_come > shutil.disk_usage(folder).free:
        raise GrouplinkError(
            f"{origin} needs {size:,} bytes or more in {folder.parent}, which has less room. "
            "Set TMPDIR to a larger disk."
        )


@contextmanager
def _opened_archive(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            if any(entry.flag_bits & 1 for entry in archive.infolist()):
                raise GrouplinkError(f"{path} is protected by a password. Unpack it first.")
            yield archive
    except (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, NotImplementedError) as error:
        raise GrouplinkError(
            f"{path} cannot be unpacked ({error}). Copy it again, or unpack it yourself."
        ) from None


def _members(path: Path, names: list[str], wanted: str | None) -> list[str]:
    if chosen := [
        n for n in names if wanted and (f"/{n}".endswith(f"/{wanted}") or fnmatchcase(n, wanted))
    ]:
        return chosen
    sure, doubtful = tables_among(names)
    tables = sure or doubtful or names  # publishers pack their remarks with a table
    if len(tables) == 1:
        return tables
    if not tables:
        raise GrouplinkError(f"{path} is a zip archive with no table in it.")
    raise GrouplinkError(
        f"{path} holds several files: {listed(tables)}. Name one with --table, or all of a kind, "
        f"as in --table '*{PurePosixPath(tables[0]).suffix}'."
    )
