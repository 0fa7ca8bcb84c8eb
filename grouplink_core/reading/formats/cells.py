"""Cutting delimited text into cells as DuckDB does, and seeing what a faulty line meant."""

import csv
import re
from contextlib import suppress

_INSIDE = r'[^"]*+'


class Cutter:
    """Each method takes text with no line end, and gives None where it does not apply."""

    def __init__(self, delimiter: str, *, is_spaced: bool) -> None:
        self.delimiter = delimiter
        self._is_spaced = is_spaced
        sign = re.escape(delimiter)
        # One space before an opening quote, and any after a closing one, are no part of the cell.
        before, after = ("", "") if delimiter == " " else (" *+" if is_spaced else " ?", " *")
        skipped = before * is_spaced
        end = rf"(?:({sign})|\Z)"
        quoted = rf'{before}"({_INSIDE}(?:"{after}"{_INSIDE})*+)"{after}'
        plain, any_text = rf'(?!{before}"){skipped}([^{sign}]*+)', rf"{skipped}([^{sign}]*+)"
        self._cell = re.compile(f"(?:{quoted}|{plain}){end}")
        self._open = re.compile(rf'{before}"{_INSIDE}(?:"{after}"{_INSIDE})*+\Z')
        self._quotes_as_text = re.compile(f"(?:{quoted}|{any_text}){end}")
        self._quotes_in_quotes = re.compile(rf'(?:{before}"(.*?)"{after}|{plain}){end}')

    def cut(self, text: str) -> list[str] | None:
        """The cells of well-formed text."""
        if not self._is_spaced:
            if '"' not in text:
                return text.split(self.delimiter)
            if f'{self.delimiter} "' not in text and not text.startswith(' "'):
                with suppress(csv.Error):  # the same cells, several times as fast
                    return next(csv.reader([text], delimiter=self.delimiter, strict=True))
        cells, stop = self._scan(text, self._cell)
        return cells if stop is None else None

    def is_open(self, text: str) -> bool:
        """Whether it is well-formed but ends inside quotes, so that the next line may go on."""
        _, stop = self._scan(text, self._cell)
        return stop is not None and bool(self._open.match(text, stop))

    def despite_quotes(self, text: str, width: int) -> list[str] | None:
        """Take a stray quote for text, inside a quoted cell or at the start of a bare one."""
        readings = [
            cells
            for pattern in (self._quotes_in_quotes, self._quotes_as_text)
            for cells, stop in [self._scan(text, pattern)]
            if stop is None and len(cells) == width
        ]
        bare = [[re.sub(r'[\\"]', "", cell).strip() for cell in cells] for cells in readings]
        if not readings or bare[0] != bare[-1]:
            return None
        # `"Smith, Jo` is half of one cell, and not two.
        pairs = zip(readings[0], readings[0][1:], strict=False)
        return None if any(a[:1] == '"' and b[:1] == " " for a, b in pairs) else readings[0]

    def despite_commas(self, cells: list[str], width: int) -> list[str] | None:
        """A delimiter with a space after it is punctuation, if that makes the count right."""
        joined = cells[:1]
        for cell in cells[1:]:
            if cell.startswith(" ") and cell.strip() and joined[-1].strip():
                joined[-1] += self.delimiter + cell
            else:
                joined.append(cell)
        return joined if len(joined) == width and self.delimiter in ",;" else None

    def _scan(self, text: str, cell: re.Pattern[str]) -> tuple[list[str], int | None]:
        """The cells, and the place at which they stop making sense, if they do."""
        escape = r'[\\"](")' if cell is self._quotes_in_quotes else '"("?)'
        cells: list[str] = []
        place = 0
        while found := cell.match(text, place):
            quoted, bare, delimiter = found.groups()
            cells.append(bare if quoted is None else re.sub(escape, r"\1", quoted))
            if delimiter is None:
                return cells, None
            place = found.end()
        return cells, place
