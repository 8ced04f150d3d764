"""The shapes of load. Downwards is positive; a cut is a negative load at its floor.

Each is centred on the origin at the surface, unless placed with the keywords `x`,
`y` and `depth` (m). Long loads run along y.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from consolnb._checks import Array, Range, check_fields
from consolnb.loads import boussinesq
from consolnb.loads.base import Measure, PlacedLoad
from consolnb.loads.boussinesq import Influence
from consolnb.loads.fill import Fill

_SIZE = Range("m", above=0, usual=(0, 1000), hint="Give it in m.")


def _per_spread_width(z: Array, offset: Array, width: float) -> Array:
    """One over the width reached by the 2:1 rule; zero outside it."""
    return np.where(np.abs(offset) <= (width + z) / 2, 1 / (width + z), 0)


class Shape(PlacedLoad):
    """A load whose stresses have one closed form."""

    def _share(self, measure: Measure, z: Array, x: Array, y: Array) -> Array:
        if measure == "2:1":
            return self._spread(z, x, y)
        return np.asarray(getattr(self._influence(z, x, y), measure))

    @abstractmethod
    def _influence(self, z: Array, x: Array, y: Array) -> Influence: ...

    @abstractmethod
    def _spread(self, z: Array, x: Array, y: Array) -> Array: ...


@dataclass(frozen=True)
class Pressure(Shape):
    q: float

    def __post_init__(self) -> None:
        super().__post_init__()
        pressure = Range("kPa", usual=(-1e4, 1e4), hint="Give it in kPa.")
        check_fields(self, type(self).__name__, q=pressure)

    @property
    def _magnitude(self) -> float:
        return self.q

    def _scaled(self, share: float) -> Self:
        return replace(self, q=share * self.q)


@dataclass(frozen=True)
class Force(Shape):
    force: float

    def __post_init__(self) -> None:
        super().__post_init__()
        check_fields(self, type(self).__name__, force=Range())

    @property
    def _magnitude(self) -> float:
        return self.force

    def _scaled(self, share: float) -> Self:
        return replace(self, force=share * self.force)


@dataclass(frozen=True)
class Uniform(Pressure):
    """A pressure `q` (kPa) over an area much wider than the soil is deep."""

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return Influence(np.ones_like(z), np.ones_like(z))

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        return np.ones_like(z)


@dataclass(frozen=True)
class Strip(Pressure):
    """A pressure `q` (kPa) on a long strip of full `width` (m)."""

    width: float

    def __post_init__(self) -> None:
        super().__post_init__()
        check_fields(self, "Strip", width=_SIZE)

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.strip(z, x, self.width)

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        return self.width * _per_spread_width(z, x, self.width)


@dataclass(frozen=True)
class Embankment(Pressure):
    """A long symmetric fill that presses with `q` (kPa) under its crest.

    `crest_width` is the full width of the top and `slope_width` the horizontal
    extent of one side, both in m.
    """

    crest_width: float
    slope_width: float

    def __post_init__(self) -> None:
        super().__post_init__()
        width = replace(_SIZE, above=None, at_least=0)
        check_fields(self, "Embankment", crest_width=width, slope_width=width)
        if self.crest_width == self.slope_width == 0:
            raise ValueError(
                "Embankment: crest_width or slope_width must be greater than 0; "
                "both are 0."
            )

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.embankment(z, x, self.crest_width, self.slope_width)

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        width = self.crest_width + self.slope_width
        return width * _per_spread_width(z, x, width)


@dataclass(frozen=True)
class Rectangle(Pressure):
    """A pressure `q` (kPa) on a rectangle, `width` along x by `length` along y (m)."""

    width: float
    length: float

    def __post_init__(self) -> None:
        super().__post_init__()
        check_fields(self, "Rectangle", width=_SIZE, length=Range("m", above=0))

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.rectangle(z, x, y, self.width, self.length)

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        across = self.width * _per_spread_width(z, x, self.width)
        return across * self.length * _per_spread_width(z, y, self.length)


@dataclass(frozen=True)
class Circle(Pressure):
    """A pressure `q` (kPa) on a circle of `radius` (m)."""

    radius: float

    def __post_init__(self) -> None:
        super().__post_init__()
        check_fields(self, "Circle", radius=_SIZE)

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.circle(z, np.hypot(x, y), self.radius)

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        diameter = 2 * self.radius
        return (diameter * _per_spread_width(z, np.hypot(x, y), diameter)) ** 2


@dataclass(frozen=True)
class PointLoad(Force):
    """A vertical `force` (kN) at one point."""

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.point(z, np.hypot(x, y))

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        return _per_spread_width(z, x, 0) * _per_spread_width(z, y, 0)


@dataclass(frozen=True)
class LineLoad(Force):
    """A vertical `force` per metre (kN/m) on a long line."""

    def _influence(self, z: Array, x: Array, y: Array) -> Influence:
        return boussinesq.line(z, x)

    def _spread(self, z: Array, x: Array, y: Array) -> Array:
        return _per_spread_width(z, x, 0)


def is_cut(load: PlacedLoad) -> bool:
    """A negative pressure below the surface stands for soil dug down to that level."""
    return isinstance(load, Pressure) and load.q < 0 < load.depth


def half_widths(load: PlacedLoad) -> tuple[float, float] | None:
    """Half the width of a load's top and of its base; None if it has no edge."""
    if isinstance(load, Embankment):
        return load.crest_width / 2, load.crest_width / 2 + load.slope_width
    if isinstance(load, Strip | Rectangle):
        return load.width / 2, load.width / 2
    if isinstance(load, Circle):
        return load.radius, load.radius
    return (0, 0) if isinstance(load, Force) else None


def edges(load: PlacedLoad) -> list[float]:
    """The x at which a load's pressure jumps or bends."""
    if isinstance(load, Fill):
        return sorted(set(load._corners[0].tolist()))
    halves = set(half_widths(load) or ())
    return [load.x + side * half for half in halves for side in (-1, 1)]


def least_width(load: PlacedLoad) -> float:
    """The width of a load at half its height, across its narrower way."""
    if isinstance(load, Fill):
        return load.volume / (load._height or 1)
    width = sum(half_widths(load) or [math.inf])
    return min(width, load.length) if isinstance(load, Rectangle) else width
