"""The files that a path, a folder, a pattern or a bucket stands for."""

import glob
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.kinds import INPUT_SUFFIXES, SHAPEFILE_COMPANIONS, companions
from grouplink_core.storage.buckets import entries, key_fits
from grouplink_core.storage.urls import Bucket, Source, parts_of

_NOTICES = ("readme", "read me", "license", "licence", "liesmich", "lisez", "leame", "copyright")
_DOUBTFUL = (".txt", ".dat", ".zip", ".xlsb", ".bz2", ".xz", ".zst", ".7z", ".rar", ".tgz", ".tar")
"""Beside other tables, such a file may hold more rows, the same rows again, or remarks."""


def source_files(source: Source) -> list[Path]:
    """All the local files that a source is read from."""
    paths = [part for part in parts_of(source) if isinstance(part, Path)]
    files = [file for path in paths for file in local_files(path)]
    return [each for file in files for each in (file, *companions(file).values())]


def local_files(path: Path) -> dict[Path, str]:
    """The tables in the order in which they are read, each with its path below the named folder."""
    if path.is_file():
        return {path: path.name}
    if path.exists() and not path.is_dir():
        raise GrouplinkError(f"{path} is a pipe or a device. Save its content to a file first.")
    # The folders that exist are meant as they are written, brackets and all.
    base = next(folder for folder in (path, *path.parents, Path()) if folder.is_dir())
    pattern = "**" if base == path else str(path.relative_to(base))
    found = glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    names = [Path(name).as_posix() for name in found if (base / name).is_file()]
    return {base / name: name for name in _chosen(path, names, is_folder=base == path)}


def bucket_files(address: Bucket, system: Any, path: str) -> dict[str, Any]:
    """The same in object storage: Arrow's `FileInfo` of each, and of a shapefile's companions."""
    info = None if "*" in path else system.get_file_info(path)
    if info and info.is_file and info.extension.lower() != "shp":
        return {info.base_name: info}
    base = path if info and not info.is_file else path.partition("*")[0].rpartition("/")[0]
    pattern = path[len(base) + 1 :]
    found = entries(system, base, recursive="/" in pattern or not pattern)
    inside = {entry.path[len(base) + 1 :]: entry for entry in found if entry.is_file}
    names = [name for name in inside if not pattern or key_fits(name, pattern)]
    tables = _chosen(address, names, is_folder=bool(inside) and not pattern)
    return {name: inside[name] for name in with_companions(tables, inside)}


def with_companions(tables: list[str], names: Iterable[str]) -> list[str]:
    shapes = {name[:-4] for name in tables if name.lower().endswith(".shp")}
    return tables + [
        n for n in names if n[:-4] in shapes and n[-4:].lower() in SHAPEFILE_COMPANIONS
    ]


def visible(names: Iterable[str]) -> list[str]:
    """Spark leaves `_SUCCESS` and `_temporary/`, macOS `__MACOSX/`, and Excel `~$` files."""
    hidden = ("/.", "/_", "/~$")
    shown = (name for name in names if not any(mark in f"/{name}" for mark in hidden))
    return sorted(shown, key=PurePosixPath)


def tables_among(names: list[str]) -> tuple[list[str], list[str]]:
    """The files whose names show them to be tables, and those that may be."""
    sure, doubtful = [], []
    for name in names:
        file = name.rpartition("/")[2].lower()
        if file.startswith("part-"):  # Spark may give its parts no ending
            sure.append(name)
        elif file.endswith(_DOUBTFUL):
            doubtful += [name] * (not file.startswith(_NOTICES))
        elif file.endswith(INPUT_SUFFIXES):
            sure.append(name)
    return sure, doubtful


def _chosen(place: object, names: list[str], *, is_folder: bool) -> list[str]:
    """All that a pattern matches, or the tables of a folder."""
    sure, doubtful = tables_among(visible(names)) if is_folder else (visible(names), [])
    if sure and doubtful:
        raise GrouplinkError(
            f"{place} holds {doubtful[0]!r} beside {sure[0]!r}, and it may or may not have more "
            f"rows. Name the files to read, or give a pattern: '{place}/*' takes them all."
        )
    if not (sure or doubtful):
        if is_folder:
            raise GrouplinkError(f"{place} is a folder with no tables. Name a file in it.")
        raise GrouplinkError(f"{place} does not exist. Check the path.")
    return sure or doubtful
