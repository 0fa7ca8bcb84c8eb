"""Rows of cells as people lay them out, in a text file or a sheet: taking the records from them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import pyarrow as pa

from grouplink_core.columns.first_row import is_total, is_units
from grouplink_core.columns.headers import distinct
from grouplink_core.errors import GrouplinkError
from grouplink_core.reading.formats.header_row import BLANK, Header, Row, filled
from grouplink_core.reading.formats.table import Batches, Loaded, named, text_column
from grouplink_core.text.formulas import unguard

UNREAD = "unread_line"
"""The column that holds the text of a line that is carried along."""
_KEPT = "It is kept in the output."
_BATCH_CELLS = 40_000
_CLOSING_ROWS = 3
"""A source or a footnote may follow the total."""


@dataclass
class Grid:
    origin: str
    unit: str
    """What `Row` counts: line or row."""
    header: Header
    notes: list[str]
    rows: Iterable[Row] = ()
    """Those below the header, each as long as it. Reading them fills the next two."""
    originals: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    """What a changed cell held, by its column's place and its row's number."""
    unread: dict[int, str] = field(default_factory=dict)
    """The text of each line that is carried along. Its row is empty."""

    @property
    def headers(self) -> list[str]:
        is_headed = not self.header.is_record
        return [unguard(cell.strip(BLANK)) * is_headed for cell in self.header.cells]

    def filled_rows(self) -> Iterator[Row]:
        """All but the empty rows, and the header where it comes again."""
        headers = [header.lower() for header in self.headers]
        forms = (str, str.lower, str.upper, str.title)
        suspects = {form(cell) for cell in filled(self.headers) for form in forms}
        suspects.update(filled(self.header.cells) if suspects else ())
        for number, cells in self.rows:
            if not suspects.isdisjoint(cells[:3]) and self._is_header(number, cells, headers):
                continue
            if cells[0].strip(BLANK) or filled(cells) or number in self.unread:
                yield number, cells

    def _is_header(self, number: int, cells: list[str], headers: list[str]) -> bool:
        """In a single column, a shop may be called "Name"."""
        words = [cell.strip(BLANK + '"').lower() for cell in cells]
        shared = set(filled(words)) & set(headers)
        if len(shared) <= max(1, len(filled(words)) / 2):
            return False
        if words != headers[: len(words)]:
            raise GrouplinkError(
                f"{self.origin}, {self.unit} {number:,} is a second header, with other columns or "
                "another order than the first. Save each export as a file, and name them all."
            )
        return True

    def batches(self, file: Loaded) -> Batches:
        names = named(self.origin, self.headers)
        numbers: list[int] = []
        cells: list[str] = []
        for number, row in self.filled_rows():
            if not numbers and not file.headers and is_units(row):
                self.notes.append(
                    f"{self.unit.title()} {number} looks like a row of units. {_KEPT}"
                )
            if len(cells) >= _BATCH_CELLS:
                yield self._batch(file, names, numbers, cells)
                numbers, cells = [], []
            numbers.append(number)
            cells += row
        yield self._batch(file, names, numbers, cells)
        file.notes += self.notes
        # It is kept, since a chain of filling stations is called Total.
        for back in range(1, min(_CLOSING_ROWS, len(numbers) - 1) + 1):
            if is_total(cells[-back * len(names) :][: len(names)]):
                where = f"{self.unit.title()} {numbers[-back]:,}"
                file.notes.append(f"{where} looks like a total. {_KEPT}")

    def _batch(
        self, file: Loaded, names: dict[str, str], numbers: list[int], cells: list[str]
    ) -> pa.Table:
        """A column with no header is left out until it has a value."""
        columns = {}
        for place, (stored, header) in enumerate(zip(names, self.headers, strict=True)):
            column = text_column(cells[place :: len(names)])
            is_kept = header or self.header.is_record or stored in file.headers
            if is_kept or filled(cells[place :: len(names)]):
                file.headers[stored], columns[stored] = names[stored], column
        for place, before in self.originals.items():
            file.originals[f"o{place}"] = names[f"c{place}"]
            columns[f"o{place}"] = pa.array([before.pop(n, None) for n in numbers], pa.string())
        if self.unread:
            file.headers[UNREAD] = distinct([UNREAD], names.values())[0]
            file.containers.add(UNREAD)  # so that it is never given a meaning
            columns[UNREAD] = text_column([self.unread.get(number) for number in numbers])
        return pa.table(columns)
