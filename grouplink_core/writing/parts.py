"""The output as a folder of Parquet parts, which workers have written to the storage."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.storage.atomic import replacing_folder
from grouplink_core.storage.buckets import copy_file, entries, open_storage
from grouplink_core.storage.urls import Bucket, Server, Target
from grouplink_core.writing.files import check_file

_PART = re.compile(r"part-\d{5}\.parquet")


def is_folder(out: Target) -> bool:
    if isinstance(out, Path):
        return out.is_dir() or not (out.suffix or out.exists())
    return not isinstance(out, Server) and not out.name


def check_folder(out: Path | Bucket) -> list[str]:
    """The names of the parts that would be replaced. A folder with anything else is refused."""
    if isinstance(out, Path):
        check_file(out.resolve().parent / "part.parquet", [])
    with open_storage(out) as (system, path):
        names = [entry.base_name for entry in entries(system, path)]
    if others := [name for name in names if not _PART.fullmatch(name)]:
        raise GrouplinkError(
            f"{out} holds {min(others)!r}, which is no part of an earlier output. "
            "Name a new or an empty folder."
        )
    return names or ["part-00000.parquet"]


def publish_parts(storage: Path | Bucket, files: Sequence[str], out: Path | Bucket) -> None:
    """A local folder is replaced at once, and a bucket's part by part."""
    check_folder(out)
    names = {f"part-{number:05}.parquet": file for number, file in enumerate(files)}
    with open_storage(storage) as (source, _), open_storage(out) as (target, path):
        if isinstance(out, Path):
            with replacing_folder(out) as draft:
                for name, file in names.items():
                    if isinstance(storage, Path):
                        shutil.move(file, draft / name)
                    else:
                        copy_file(file, draft / name, source)
            return
        for name, file in names.items():
            copy_file(file, f"{path}/{name}", source, target)
        for entry in entries(target, path):
            if _PART.fullmatch(entry.base_name) and entry.base_name not in names:
                target.delete_file(entry.path)
