"""The three retention curves, fitted to measured points."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, Values, warn_each
from consolnb._display import ShownAsTable
from consolnb.units import MPa, bar
from consolnb.unsaturated.points import RetentionPoints, checked_points
from consolnb.unsaturated.retention import (
    SUCTION,
    Curve,
    FredlundXing,
    Seker,
    VanGenuchten,
)

SUCTION_UNITS = {
    "kPa": 1,
    "hPa": 0.1,
    "MPa": MPa,
    "bar": bar,
    "m": 9.81,
    "cm": 0.0981,
    "mm": 0.00981,
}
_FEWEST_POINTS = 5
_POOR = 0.9


@dataclass(frozen=True, eq=False, repr=False)
class RetentionFit(ShownAsTable):
    """By name: each of the `curves`, its `saturated` water content, and `r_squared`."""

    points: RetentionPoints
    curves: Mapping[str, Curve]
    saturated: Mapping[str, float]
    r_squared: Mapping[str, float]
    notes: tuple[str, ...]

    def water_content(self, name: str, suction: ArrayLike) -> Values:
        """On one of the curves, at a suction in kPa."""
        if name not in self.curves:
            raise ValueError(f"name must be one of {list(self.curves)}; got {name!r}.")
        return self.saturated[name] * self.curves[name].saturation(suction)


class _Family(NamedTuple):
    """Makes a curve from scaled parameters. Holds their bounds and first guesses."""

    make: Callable[..., Curve]
    bounds: list[tuple[float, float]]
    starts: list[list[float]]


def _families(suction: Array) -> dict[str, _Family]:
    knees = np.log10(np.percentile(suction[suction > 0], [25, 75])).tolist()
    return {
        "Seker": _Family(
            Seker, [(0.1, 20), (0.02, 5)], [[max(k + 1.5, 1) for k in knees], [0.3]]
        ),
        "van Genuchten": _Family(
            lambda knee, n, residual: VanGenuchten(10**-knee, n, residual),
            [(-6, 8), (1.001, 20), (0, 0.99)],
            [knees, [1.2, 2.5], [0.1]],
        ),
        "Fredlund-Xing": _Family(
            lambda knee, n, m: FredlundXing(10**knee, n, m),
            [(-6, 8), (0.05, 20), (0.001, 50)],
            [knees, [0.8, 3], [0.6]],
        ),
    }


def _in_kpa(suction: ArrayLike, unit: str | None) -> Array:
    if unit == "pF":
        pF = Range(at_most=8).array("suction in pF", suction)
        return SUCTION_UNITS["cm"] * 10**pF
    if not isinstance(unit, str) or unit not in SUCTION_UNITS:
        raise ValueError(f"unit must be one of {[*SUCTION_UNITS, 'pF']}; got {unit!r}.")
    return SUCTION_UNITS[unit] * replace(SUCTION, unit="").array("suction", suction)


def fit_retention(
    suction: ArrayLike | RetentionPoints,
    water_content: ArrayLike | None = None,
    *,
    unit: str | None = None,
    branch: str | None = None,
) -> RetentionFit:
    """Fit "Seker", "van Genuchten" and "Fredlund-Xing" by unweighted least squares.

    Give the result of `read_retention` alone, or two lists and a unit.

    `unit` is that of `suction`: "kPa", "hPa", "MPa", "bar", "pF", or a head of water in
    "m", "cm" or "mm". The fitted curves take kPa. `water_content` is by volume, or is a
    degree of saturation; each curve fits its saturated value too. Five different
    suctions are the fewest, and a curve is only a guess beyond them. Of points that
    both dry and wet the soil, `branch` chooses "drying" (the default) or "wetting".
    """
    if isinstance(suction, RetentionPoints):
        if water_content is not None or unit is not None:
            raise ValueError(
                "Points that were read are in kPa already: give them alone."
            )
        points = suction
    else:
        points = checked_points(_in_kpa(suction, unit), water_content, unit=unit)
    points, chosen = _one_branch(points, branch)
    kpa, water = points.suction, points.water_content
    if (different := np.unique(kpa).size) < _FEWEST_POINTS:
        raise ValueError(
            f"fit_retention needs {_FEWEST_POINTS} different suctions or more, since a "
            f"curve has up to four parameters; got {different}."
            + "".join(f" {note}" for note in chosen)
        )
    ranks = np.argsort(np.argsort(kpa))
    if not np.ptp(water) or np.polyfit(ranks, water, 1)[0] >= 0:
        raise ValueError(
            "In these points the water content does not fall as suction rises. Are the "
            "two lists in the same order?"
        )
    curves, saturated, r_squared, notes = {}, {}, {}, []
    for name, family in _families(kpa).items():
        curves[name], saturated[name], misfit = _best(family, points)
        r_squared[name] = 1 - misfit / float(np.sum((water - water.mean()) ** 2))
    if max(r_squared.values()) < _POOR:
        notes.append(
            f"No curve fits well: R² is at most {max(r_squared.values()):.2f}. Look "
            "for a stray point, or for wetting and drying points mixed."
        )
    if max(saturated.values()) > 1.15 * water.max():
        notes.append(
            "The points do not reach the wet end of every curve, so the saturated "
            "water content, and with it the degree of saturation, is a guess."
        )
    return RetentionFit(
        points,
        MappingProxyType(curves),
        MappingProxyType(saturated),
        MappingProxyType(r_squared),
        (*chosen, *warn_each(notes)),
    )


def _one_branch(
    points: RetentionPoints, branch: str | None
) -> tuple[RetentionPoints, list[str]]:
    """The points to fit, and a note if others are left out."""
    found = sorted(set(points.branches))
    if branch is not None and branch not in found:
        raise ValueError(
            f"branch must be one of {found}; got {branch!r}."
            if found
            else "These points do not show a drying and a wetting curve, so leave out "
            "branch=."
        )
    if len(found) < 2:
        return points, []
    branch = branch or "drying"
    kept = np.array(points.branches) == branch
    return RetentionPoints(
        points.suction[kept], points.water_content[kept], points.notes,
        (branch,) * int(kept.sum()), points.by_mass,
    ), [f"Only the {branch} points are fitted."]  # fmt: skip


def _best(family: _Family, points: RetentionPoints) -> tuple[Curve, float, float]:
    """The curve, its saturated water content, and the sum of squared residuals."""
    suction, water = points.suction, points.water_content

    def residuals(numbers: Array) -> Array:
        curve = family.make(*numbers[1:])
        return np.asarray(numbers[0] * curve.saturation(suction) - water)

    wettest = max(2 * water.max(), 1) if points.by_mass else 1
    bounds = np.array([(0, wettest), *family.bounds]).T
    fits = [
        scipy.optimize.least_squares(
            residuals, np.clip([water.max(), *start], *bounds), bounds=tuple(bounds)
        )
        for start in product(*family.starts)
    ]
    best = min(fits, key=lambda fit: fit.cost if fit.success else math.inf)
    if not best.success:
        raise ValueError(
            "The fit of a curve does not converge. Give points on both sides of the "
            "bend at which the soil begins to drain."
        )
    return family.make(*best.x[1:]), float(best.x[0]), 2 * float(best.cost)
