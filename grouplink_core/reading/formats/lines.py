"""The records of delimited text. A faulty line is mended, carried along or refused."""

import csv
import re
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from grouplink_core.columns import listed
from grouplink_core.columns.first_row import is_total
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading import limits
from grouplink_core.reading.formats.grid import UNREAD, Grid
from grouplink_core.reading.formats.header_row import Row, filled
from grouplink_core.reading.formats.table import Request
from grouplink_core.reading.text import Text
from grouplink_core.text.formulas import unguard

_MENDED = "Lines with a stray quote or delimiter, read as they were plainly meant"
_OVERHANGING = "Lines with an empty cell too many, whose cells may have slipped"
_CARRIED = f"Lines that could not be read, which are in the column `{UNREAD}` and are not linked"
# What a cell may look like, with `,` for the delimiter.
_QUOTED = r'[^\S,]*"((?:[^"]|"")*+)"[^\S,]*'
_QUOTES_IN_QUOTES = r'[^\S,]*"(.*?)"[^\S,]*'  # "Joe's "Best" Pizza"
_QUOTE_AS_TEXT = r'("[^,]*)(?!, )'  # "Joe" Diner
_COMMA_AS_TEXT = r'([^,"]+(?:, [^,"]+)+)'  # Smith, Jones & Co
_BY_CHANCE = 3
"""The later lines of a cell may hold this many delimiters, just where whole rows would."""


@dataclass
class Lines:
    """The rows below the header of `grid`."""

    text: Text
    grid: Grid
    request: Request
    delimiter: str
    is_spaced: bool
    """A space follows each delimiter, and is no part of the cell."""
    is_padded: bool
    """Sound rows have cells that start with a space, so a space shows no stray delimiter."""
    usual: int
    """The cells of a sound row: one more than the header's, where rows end in a delimiter."""
    _taken: list[str] = field(default_factory=list)
    """The lines of the record that is being read."""
    _put_back: deque[str] = field(default_factory=deque)
    _remarks: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))

    def __iter__(self) -> Iterator[Row]:
        header, taken = self.grid.header, self._taken
        number, width, spaced_quote = header.number, len(header.cells), f'{self.delimiter} "'
        with self.text.open() as file:
            pieces = iter(partial(file.readline, limits.LINE_LENGTH + 1), "")
            lines = islice(enumerate(pieces, 1), number - 1, None)
            if not header.is_record:
                next(self._reader(self._taking(lines), strict=False))
                if taken[1:] and not self._requoted("".join(taken), _QUOTED):
                    raise GrouplinkError(f"{self.text.path}, line {number:,} {self._fault(None)}")
            records = self._reader(self._taking(lines))
            while True:
                number += len(taken)
                taken.clear()
                try:
                    cells = next(records)
                except StopIteration:
                    break
                except csv.Error:
                    cells = None
                if not cells or len(cells) != width or len(taken) > 1 or spaced_quote in taken[0]:
                    cells = self._settled(number, cells)
                    records = self._reader(self._taking(lines))  # which sees what was put back
                if "'" in taken[0] or len(taken) > 1:
                    self._undo_guards(number, cells)
                yield number, cells
        self.grid.notes += [f"{what}: {listed(at, 5)}." for what, at in self._remarks.items() if at]

    def _reader(self, lines: Iterable[str], *, strict: bool = True) -> Iterator[list[str]]:
        spaced = self.is_spaced
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=spaced, strict=strict)

    def _taking(self, lines: Iterator[tuple[int, str]]) -> Iterator[str]:
        while self._put_back:
            self._taken.append(self._put_back.popleft())
            yield self._taken[-1]
        for number, line in lines:
            if len(line) > limits.LINE_LENGTH:
                raise GrouplinkError(
                    f"{self.text.path}, line {number:,} is past the limit of "
                    f"{limits.LINE_LENGTH:,} characters. Check that this is a table, and shorten "
                    "the line."
                )
            self._taken.append(line)
            yield line

    def _undo_guards(self, number: int, cells: list[str]) -> None:
        for place, cell in enumerate(cells):
            if cell[:1] == "'" and unguard(cell) != cell:
                self.grid.originals[place][number], cells[place] = cell, unguard(cell)

    def _settled(self, number: int, cells: list[str] | None) -> list[str]:
        """The cells of a record that is in doubt. With faulty quotes there are none yet."""
        first, *later = self._taken
        width = len(self.grid.header.cells)
        if not later and '"' in first:
            cells = self._requoted(first, _QUOTED)  # spaces beside quotes
        is_sound = cells is not None and len(cells) <= self.usual and self._fits(cells)
        if cells is None or not is_sound or (later and self._are_rows()):
            self._put_back.extendleft(reversed(later))
            del self._taken[1:]
            if meant := self._meant(first):
                self._remarks[_MENDED].append(number)
                cells = meant
            elif cells is not None and not later and self._fits(cells):
                self._remarks[_OVERHANGING] += [number] * bool(filled(cells))
            elif self.request.settings.bad_rows == "carry":
                self._remarks[_CARRIED].append(number)
                self.grid.unread[number], cells = first.rstrip("\r\n"), []
            else:
                raise GrouplinkError(f"{self.text.path}, line {number:,} {self._fault(cells)}")
        return (cells or [""])[:width] if self.request.is_typed else (cells + [""] * width)[:width]

    def _fits(self, cells: list[str]) -> bool:
        headers = self.grid.header.cells
        if len(cells) >= len(headers):
            return not filled(cells[len(headers) :])
        is_whole = self.request.is_typed or not filled(headers[len(cells) :])
        return is_whole or not filled(cells) or is_total(cells)

    def _are_rows(self) -> bool:
        """Whether two stray quotes have made one cell of lines that are each a whole row."""
        first, *later = filled(self._taken)
        return (
            (self.usual - 1) * len(later) > _BY_CHANCE
            and all(line.count(self.delimiter) == self.usual - 1 for line in later[:-1])
            and later[-1].count(self.delimiter) >= self.usual - 1
            and bool(self._meant(first))
        )

    def _meant(self, line: str) -> list[str] | None:
        """The first reading of a faulty line that has the right number of cells."""
        is_cut_short = line[-1] not in "\r\n" and line.count('"') % 2 == 1
        has_commas = self.delimiter in ",;" and not self.is_padded
        faults = [
            _QUOTES_IN_QUOTES,
            *[_QUOTE_AS_TEXT] * (not is_cut_short),
            *[_COMMA_AS_TEXT] * has_commas,
        ]
        for fault in () if self.request.is_typed else faults:
            cells = self._requoted(line, fault)
            if cells and len(cells) == self.usual and self._fits(cells):
                return cells
        return None

    def _requoted(self, line: str, fault: str) -> list[str] | None:
        """A line's cells, once those that look like `fault` are put in proper quotes."""

        def quoted(cell: re.Match[str]) -> str:
            text = cell[1] if cell[2] is None else re.sub(r'["\\]?"', '""', cell[2])
            return cell[0] if text is None else f'"{text}"'

        cell = rf"(?<![^,])(?:{_QUOTED}|{fault})(?![^,])".replace(",", re.escape(self.delimiter))
        with suppress(csv.Error):
            return next(self._reader([re.sub(cell, quoted, line.rstrip("\r\n"))]))
        return None

    def _fault(self, cells: list[str] | None) -> str:
        width = len(self.grid.header.cells)
        if cells is None:
            fault = "has a quote that is not closed, or text after a closing one"
            remedy = 'Put the whole cell in quotes, and write a quote inside it as "".'
        else:
            fault = (
                f"has {len(cells):,} cell{'s' * (len(cells) > 1)} where the header has {width:,}"
            )
            remedy = (
                f"Put a cell that contains {self.delimiter!r} in double quotes."
                if len(cells) > width
                else "Add the missing cells, even if they are empty, or remove the line."
            )
        if not self.request.is_typed:
            remedy += (
                "\nFor the input, --bad-rows carry (`input.bad_rows` in the configuration) passes "
                "such lines to the output unlinked."
            )
        return f"{fault}: {self._taken[0].rstrip()[:80]!r}\n{remedy}"
