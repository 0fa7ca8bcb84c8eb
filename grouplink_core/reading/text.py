"""Turning a file's bytes into text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TextIO

from grouplink_core.errors import GrouplinkError

GZIP_MARK = b"\x1f\x8b"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_LATIN = ("cp1252", "cp1250", "cp1254", "cp1257")
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
_CHUNK = 1 << 20
_SAMPLE_CELLS = 2_000
_TELLING_BYTES = 200
"""With fewer distinct non-ASCII bytes than this, a guess among scripts is too often wrong."""
_REMEDY = (
    "Save the file as UTF-8, or for listings set `input: {encoding: NAME}` in the configuration."
)


class Text(NamedTuple):
    """A file and its encoding."""

    path: Path
    encoding: str
    is_marked: bool
    """The encoding was given, or the first bytes show it. Otherwise UTF-8 is only assumed."""
    note: str = ""

    @contextmanager
    def open(self, errors: str = "strict") -> Iterator[TextIO]:
        with open_bytes(self.path) as raw:
            yield io.TextIOWrapper(raw, self.encoding, errors, newline="")


@contextmanager
def open_bytes(path: Path) -> Iterator[io.BufferedReader]:
    """Open a file, unpacking it if it is gzipped."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(GZIP_MARK)
            yield io.BufferedReader(gzip.GzipFile(fileobj=file)) if packed else file
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise GrouplinkError(f"{path} is damaged or cut short ({error}). Copy it again.") from None
    except (PermissionError, FileNotFoundError, IsADirectoryError) as error:
        raise GrouplinkError(
            f"{path} cannot be read: {error.strerror}. Check its path and permissions."
        ) from None


def as_text(path: Path, encoding: str | None = None) -> Text:
    """Judge by the first bytes alone, so that a large UTF-8 file is read only once."""
    with open_bytes(path) as file:
        head = file.read(4096)
    marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), encoding)
    if not marked and head.count(0) > len(head) / 4:
        even, odd = head[::2].count(0), head[1::2].count(0)
        if min(even, odd) < max(even, odd) / 10:
            marked = "utf-16-le" if odd > even else "utf-16-be"
    start = head.decode(marked or "utf-8", "replace")
    if (
        len(re.findall(r"[\0-\x08\x0e-\x19]", start)) > max(len(start) / 50, 2)
        or head[:5] == b"%PDF-"
    ):
        raise GrouplinkError(
            f"{path} is a binary file of no format that can be read, from line 1 on. "
            "Save it as CSV, xlsx, JSON or Parquet."
        )
    is_usual = marked is None or marked.startswith("utf-8")
    return Text(path, marked or "utf-8", bool(marked), "" if is_usual else f"Read as {marked}.")


def verified(text: Text, longest_line: int) -> Text:
    """Go through all of a file, and find its code page if it is not UTF-8 after all.

    It stops at a line that is too long, since the caller is about to refuse that.
    """
    line = _first_bad_line(text, longest_line)
    if line is None:
        return text
    where = f"{text.path}, line {line:,}"
    if text.is_marked:
        raise GrouplinkError(f"{where} is not {text.encoding.removesuffix('-sig')}. {_REMEDY}")
    cells = _foreign_cells(text.path)
    if sum(_decodes(cell, "utf-8") for cell in cells) > len(cells) / 4:
        raise GrouplinkError(
            f"{where} is not UTF-8, although other lines are. Type its accented letters again, "
            "and save the file as UTF-8."
        )
    encoding = _code_page(cells)
    if encoding is None or _first_bad_line(Text(text.path, encoding, True), longest_line):
        readings = [
            f"\n  {name}: {cells[0].decode(name)[:40]!r}"
            for name in (*_LATIN[:2], *_OTHER_SCRIPTS)
            if all(_decodes(cell, name) for cell in cells)
        ]
        raise GrouplinkError(
            f"{where} is not UTF-8, and its encoding cannot be told. {_REMEDY}{''.join(readings)}"
        )
    note = (
        f"The text is not UTF-8 and was read as {encoding}, which gives "
        f"{cells[0].decode(encoding)[:40]!r}. If that is wrong, set `input.encoding`."
    )
    return Text(text.path, encoding, True, note)


def _first_bad_line(text: Text, longest_line: int) -> int | None:
    try:
        with text.open() as file:
            unbroken = 0
            while unbroken <= longest_line and (chunk := file.read(_CHUNK)):
                unbroken = 0 if "\n" in chunk or "\r" in chunk else unbroken + len(chunk)
    except UnicodeError:
        codecs.register_error("grouplink-mark", lambda error: ("\udfff", getattr(error, "end", 0)))
        line = 1
        with open_bytes(text.path) as raw:
            lines = io.TextIOWrapper(raw, text.encoding, "grouplink-mark")
            while chunk := lines.read(_CHUNK):
                before, mark, _ = chunk.partition("\udfff")
                line += before.count("\n")
                if mark:
                    break
        return line
    return None


def _foreign_cells(path: Path) -> list[bytes]:
    """Distinct cells that are not ASCII, wherever in the file they are."""
    cells: dict[bytes, None] = {}
    with open_bytes(path) as file:
        while len(cells) < _SAMPLE_CELLS and (chunk := file.read(_CHUNK) + file.readline(_CHUNK)):
            if not chunk.isascii():
                pieces = re.split(rb'[,;\t\r\n"]+', chunk)
                cells.update(dict.fromkeys(piece for piece in pieces if not piece.isascii()))
    return list(cells)[:_SAMPLE_CELLS]


def _code_page(cells: list[bytes]) -> str | None:
    sample = b"\n".join(cells)
    runs = re.findall(rb"[\x80-\xff]+", sample)
    foreign = sum(map(len, runs))
    # Accents come singly among plain letters. The letters of other scripts come in runs.
    is_latin = sum(len(run) for run in runs if len(run) > 2) < foreign / 3
    family = [name for name in (_LATIN if is_latin else _OTHER_SCRIPTS) if _decodes(sample, name)]
    if is_latin:
        # A wrong code page puts signs such as "³" inside words.
        odd = r"(?i)[a-z][¹³¼¾±¿£¥ƒ†‡ˆ‰‹›¢¤¦§¨¬¯¶¸ˇ˘˛˙˝]|[¹³£¯ˇ˘˛][a-z]|[a-z][‚„][a-z]"
        family = [n for n in family if len(re.findall(odd, sample.decode(n))) <= foreign / 50]
    if not is_latin and foreign < _TELLING_BYTES:
        return None
    if len(family) < 2 or (foreign < _TELLING_BYTES and family[0] == _LATIN[0]):
        return family[0] if family else None
    if is_latin and family[0] == _LATIN[0] and _is_western(sample):
        return _LATIN[0]

    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=family, threshold=0.5).best()
    return match.encoding if match else None


def _is_western(sample: bytes) -> bool:
    """Czech, Turkish and Baltic letters turn into ones that western names seldom have."""
    seldom = re.findall("[ìÌýÝþÞðÐšŠžŽùœŒ]", sample.decode(_LATIN[0]))
    return len(seldom) < len(re.findall(rb"[\xc0-\xff]", sample)) / 10 + 1


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
