"""All the methods side by side, and the spacing that meets a limit."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import scipy

from consolnb._checks import Range
from consolnb._display import ShownAsTable
from consolnb.columns.elastic import by_cell, by_mean, by_springs
from consolnb.columns.result import LEAST_RATIO, Improvement
from consolnb.columns.slices import Ground, sliced, total
from consolnb.columns.vibro import by_priebe
from consolnb.ground.column_grid import Grid
from consolnb.ground.law import STRESS_NOISE
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load
from consolnb.units import mm

_METHODS: dict[str, Callable[[Ground], Improvement]] = {
    "Priebe": by_priebe,
    "Balaam–Booker, yielding": partial(by_cell, plastic=True),
    "Balaam–Booker, elastic": partial(by_cell, plastic=False),
    "homogenised": by_mean,
    "springs": by_springs,
}
_LIMIT = Range("m", above=0, usual=(0, 2), hint="Give it in m: 50 * mm.")
_ON_COLUMN = Range("kPa", above=0, infinite=True)
_ON_SOIL = Range("kPa", at_least=0, infinite=True)


class Comparison(ShownAsTable, Mapping[str, Improvement]):
    """Each method's result, by its name."""

    def __init__(self, results: Mapping[str, Improvement]) -> None:
        self._results = dict(results)

    def __getitem__(self, method: str) -> Improvement:
        return self._results[str(method).replace("-", "–")]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)


@dataclass(frozen=True, eq=False, repr=False)
class ColumnDesign(ShownAsTable):
    """The widest `grid` that passes, its `result`, and the check that `governs`.

    `capacity` (kPa) is the pressure that columns and soil may carry together. Where
    the ground passes without columns, `grid` and `result` are None.
    """

    grid: Grid | None
    result: Improvement | None
    untreated: float
    capacity: float
    governs: str


def compare(
    profile: Profile,
    load: Load,
    grid: Grid,
    x: float = 0,
    y: float = 0,
    sublayers: int | None = None,
) -> Comparison:
    """Every method on one site, as a table and as a mapping by name."""
    ground = sliced(profile, load, grid, x, y, sublayers)
    return Comparison({name: method(ground) for name, method in _METHODS.items()})


def design(
    profile: Profile,
    load: Load,
    grid: Grid,
    limit: float,
    *,
    column_allowable: float,
    soil_allowable: float,
    method: str = "Priebe",
    densest: float = 0.4,
    x: float = 0,
    y: float = 0,
    sublayers: int | None = None,
) -> ColumnDesign:
    """The widest spacing of such columns that settles no more than `limit` (m).

    The stress in a column at (x, y) must also stay within `column_allowable` (kPa) at
    every depth, so give that of the weakest layer. This is cautious in uniform clay,
    which holds a column better at depth. The greatest contact pressure must stay within
    what it and `soil_allowable` give together. `method` is one of the names in
    `compare`. If no area ratio up to `densest` passes, a ValueError says why.
    """
    ground = sliced(profile, load, grid, x, y, sublayers)
    limit = _LIMIT.number("limit", limit)
    column = _ON_COLUMN.number("column_allowable", column_allowable)
    soil = _ON_SOIL.number("soil_allowable", soil_allowable)
    densest = Range(above=LEAST_RATIO, at_most=0.75).number("densest", densest)
    if (name := str(method).replace("-", "–")) not in _METHODS:
        raise ValueError(f"method must be one of {list(_METHODS)}; got {method!r}.")
    q = ground.pressure
    untreated = total(ground.pieces)
    if untreated <= limit and q <= soil + STRESS_NOISE:
        return ColumnDesign(
            None, None, untreated, soil, "nothing: no columns are needed"
        )

    def tried(a: float) -> tuple[Improvement, float, dict[str, float]]:
        result = _METHODS[name](replace(ground, grid=grid.with_area_ratio(a)))
        capacity = a * column + (1 - a) * soil
        utilisation = {
            "settlement": result.total / limit,
            "the stress in a column": result.column_stress / column,
            "bearing capacity": q / capacity,
        }
        return result, capacity, utilisation

    def excess(a: float) -> float:
        # A small margin makes the root itself pass.
        return max(tried(a)[2].values()) - 1 + 1e-7

    if excess(densest) > 0:
        result, capacity, utilisation = tried(densest)
        failures = {
            "settlement": f"it settles by {result.total / mm:.0f} mm",
            "the stress in a column": f"a column takes {result.column_stress:.0f} kPa",
            "bearing capacity": f"it may carry only {capacity:.0f} kPa",
        }
        reasons = "; ".join(
            failures[check] for check in utilisation if utilisation[check] > 1 - 1e-7
        )
        raise ValueError(
            f"No spacing will do. At an area ratio of {densest:g}, {reasons}. Try "
            "longer columns, a lighter load, or piles."
        )
    a, governs = LEAST_RATIO, "the least useful area ratio"
    if excess(a) > 0:
        a = scipy.optimize.brentq(excess, a, densest, xtol=1e-10)
    result, capacity, utilisation = tried(a)
    if a > LEAST_RATIO:
        governs = max(utilisation, key=utilisation.__getitem__)
    return ColumnDesign(grid.with_area_ratio(a), result, untreated, capacity, governs)
