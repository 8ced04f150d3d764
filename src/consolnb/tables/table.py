"""Columns of numbers or text, laid out for reading."""

import math
from collections.abc import Iterable, Mapping
from html import escape
from typing import TypeGuard

import numpy as np

# The classes keep MathJax from reading dollar signs in a user's text as mathematics.
_OPENING = (
    '<div class="cn-table tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
)


class Table:
    """A table from a mapping of headings to columns of equal length.

    Each column of numbers gets the decimals that give its largest entry `digits`
    significant figures, or a few more where small entries need them. Text is shown as
    it is, never as HTML or mathematics.
    """

    def __init__(
        self,
        columns: Mapping[str, Iterable[object]],
        *,
        digits: int = 3,
        notes: Iterable[str] = (),
    ) -> None:
        cells = {str(name): _format(list(c), digits) for name, c in columns.items()}
        lengths = {name: len(column) for name, column in cells.items()}
        if len(set(lengths.values())) != 1:
            raise ValueError(f"Table needs columns of one length; got {lengths}.")
        self._rows = [tuple(cells), *zip(*cells.values(), strict=True)]
        self._notes = (notes,) if isinstance(notes, str) else tuple(notes)

    def __repr__(self) -> str:
        widths = [max(map(len, column)) for column in zip(*self._rows, strict=True)]
        lines = [
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in self._rows
        ]
        return "\n".join([*lines, *self._notes])

    def _repr_html_(self) -> str:
        head, *body = self._rows
        headings = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in head)
        rows = "".join(
            "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>"
            for row in body
        )
        notes = "".join(f"<p><small>{escape(note)}</small></p>" for note in self._notes)
        return (
            f"{_OPENING}<table><thead><tr>{headings}</tr></thead>"
            f"<tbody>{rows}</tbody></table>{notes}</div>"
        )


def _is_fractional(cell: object) -> TypeGuard[float]:
    return isinstance(cell, float | np.floating)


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
            return str(cell)
        if magnitude < -4 or min(powers) < magnitude - 4:
            return f"{cell:.{digits - 1}e}"
        return f"{cell:z.{decimals}f}"

    return [text(cell) for cell in column]
