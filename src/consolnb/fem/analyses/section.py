"""The plane through a site that is meshed: its loads, its extent, and its drains."""

import math
from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array, Range
from consolnb.drains import Drains
from consolnb.loads.base import Load, PlacedLoad, placed_parts
from consolnb.loads.fill import Fill
from consolnb.loads.shapes import (
    Circle,
    Embankment,
    Strip,
    Uniform,
    edges,
    is_cut,
)

_SIDE_ROOM = 5  # depths of ground beyond the loads
_MOST_WALLS = 6  # of drains, on one side of the axis


@dataclass(frozen=True)
class Section:
    left: float
    right: float
    axisymmetric: bool
    loads: list[PlacedLoad]
    walls: Array  # the x of each line of drains
    wall_spacing: float

    @property
    def kind(self) -> str:
        return "axisymmetry" if self.axisymmetric else "plane strain"

    @property
    def skin(self) -> float:
        """The width of the tight zone on each side of a wall."""
        return self.wall_spacing / 50

    @property
    def edges(self) -> list[float]:
        found = (x for load in self.loads for x in edges(load))
        return [x for x in found if self.left <= x <= self.right]

    def view(self, depth: float) -> tuple[float, float]:
        """The x that are worth drawing, in ground of this depth."""
        reach = max(map(abs, self.edges), default=math.inf)
        shown = min(reach + min(1.5 * depth, 3 * reach), self.right)
        return max(self.left, -shown), shown

    @property
    def treated(self) -> tuple[float, float]:
        """The x between which the drains serve."""
        if not self.walls.size:
            return math.inf, -math.inf
        half = self.wall_spacing / 2
        return self.walls[0] - half, self.walls[-1] + half


def section(
    applied: Load, drains: Drains | None, half_width: float | None, depth: float
) -> Section:
    loads = placed_parts(applied)
    _refuse_other_shapes(loads)
    axisymmetric = any(isinstance(load, Circle) for load in loads)
    reach = np.array([x for load in loads for x in edges(load)])
    furthest = float(np.abs(reach).max(initial=0))
    spacing = drains.spacing if drains else 0.0
    if half_width is None:
        beyond = furthest + _SIDE_ROOM * depth
        half_width = beyond if reach.size else spacing / 2 or depth
    half_width = Range("m", above=0).number("half_width", half_width)
    if half_width < furthest:
        raise ValueError(
            f"half_width must be at least {furthest:g} m, to hold the load; got "
            f"{half_width:g}. For a load with no edge, use Uniform."
        )
    left = 0.0 if all(map(_is_symmetric, loads)) else -half_width
    walls = np.zeros(0)
    if spacing and reach.size:
        if not all(map(edges, loads)):
            raise ValueError(
                "Drains stand under the load, so its width must be plain. Replace the "
                "Uniform load or wide Fill with one that has edges, or use it alone."
            )
        walls, spacing = _walls(max(reach.min(), left), reach.max(), spacing)
    elif spacing:
        # Under a wide load every cell is alike, so the side of the mesh is a drain.
        number = min(math.ceil(half_width / spacing - 0.5 - 1e-9), _MOST_WALLS) + 1
        spacing = half_width / (number - 0.5)
        walls = np.linspace(half_width, spacing / 2, number)[::-1]
    return Section(left, half_width, axisymmetric, loads, walls, spacing)


def _is_symmetric(load: PlacedLoad) -> bool:
    """About x = 0."""
    if not isinstance(load, Fill):
        return not (load.x and edges(load))
    x, heights = load._corners
    return np.allclose(x, -x[::-1], 0, 1e-9) and np.allclose(heights, heights[::-1])


def _walls(low: float, high: float, spacing: float) -> tuple[Array, float]:
    """Walls that serve from `low` to `high`, clear of x = 0, and their spacing."""
    most = min(math.ceil((high - low) / spacing), _MOST_WALLS * (2 if low else 1))
    numbers = np.arange(most, most // 2, -1)
    spacings = (high - low) / numbers
    shifts = (np.round(low / spacings) * spacings - low) * (low < 0 < high)
    best = np.abs(shifts).round(6).argmin()
    middles = spacings[best] * (np.arange(numbers[best]) + 0.5)
    return low + shifts[best] + middles, float(spacings[best])


def _refuse_other_shapes(loads: list[PlacedLoad]) -> None:
    circles = [load for load in loads if isinstance(load, Circle)]
    for load in loads:
        name = type(load).__name__
        if not isinstance(load, Uniform | Strip | Embankment | Circle | Fill):
            raise ValueError(
                f"A {name} does not fit a mesh in two dimensions. Use a Strip for a "
                "long load, or a Circle of the same area for a compact one."
            )
        if is_cut(load):
            raise ValueError(
                "A cut is not dug out of the mesh. Use consolidate for it."
            )
        centred = load in circles and not (load.x or load.y)
        if circles and not (centred or not edges(load)):
            raise ValueError(
                "With a Circle the mesh is axisymmetric, so every load must be a "
                f"Circle centred on the origin, or Uniform; got a {name} at x = "
                f"{load.x:g}, y = {load.y:g}."
            )
