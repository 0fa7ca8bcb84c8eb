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

from chardetng_py import detect

from grouplink_core.errors import GrouplinkError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# The detector uses the web's names, which stand for wider code pages than Python's do.
_CODECS = {
    "Shift_JIS": "cp932", "EUC-KR": "cp949", "GBK": "gb18030", "Big5": "cp950",
    "windows-874": "cp874",
}  # fmt: skip
_CHUNK = 1 << 20
_SAMPLE_LINES = 1_000
_IN_A_WORD = re.compile(rb"[A-Za-z\x80-\xff][\x80-\xff]|[\x80-\xff][A-Za-z]")
"""A sign that stands alone, as in £5, says nothing of the language."""


class Text(NamedTuple):
    """A file and its encoding."""

    path: Path
    encoding: str
    notes: tuple[str, ...] = ()

    @contextmanager
    def open(self, errors: str = "strict") -> Iterator[TextIO]:
        try:
            with open_bytes(self.path) as raw:
                yield io.TextIOWrapper(raw, self.encoding, errors, newline="")
        except UnicodeDecodeError:
            with self.open("replace") as lines:
                number = next(n for n, line in enumerate(lines, 1) if "\ufffd" in line)
            raise GrouplinkError(
                f"{self.path}, line {number:,} is not {self.encoding.removesuffix('-sig')}. Save "
                "the whole file as UTF-8, or for the input give --encoding (`input.encoding`)."
            ) from None


@contextmanager
def open_bytes(path: Path) -> Iterator[io.BufferedReader]:
    """Open a file, unpacking it if it is gzipped."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(b"\x1f\x8b")
            yield io.BufferedReader(gzip.GzipFile(fileobj=file)) if packed else file
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise GrouplinkError(f"{path} is damaged or cut short ({error}). Copy it again.") from None
    except (PermissionError, FileNotFoundError, IsADirectoryError) as error:
        raise GrouplinkError(
            f"{path} cannot be read: {error.strerror}. Check its path and permissions."
        ) from None


def as_text(path: Path, encoding: str | None = None) -> Text:
    """A byte-order mark outranks the encoding that is given. With neither, it is guessed."""
    with open_bytes(path) as file:
        head = file.read(4096)
    known = next((name for mark, name in _MARKS.items() if head.startswith(mark)), encoding)
    start = head.decode(known or "utf-8", "replace")
    controls = len(re.findall(r"[\0-\x08\x0e-\x19]", start))
    if controls > max(len(start) / 50, 2) or head.startswith(b"%PDF-"):
        raise GrouplinkError(
            f"{path} is a binary file of no format that can be read, from line 1 on. Save it as "
            "CSV, xlsx, JSON or Parquet. If it is UTF-16 text, give --encoding utf-16-le."
        )
    if known:
        return Text(path, known, () if known.startswith("utf-8") else (f"Read as {known}.",))
    return guessed(path, _foreign_lines(path))


def guessed(path: Path, lines: list[bytes]) -> Text:
    """Tell a file's encoding from some of its lines that are not ASCII."""
    others = [line for line in lines if line.decode("utf-8", "ignore").encode() != line]
    if len(others) <= len(lines) / 2:  # a few damaged lines are refused when they are read
        return Text(path, "utf-8")
    name = detect(b"\n".join(filter(_IN_A_WORD.search, lines)))
    encoding = codecs.lookup(_CODECS.get(name, name)).name
    words = re.split(r'[\s,;|"]+', others[0].decode(encoding, "replace"), flags=re.ASCII)
    word = next(word for word in words if not word.isascii())
    note = (
        f"The text is not UTF-8 and was read as {encoding}, which gives {word[:40]!r}. "
        "If that is wrong, give --encoding."
    )
    return Text(path, encoding, (note,))


def _foreign_lines(path: Path) -> list[bytes]:
    lines: list[bytes] = []
    with open_bytes(path) as file:
        while len(lines) < _SAMPLE_LINES and (chunk := file.read(_CHUNK) + file.readline(_CHUNK)):
            if not chunk.isascii():
                # JSON may be one long line, and the chunk may end inside a character.
                pieces = re.split(rb'[\r\n"]', chunk)[: -1 if file.peek(1) else None]
                lines += [piece for piece in pieces if not piece.isascii()]
            if not re.search(rb'[\r\n"]', chunk):  # no table, and it may have no end
                break
    return lines[:_SAMPLE_LINES]
