"""Columns of numbers or text, laid out for reading."""

import math
from collections.abc import Iterable, Mapping
from html import escape
from itertools import chain, repeat
from os import PathLike
from pathlib import Path
from typing import TypeGuard

import numpy as np

from consolnb._checks import count
from consolnb._display import significant
from consolnb.files.export import write_csv

# The classes keep MathJax from reading dollar signs in a user's text as mathematics.
_OPENING = (
    '<div class="cn-table tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
)


class Shown(float):
    """A number that brings its own text for the page, and exports in full."""

    text: str

    def __new__(cls, value: float, text: str) -> "Shown":
        number = super().__new__(cls, value)
        number.text = text
        return number

    def __getnewargs__(self) -> tuple[float, str]:  # type: ignore[override]
        return float(self), self.text

    def __str__(self) -> str:
        return self.text


def rounded(value: float | None, figures: int = 3) -> Shown | None:
    """For a column whose rows differ in size: so many significant figures each."""
    if value is None:
        return None
    return Shown(value, significant(value, figures))


class Table:
    """A table from a mapping of headings to columns of equal length.

    Each column of numbers gets the decimals that give its largest entry `digits`
    significant figures, or a few more where small entries need them. Text is shown as
    it is, never as HTML or mathematics, and None is left blank. A table longer than
    `most_rows` shows that many, evenly spread, but exports them all.
    """

    def __init__(
        self,
        columns: Mapping[str, Iterable[object]],
        *,
        digits: int = 3,
        notes: Iterable[str] = (),
        most_rows: int | None = None,
    ) -> None:
        self._columns = {str(name): list(column) for name, column in columns.items()}
        lengths = {name: len(column) for name, column in self._columns.items()}
        if len(set(lengths.values())) != 1:
            raise ValueError(f"Table needs columns of one length; got {lengths}.")
        self._notes = (notes,) if isinstance(notes, str) else tuple(notes)
        size = listed = max(lengths.values())
        if most_rows is not None:
            listed = min(size, count("most_rows", most_rows, 10**9))
        picked = np.linspace(0, size - 1, listed).round().astype(int)
        cells = (
            _format([c[i] for i in picked], digits) for c in self._columns.values()
        )
        self._rows = [tuple(self._columns), *zip(*cells, strict=True)]
        cut = [f"{listed} of {size} rows are listed."] if listed < size else []
        self._footer = (*cut, *self._notes)

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Save every row, unrounded, as UTF-8 with commas and decimal points.

        The notes go in a last column. Text that a spreadsheet would run as a formula
        gets a leading apostrophe. An existing file is kept unless `overwrite` is True.
        """
        rows = [tuple(self._columns), *zip(*self._columns.values(), strict=True)]
        if self._notes:
            notes = chain(["Notes", " ".join(self._notes)], repeat(""))
            rows = [(*row, note) for row, note in zip(rows, notes, strict=False)]
        return write_csv(path, rows, overwrite)

    def to_dict(self) -> dict[str, list[object]]:
        """Every row, unrounded, by heading. The headings give the units."""
        return {
            name: [
                float(c) if isinstance(c, float | np.floating) else c for c in column
            ]
            for name, column in self._columns.items()
        }

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in self._rows
        ]
        return "\n".join([*lines, *self._footer])

    def _repr_html_(self) -> str:
        head, *body = self._rows
        headings = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in head)
        rows = "".join(
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>"
            for row in body
        )
        notes = "".join(
            f"<p><small>{escape(note)}</small></p>" for note in self._footer
        )
        return (
            f"{_OPENING}<table><thead><tr>{headings}</tr></thead>"
            f"<tbody>{rows}</tbody></table>{notes}</div>"
        )


def quantities(rows: Mapping[str, float | None], notes: Iterable[str] = ()) -> Table:
    """A table of named numbers."""
    return Table({"Quantity": rows, "Value": map(rounded, rows.values())}, notes=notes)


def _is_fractional(cell: object) -> TypeGuard[float]:
    return isinstance(cell, float | np.floating) and not isinstance(cell, Shown)


def _format(column: list[object], digits: int) -> list[str]:
    sizes = [abs(float(c)) for c in column if _is_fractional(c)]
    powers = [math.floor(math.log10(s)) for s in sizes if 0 < s < math.inf] or [0]
    magnitude = max(powers)
    decimals = max(
        digits - 1 - magnitude, digits - 2 - max(min(powers), magnitude - 3), 0
    )

    while decimals and all(round(s, decimals - 1) == s for s in sizes):
        decimals -= 1

    def text(cell: object) -> str:
        if not _is_fractional(cell):
            return "" if cell is None else str(cell)
        if magnitude < -4 or min(powers) < magnitude - 4:
            return f"{cell:.{digits - 1}e}"
        return f"{cell:z.{decimals}f}"

    return [text(cell) for cell in column]
