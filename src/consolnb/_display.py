"""Lets a result show as a table without importing the floor that lays tables out."""

import os
from functools import singledispatch
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import Any, Protocol

import numpy as np

from consolnb.units import day, minute, year


def is_static() -> bool:
    """Whether the book is being built, so that no widget or progress bar may show."""
    return bool(os.environ.get("CONSOLNB_STATIC"))


def significant(value: float, figures: int = 3) -> str:
    """So many significant figures, as 1230 rather than 1.23e+03."""
    return f"{float(f'{value:.{figures}g}'):z.{max(figures, 6)}g}"


def time_unit(longest: float) -> tuple[str, float]:
    """The name and size of the unit in which to show times up to `longest` s."""
    if longest > 4 * year:
        return "years", year
    return ("days", day) if longest > 5 * day else ("min", minute)


class Rendered(Protocol):
    def _repr_html_(self) -> str: ...

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path: ...

    def to_dict(self) -> dict[str, list[object]]: ...


@singledispatch
def as_table(result: object) -> Rendered:
    """Lay out a result. `consolnb.tables` registers one layout per kind of result."""
    raise TypeError(f"No table is registered for {type(result).__name__}.")


class ShownAsTable:
    def _repr_html_(self) -> str:
        return as_table(self)._repr_html_()

    def __repr__(self) -> str:
        return repr(as_table(self))

    def to_csv(self, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
        """Save the table that this result shows. See `Table.to_csv`."""
        return as_table(self).to_csv(path, overwrite=overwrite)

    def to_dict(self) -> dict[str, list[object]]:
        """The columns of that table, as `pandas.DataFrame` takes them."""
        return as_table(self).to_dict()

    # Pickling refuses a read-only mapping, and makes a read-only array writable.
    def __getstate__(self) -> tuple[dict[str, Any], list[str]]:
        state = dict(vars(self))
        locked = [
            name
            for name, value in state.items()
            if isinstance(value, MappingProxyType)
            or (isinstance(value, np.ndarray) and not value.flags.writeable)
        ]
        return state | {name: state[name].copy() for name in locked}, locked

    def __setstate__(self, saved: tuple[dict[str, Any], list[str]]) -> None:
        state, locked = saved
        for name in locked:
            if isinstance(state[name], dict):
                state[name] = MappingProxyType(state[name])
            else:
                state[name].flags.writeable = False
        vars(self).update(state)
