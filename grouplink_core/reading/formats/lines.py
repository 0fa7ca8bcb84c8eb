"""The rows of delimited text that is not regular: read, mended, carried along or refused."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TextIO

from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.cells import Cutter
from grouplink_core.reading.formats.grid import Header, Row, is_blank
from grouplink_core.reading.formats.margins import is_total
from grouplink_core.reading.formats.table import Request
from grouplink_core.reading.text import Text

UNREAD = "unread_line"
"""The column that holds the text of a line that is carried along."""

_ENDS = "\r\n"
_SHOWN_LINES = 5
_MENDED = "Lines with a stray quote or delimiter, read as they were plainly meant"
_OVERHANGING = "Lines with an empty cell too many, whose cells may have slipped"
_CARRIED = f"Lines that could not be read, which are in the column `{UNREAD}` and are not linked"


class Dialect(NamedTuple):
    delimiter: str
    header: Header
    is_spaced: bool
    """A space follows each delimiter, and is no part of the cell."""
    is_quoted: bool
    """Quotes are sure to be marks and not text."""
    needed: int
    """The cells that a line must have."""
    is_padded: bool
    """Sound rows have cells that start with a space, so a space shows no stray delimiter."""
    overhangs: bool
    """It is the file's habit to end its rows in a delimiter too many."""
    notes: list[str]


def lines_of(text: Text, file: TextIO, start: int = 1) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: file.readline(limits.LINE_LENGTH + 1), ""), start):
        if len(line) > limits.LINE_LENGTH:
            raise GrouplinkError(
                f"{text.path}, line {number:,} is past the limit of {limits.LINE_LENGTH:,} "
                "characters. Check that this is a table, and shorten the line."
            )
        yield line


class _Lines:
    """Numbered lines, which can be put back."""

    def __init__(self, numbered: Iterator[tuple[int, str]]) -> None:
        self._numbered = numbered
        self._held: deque[tuple[int, str]] = deque()

    def take(self) -> tuple[int, str] | None:
        return self._held.popleft() if self._held else next(self._numbered, None)

    def put_back(self, lines: list[tuple[int, str]]) -> None:
        self._held.extendleft(reversed(lines))


class Body:
    """The rows below the header. One that is carried along has one cell more: its text."""

    def __init__(self, text: Text, dialect: Dialect, request: Request) -> None:
        self._text, self._dialect, self._request = text, dialect, request
        self._width = len(dialect.header.cells)
        self._cutter = Cutter(dialect.delimiter, is_spaced=dialect.is_spaced)
        self._quotes_nothing = False
        self._remarks: dict[str, list[int]] = {_MENDED: [], _OVERHANGING: [], _CARRIED: []}

    @property
    def carries(self) -> bool:
        return bool(self._remarks[_CARRIED])

    def notes(self) -> list[str]:
        """What was done with faulty lines, once all have been read."""
        return [
            f"{what}: {', '.join(map(str, numbers[:_SHOWN_LINES]))}"
            + (f" and {len(rest):,} more." if (rest := numbers[_SHOWN_LINES:]) else ".")
            for what, numbers in self._remarks.items()
            if numbers
        ]

    def __iter__(self) -> Iterator[Row]:
        with self._text.open() as file:
            numbered = enumerate(lines_of(self._text, file), 1)
            lines = _Lines(islice(numbered, self._dialect.header.number - 1, None))
            if header := lines.take():
                self._cut(header[1], lines)
            for number, line in iter(lines.take, None):
                text, cells = self._cut(line, lines)
                if cells is not None and len(cells) == self._width:
                    yield number, cells
                elif cells is None or not is_blank(cells):
                    yield number, self._fitted(number, text, cells, is_last=line[-1] not in _ENDS)

    def _cut(self, line: str, lines: _Lines) -> tuple[str, list[str] | None]:
        """A row's text, which may take more lines, and its cells if its quotes are in order."""
        text = line.rstrip(_ENDS)
        if self._quotes_nothing:
            return text, text.split(self._dialect.delimiter)
        if (cells := self._cutter.cut(text)) is not None:
            return text, cells
        more = self._rest_of_cell(lines) if self._cutter.is_open(text) else []
        whole = "".join([line, *(each for _, each in more)]).rstrip(_ENDS)
        cells = self._cutter.cut(whole) if more else None
        # A quote that was never meant to open a cell runs on into rows that are sound.
        if cells is not None and (self._fits(cells) or not self._is_sound(more[0][1])):
            return whole, cells
        lines.put_back(more)
        # Programs that write tabs or bars often quote nothing, so a cell may start with a quote.
        self._quotes_nothing = not self._dialect.is_quoted
        return text, text.split(self._dialect.delimiter) if self._quotes_nothing else None

    def _rest_of_cell(self, lines: _Lines) -> list[tuple[int, str]]:
        more, length = [], 0
        while length <= limits.LINE_LENGTH and (line := lines.take()):
            more.append(line)
            length += len(line[1])
            if '"' in line[1] and not self._cutter.is_open(f'"{line[1].rstrip(_ENDS)}'):
                break
        return more

    def _is_sound(self, line: str) -> bool:
        return len(self._cutter.cut(line.rstrip(_ENDS)) or ()) == self._width

    def _fits(self, cells: list[str]) -> bool:
        return len(cells) >= self._dialect.needed and is_blank(cells[self._width :])

    def _fitted(
        self, number: int, text: str, cells: list[str] | None, *, is_last: bool
    ) -> list[str]:
        width, dialect = self._width, self._dialect
        if not self._request.is_typed and (meant := self._meant(text, cells, is_last=is_last)):
            self._remarks[_MENDED].append(number)
            return meant
        if cells is not None and (self._fits(cells) or (len(cells) < width and is_total(cells))):
            if len(cells) > width and not dialect.overhangs:
                self._remarks[_OVERHANGING].append(number)
            return cells[:width]
        if self._request.settings.bad_rows == "carry":
            self._remarks[_CARRIED].append(number)
            return [*[""] * width, text]
        raise GrouplinkError(f"{self._text.path}, line {number:,} {self._fault(text, cells)}")

    def _meant(self, text: str, cells: list[str] | None, *, is_last: bool) -> list[str] | None:
        if cells is None:
            is_cut_short = is_last and self._cutter.is_open(text)
            return None if is_cut_short else self._cutter.despite_quotes(text, self._width)
        if len(cells) < self._width or self._dialect.is_padded:
            return None
        if self._dialect.overhangs:
            if self._fits(cells) and not any(cell.startswith(" ") for cell in cells):
                return None
            cells = cells[:-1] if is_blank(cells[-1:]) else cells
        if len(cells) == self._width or f'{self._dialect.delimiter}" ' in text:
            return None
        return self._cutter.despite_commas(cells, self._width)

    def _fault(self, text: str, cells: list[str] | None) -> str:
        if cells is None:
            fault = "has a quote that is not closed, or text after a closing one"
            remedy = 'Put the whole cell in quotes, and write a quote inside it as "".'
        else:
            count = f"{len(cells):,} cell{'s' * (len(cells) > 1)}"
            fault = f"has {count} where the header has {self._width:,}"
            remedy = (
                f"Put a cell that contains {self._dialect.delimiter!r} in double quotes."
                if len(cells) > self._width
                else "Add the missing cells, even if they are empty, or remove the line."
            )
        if not self._request.is_typed:
            remedy += (
                "\nFor listings, --bad-rows carry (`input.bad_rows` in the configuration) passes "
                "such lines to the output unlinked."
            )
        return f"{fault}: {text[:80]!r}\n{remedy}"
