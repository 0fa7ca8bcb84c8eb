"""The files that a path, a folder, a pattern or a bucket stands for."""

import glob
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path, PurePath, PurePosixPath
from typing import Any, TypeVar

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.kinds import SHAPEFILE_COMPANIONS, companion, is_table
from grouplink_core.storage.urls import Bucket, Source, parts_of

Name = TypeVar("Name", bound=PurePath)


def source_files(source: Source) -> list[Path]:
    """All the local files that a source is read from."""
    return [
        each
        for part in parts_of(source)
        if isinstance(part, Path)
        for file in local_files(part)
        for each in _with_companions(file)
    ]


def _with_companions(file: Path) -> Iterator[Path]:
    yield file
    if file.suffix.lower() == ".shp":
        yield from filter(None, (companion(file, suffix) for suffix in SHAPEFILE_COMPANIONS))


def local_files(path: Path) -> dict[Path, str]:
    """The tables in the order in which they are read, each with its path below the named folder."""
    if path.is_file():
        return {path: path.name}
    if path.is_dir():
        base = path
        found = [base / name for name in _tables([f.relative_to(base) for f in path.rglob("*")])]
    elif path.exists():
        raise GrouplinkError(f"{path} is a pipe or a device. Save its content to a file first.")
    else:
        # The folders that exist are meant as they are written, brackets and all.
        base = next(folder for folder in (*path.parents, Path()) if folder.is_dir())
        names = glob.glob(str(path.relative_to(base)), root_dir=base, recursive=True)  # noqa: PTH207
        found = [base / name for name in names if not Path(name).name.startswith("_")]
    if files := sorted(file for file in found if file.is_file()):
        return {file: file.relative_to(base).as_posix() for file in files}
    raise _nothing(path, is_folder=path.is_dir())


def bucket_files(address: Bucket, system: Any, path: str) -> dict[str, Any]:
    """The same in object storage: Arrow's `FileInfo` of each. A shapefile's companions follow."""
    from pyarrow import fs

    if "*" not in path and (info := system.get_file_info(path)).is_file:
        found = {info.base_name: info}
        if info.extension.lower() == "shp":
            case = str.upper if info.extension.isupper() else str
            beside = system.get_file_info([path[:-4] + case(s) for s in SHAPEFILE_COMPANIONS])
            found |= {each.base_name: each for each in beside if each.is_file}
        return found
    base = path.partition("*")[0].rpartition("/")[0] if "*" in path else path
    pattern = path[len(base) + 1 :].replace("[", "[[]")
    selector = fs.FileSelector(
        base, allow_not_found=True, recursive=pattern.count("/") > 0 or not pattern
    )
    inside = {i.path[len(base) + 1 :]: i for i in system.get_file_info(selector) if i.is_file}
    paths = list(map(PurePosixPath, inside))
    if pattern:
        names = [p for p in paths if _matches(p, pattern) and not p.name.startswith((".", "_"))]
    else:
        names = _tables(paths)
    if not names:
        raise _nothing(address, is_folder=bool(inside) and not pattern)
    shapes = {name.with_suffix("") for name in names if name.suffix.lower() == ".shp"}
    beside = [p for p in paths if p.suffix.lower() in SHAPEFILE_COMPANIONS]
    wanted = {*names, *(p for p in beside if p.with_suffix("") in shapes)}
    return {
        key: inside[key] for name, key in sorted(zip(paths, inside, strict=True)) if name in wanted
    }


def _matches(name: PurePosixPath, pattern: str) -> bool:
    """`*` stays within a folder, and `**` does not."""
    if "**" in pattern:
        return any(fnmatchcase(str(name), each) for each in (pattern, pattern.replace("**/", "")))
    return len(name.parts) == pattern.count("/") + 1 and fnmatchcase(str(name), pattern)


def _tables(names: list[Name]) -> list[Name]:
    """An archive beside other tables is taken for their source, and not for more rows."""
    tables = [name for name in names if is_table(name)]
    return [name for name in tables if name.suffix.lower() != ".zip"] or tables


def _nothing(place: object, *, is_folder: bool) -> GrouplinkError:
    if is_folder:
        return GrouplinkError(f"{place} is a folder with no tables. Name a file in it.")
    return GrouplinkError(f"{place} does not exist. Check the path.")
