"""Rows of cells that remember their place in a file, and how text splits into them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import TypeAlias

# Only a workbook holds floats: in text, what a number means is settled later.
Cell: TypeAlias = str | float
Row: TypeAlias = tuple[Cell, ...]

_DELIMITERS = "\t;|,"
_DECLARED = re.compile(r'"?sep=(.)"?[ \t]*(?=[\r\n])', re.IGNORECASE)
_VALUE = re.compile(r"[-+−(']?\s?[.,]?\d[\d\s.,:/'’+\-−eE]{0,40}[^\s\d,;|]{0,9}")
_WORDS = re.compile(r"[^\s(\[]+(?: ?[(\[][^)\]]{0,30}[)\]])?|\S+")
_INVISIBLE = " \t\r\n\xa0\u202f\u200b\ufeff"
_END = "\0"


@dataclass
class Sheet:
    """The rows that are not empty, and the line on which each begins."""

    place: str  # the file, and in a workbook the sheet
    title: str = ""
    delimiter: str = ""
    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, line: int, cells: Iterable[Cell]) -> None:
        row = [c.strip(_INVISIBLE) if isinstance(c, str) else c for c in cells]
        while row and row[-1] == "":
            row.pop()
        if row:
            self.rows.append(tuple(row))
            self.lines.append(line)

    def numbered(self, first: int = 0) -> Iterator[tuple[Row, int]]:
        """Each row with its line, from the row of index `first`."""
        return zip(self.rows[first:], self.lines[first:], strict=True)

    def refusal(self, line: int, cause: str) -> ValueError:
        return ValueError(f"{self.place}, line {line}: {cause}")


def cell(row: Row, index: int) -> Cell:
    return row[index] if index < len(row) else ""


def as_text(value: Cell) -> str:
    return value if isinstance(value, str) else f"{value:.12g}"


def shown(value: Cell) -> str:
    """A cell for a message: quoted, and cut short."""
    if not isinstance(value, str):
        return f"{value:g}"
    return repr(value if len(value) <= 40 else value[:39] + "…")


def split_text(name: str, text: str) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text)
    sheet = Sheet(name, delimiter=delimiter)
    line = 0
    try:
        for line, cells in _records(text, delimiter):
            if cells == [_END]:
                return sheet
            sheet.add(line, cells)
    except csv.Error:
        line += 1
    raise sheet.refusal(line, "a quotation mark opens here and is never closed.")


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # An open quotation mark would swallow the rest in silence, and _END with it.
    lines = chain(io.StringIO(text, newline=None), [_END])
    if delimiter == " ":
        yield from enumerate(map(_WORDS.findall, lines), start=1)
        return
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    last = 0
    for cells in reader:
        yield last + 1, cells
        last = reader.line_num


def _delimiter(text: str) -> str:
    """The one that leaves the most cells that look like values."""
    lines = (line[:2000] for line in io.StringIO(text, newline=None) if line.strip())
    sample = list(islice(lines, 300))

    def values(rows: Iterable[list[str]]) -> int:
        cells = (c.strip() for row in rows if len(row) > 1 for c in row)
        return sum(bool(_VALUE.fullmatch(c)) for c in cells)

    scores = {
        delimiter: values(
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            for line in sample
        )
        for delimiter in _DELIMITERS
    }
    best = max(scores, key=scores.__getitem__)
    if scores[best] == 0:
        return " " if values(map(str.split, sample)) else ","
    # Decimal commas also cut a line into values, so a rarer mark on most lines wins.
    for rarer in _DELIMITERS[:-1]:
        if best == "," and scores[rarer] >= 0.5 * scores[best]:
            return rarer
    return best
