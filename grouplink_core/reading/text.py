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
_CHUNK = 1 << 20
_SAMPLE_WORDS = 1_000
_LONGEST_WORD = 60
_REMEDY = "Save the file as UTF-8, or for listings give --encoding (`input.encoding`)."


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
    words = _foreign_words(text.path)
    if sum(_decodes(word, "utf-8") for word in words) > len(words) / 4:
        raise GrouplinkError(
            f"{where} is not UTF-8, although other lines are. Type its accented letters again, "
            "and save the file as UTF-8."
        )
    from grouplink_core.reading.code_pages import guess_page

    (page, *others), word = guess_page(words)
    if others:
        readings = "".join(f"\n  {name}: {word.decode(name)!r}" for name in (page, *others))
        raise GrouplinkError(
            f"{where} is not UTF-8, and its encoding cannot be told. {_REMEDY}{readings}"
        )
    note = (
        f"The text is not UTF-8 and was read as {page}, which gives {word.decode(page)!r}. "
        "If that is wrong, set `input.encoding`."
    )
    return verified(Text(text.path, page, True, note), longest_line)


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


def _foreign_words(path: Path) -> list[bytes]:
    """Distinct words that are not ASCII, wherever in the file they are."""
    words: dict[bytes, None] = {}
    with open_bytes(path) as file:
        while len(words) < _SAMPLE_WORDS and (chunk := file.read(_CHUNK) + file.readline(_CHUNK)):
            if not chunk.isascii():
                # No page has a byte below these as the second half of a character.
                pieces = re.findall(rb"[\x40-\xff]+", chunk)
                words.update(dict.fromkeys(piece for piece in pieces if not piece.isascii()))
    short = [word for word in words if len(word) <= _LONGEST_WORD]
    return short[:_SAMPLE_WORDS] or [word[:_LONGEST_WORD] for word in list(words)[:_SAMPLE_WORDS]]


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
