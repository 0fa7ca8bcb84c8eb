"""Finding the documents of the Name Suggestion Index in a file, a folder or a tarball."""

import re
import tarfile
import zlib
from pathlib import Path

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.text import open_bytes

DOCUMENTS = ("nsi", "wikidata", "genericWords", "brands_keep")
# Where releases have kept them, from the package's root, from the folder above it and from `dist`.
_FOLDERS = [
    f"{root}{folder}"
    for root in ("dist/", "package/dist/", "")
    for folder in ("json/", "json/filtered/", "wikidata/", "")
]
_ENDINGS = (".min.json", ".json")
_MEMBER = re.compile(rf"(?:.*/)?dist/(?:\w+/)*({'|'.join(DOCUMENTS)})(?:\.min)?\.json")
_INDEX_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"(?:_meta|nsi)"\s*:\s*\{')
_INDEX_NAME = re.compile(r"nsi(?:\.min)?\.json(?:\.gz)?")
REMEDY = "Get it again with `npm pack name-suggestion-index`."


def package_files(path: Path) -> dict[str, Path]:
    """The documents in the package's folder. None if the path is anything else."""
    found = {}
    for name in DOCUMENTS if path.is_dir() else ():
        places = (path / f"{folder}{name}{ending}" for folder in _FOLDERS for ending in _ENDINGS)
        if file := next(filter(Path.is_file, places), None):
            found[name] = file
    if "nsi" not in found and (path / "package.json").is_file():
        raise _not_the_index(path)
    return found if "nsi" in found else {}


def index_documents(path: Path) -> dict[str, bytes]:
    """The text of each document. None if the path is a table's."""
    if not path.is_file():
        return {name: _whole(file) for name, file in package_files(path).items()}
    with open_bytes(path) as file:
        head = file.read(512)
    if head[257:262] == b"ustar" or path.name.lower().endswith((".tgz", ".tar.gz", ".tar")):
        return _unpacked(path)
    is_index = _INDEX_START.match(head) or _INDEX_NAME.fullmatch(path.name.lower())
    return {"nsi": _whole(path)} if is_index else {}


def _whole(path: Path) -> bytes:
    with open_bytes(path) as file:
        text = file.read(limits.INDEX_BYTES + 1)
    _check_size(path, len(text))
    return text


def _unpacked(path: Path) -> dict[str, bytes]:
    """Nothing is written to disk, so the paths inside the archive can do no harm."""
    found: dict[str, bytes] = {}
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                _check_size(path, member.offset_data + member.size)
                match = _MEMBER.fullmatch(member.name)
                if match and member.isfile() and match[1] not in found:
                    content = archive.extractfile(member)
                    found[match[1]] = content.read() if content else b""
                if len(found) == len(DOCUMENTS):
                    break
    except (tarfile.TarError, EOFError, OSError, zlib.error) as error:
        cause = str(error).partition("\n")[0].rstrip(":")
        raise GrouplinkError(f"{path} is damaged or cut short ({cause}). {REMEDY}") from None
    if "nsi" not in found:
        raise _not_the_index(path)
    return found


def _check_size(path: Path, size: int) -> None:
    if size > limits.INDEX_BYTES:
        raise GrouplinkError(
            f"{path} is past the limit of {limits.INDEX_BYTES:,} bytes for the index of brands. "
            "Check that it is the right file."
        )


def _not_the_index(path: Path) -> GrouplinkError:
    return GrouplinkError(
        f"{path} holds no dist/json/nsi.json, so it is not the Name Suggestion Index. {REMEDY} "
        "For a table of your own, name its file."
    )
