"""How fast ground on stone columns settles."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range
from consolnb._numerics.sparse import Indices
from consolnb.columns.result import grid_notes
from consolnb.columns.slices import Piece, sliced
from consolnb.columns.vibro import improved
from consolnb.consolidation.result import Consolidation
from consolnb.consolidation.run import make_problem, solve_and_report
from consolnb.drains import Drains
from consolnb.ground.column_grid import Grid
from consolnb.ground.law import is_nonlinear
from consolnb.ground.laws import LinearLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.base import DatedLoad, Load

_STRESS_RATIO = Range(at_least=1, usual=(1, 50))
_FINENESS = 45  # parts in a profile whose stiffness changes evenly by a factor of e


def han_ye(
    profile: Profile,
    load: Load,
    grid: Grid,
    times: ArrayLike,
    history: ArrayLike | None = None,
    *,
    stress_ratio: float | None = None,
    x: float = 0,
    y: float = 0,
) -> Consolidation:
    """`consolidate` on stone columns, by Han and Ye's (2001) method.

    The columns drain the soil, and also take load off it, which multiplies its cv and
    ch by 1 + stress_ratio × a / (1 - a). `stress_ratio` is the final stress in a
    column over that in the soil, often 2 to 5. Without it each depth takes Priebe's,
    and the final settlement is his. Smear and the column's own resistance are as for
    `Drains`. Pressure is the mean over soil and column. The ground is linear, so
    unloading undoes loading, and there is no creep.
    """
    ground = sliced(profile, load, grid, x, y, None)
    if any(isinstance(part, DatedLoad) for part in load.parts):
        raise ValueError("han_ye takes one history for the whole load, not during().")
    a, layers = grid.area_ratio, list[Layer]()
    if stress_ratio is not None:
        stress_ratio = _STRESS_RATIO.number("stress_ratio", stress_ratio)
    for piece in ground.pieces:
        factor = np.ones(piece.z.size)
        if piece.treated and stress_ratio is None:
            factor = improved(piece, ground).factor
        elif piece.treated and stress_ratio:
            factor += a * (stress_ratio - 1)
        soil_share = 1 - a * piece.treated
        layers += _stiffened(piece, factor, soil_share, profile.boundaries[-1])
    discharge = grid.k * math.pi / 4 * grid.diameter**2 / (1 - a)
    drains = Drains(
        grid.spacing,
        grid.diameter,
        grid.pattern,
        grid.length,
        grid.smear_ratio,
        grid.permeability_ratio,
        discharge,
    )
    problem = make_problem(
        replace(profile, layers=layers), load, history, drains, False, x, y
    )
    if problem.history.falls and any(is_nonlinear(p.layer.law) for p in ground.pieces):
        raise ValueError("han_ye makes a LogLaw linear, so it cannot take load off.")
    if not math.isclose(peak := problem.history.peak, 1):
        raise ValueError(
            f"The history must peak at a share of 1; got {peak:g}. The columns' share "
            "depends on the load, so give the greatest as the load."
        )
    return solve_and_report(problem, times, grid_notes(ground))


def _first_slices(piece: Piece, factor: Array, depth: float) -> Indices:
    """The first slice of each part, chosen so that all parts have the same error."""
    real = piece.thickness > 0
    logs = np.log([piece.mv[real] / factor[real], factor[real]])
    change = np.abs(np.gradient(logs, axis=1)).sum(axis=0)
    # A part's error is its thickness times the square of the change across it.
    needed = _FINENESS * np.cbrt(change**2 * piece.thickness[real] / depth).cumsum()
    number = math.ceil(needed[-1] + 1e-9)
    return np.unique(np.searchsorted(needed, needed[-1] * np.arange(number) / number))


def _stiffened(
    piece: Piece, factor: Array, soil_share: float, depth: float
) -> Iterator[Layer]:
    """Linear layers that settle as soil and columns do together, and as fast."""
    layer = replace(piece.layer, Eu=None, Ck=None)
    if layer.law is None:
        yield replace(layer, thickness=piece.bottom - piece.top)
        return
    weights = piece.thickness * (piece.q + 1e-12)
    columns = np.array(
        [piece.thickness, weights, weights * piece.mv, weights * piece.mv / factor]
    )
    sums = np.add.reduceat(columns, _first_slices(piece, factor, depth), axis=1)
    sums[0] *= (piece.bottom - piece.top) / sums[0].sum()
    for thickness, weight, alone, together in sums.T.tolist():
        faster = alone / together / soil_share
        yield replace(
            layer,
            thickness=thickness,
            law=LinearLaw(together / weight),
            cv=layer.cv and layer.cv * faster,
            ch=layer.ch and layer.ch * faster,
            k=layer.k and layer.k / soil_share,
            kh=layer.kh and layer.kh / soil_share,
        )
