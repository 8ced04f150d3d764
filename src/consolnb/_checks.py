"""Input checks: errors for what is impossible, warnings for likely unit slips."""

import inspect
import math
import reprlib
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
# A float for scalar arguments, an array otherwise.
Values: TypeAlias = Any


@dataclass(frozen=True)
class Range:
    """The values that a quantity may take, and those that it usually does."""

    unit: str = ""
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    infinite: bool = False
    usual: tuple[float, float] = (-math.inf, math.inf)
    hint: str = ""

    def array(self, name: str, value: object) -> Array:
        """Return the value as a new array of floats, or raise a ValueError."""
        try:
            given = np.asarray(value)
        except ValueError:
            given = np.asarray(None)
        if given.dtype.kind not in "iuf":
            raise ValueError(f"{name} must be a number; got {reprlib.repr(value)}.")
        values = given.astype(float)
        allowed = ~np.isnan(values) if self.infinite else np.isfinite(values)
        for _, limit, compare in self._limits:
            allowed &= compare(values, limit)
        if not allowed.all():
            wanted = [] if self.infinite else ["finite"]
            wanted += [
                f"{words} {self._with_unit(at)}" for words, at, _ in self._limits
            ]
            raise ValueError(
                f"{name} must be {' and '.join(wanted) or 'a number'}; "
                f"got {values[~allowed][0]:.12g}. {self.hint}".rstrip()
            )
        return values

    @cached_property
    def _limits(self) -> list[tuple[str, float, np.ufunc]]:
        every = (
            ("greater than", self.above, np.greater),
            ("at least", self.at_least, np.greater_equal),
            ("less than", self.below, np.less),
            ("at most", self.at_most, np.less_equal),
        )
        return [(words, at, compare) for words, at, compare in every if at is not None]

    def number(self, name: str, value: object) -> float:
        """Return the value as one float; warn if it is legal but unusual."""
        values = self.array(name, value)
        if values.ndim:
            raise ValueError(f"{name} must be one number; got {reprlib.repr(value)}.")
        number = float(values)
        if not self.usual[0] <= number <= self.usual[1]:
            size = "small" if abs(number) < self.usual[0] else "large"
            warn(f"{name} = {self._with_unit(number)} is unusually {size}. {self.hint}")
        return number

    def _with_unit(self, value: float) -> str:
        return f"{value:g} {self.unit}".rstrip()


# m. Lengths closer than this differ only by rounding.
LENGTH_NOISE = 1e-9

COORDINATE = Range("m")
DEPTH = Range("m", at_least=0, hint="Depth is measured downwards from the surface.")
FINENESS = Range(at_least=0.25, at_most=8)
WATER_WEIGHT = Range("kN/m³", above=0, usual=(9, 13), hint="Water weighs 9.81 kN/m³.")


def check_fields(instance: object, owner: str, **ranges: Range) -> None:
    """Check fields of a frozen dataclass and store them as floats.

    A field whose default is None may be None.
    """
    for name, allowed in ranges.items():
        value = getattr(instance, name)
        if value is None and getattr(type(instance), name, 0) is None:
            continue
        object.__setattr__(instance, name, allowed.number(f"{owner}: {name}", value))


def at_most_one(instance: object, owner: str, *names: str) -> None:
    given = [name for name in names if getattr(instance, name) is not None]
    if len(given) > 1:
        values = " and ".join(f"{n} = {getattr(instance, n):g}" for n in given)
        raise ValueError(
            f"{owner}: give at most one of {', '.join(names)}; got {values}."
        )


def check_kind(name: str, value: object, wanted: str, *kinds: type) -> None:
    if not isinstance(value, kinds):
        raise ValueError(f"{name} must be {wanted}; got {reprlib.repr(value)}.")


def check_flag(name: str, value: object) -> None:
    check_kind(name, value, "True or False", bool, np.bool_)


def count(name: str, value: object, most: int) -> int:
    if isinstance(value, int | np.integer) and value is not True and 1 <= value <= most:
        return int(value)
    raise ValueError(f"{name} must be a whole number from 1 to {most}; got {value!r}.")


def span(name: str, value: object, unit: str) -> tuple[float, float]:
    """Check a pair of limits, and widen it by the rounding of a unit conversion."""
    ends = Range(unit, at_least=0, infinite=True).array(name, value)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise ValueError(
            f"{name} must be a lower and a higher limit in {unit}; got {value!r}."
        )
    return float(ends[0]) * (1 - 1e-6), float(ends[1]) * (1 + 1e-6)


def series(owner: str, **columns: Array) -> None:
    """Check that arrays are lists of one length, and make them read-only."""
    shapes = {name: values.shape for name, values in columns.items()}
    first = next(iter(shapes.values()))
    if len(first) != 1 or first[0] < 2 or len(set(shapes.values())) > 1:
        raise ValueError(
            f"{owner}: {' and '.join(shapes)} must be lists of one length, with two "
            f"or more values; got shapes {' and '.join(map(str, shapes.values()))}."
        )
    for values in columns.values():
        values.flags.writeable = False


def broadcast(**arrays: Array) -> tuple[Array, ...]:
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise ValueError(f"The shapes do not broadcast together: {shapes}.") from None


def plain(values: Array) -> Values:
    """Unwrap an array without dimensions, so that a number in gives a number out."""
    return float(values) if np.ndim(values) == 0 else values


def some(items: Sequence[object], most: int = 6) -> str:
    """The first few items of a list, for a message."""
    rest = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + rest


def depth_range(top: float, bottom: float) -> str:
    """Approximate depths (m) for a message, which may round to the same one."""
    upper, lower = (f"{round(depth, 1):zg}" for depth in (top, bottom))
    if upper == lower:
        return f"at about {round((top + bottom) / 2, 2):zg} m"
    return f"between about {upper} and {lower} m"


def warn(message: str) -> None:
    """Warn, pointing at the caller's line rather than at the package's."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("consolnb."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message.rstrip(), UserWarning, stacklevel=level)


def warn_each(messages: Iterable[str]) -> tuple[str, ...]:
    """Warn of each, and return them for a result's notes."""
    found = tuple(messages)
    for message in found:
        warn(message)
    return found
