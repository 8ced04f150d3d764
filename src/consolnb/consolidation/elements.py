"""Linear ground as uniform elements, each with a polynomial for its added stress."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array
from consolnb.consolidation.problem import Piece, Problem

_DEGREE = 7
_TOLERANCE = 1e-10  # of the greatest added stress
_SHORTEST = 1e-7  # m
_FITTED = np.cos(np.pi * (np.arange(_DEGREE + 1) + 0.5) / (_DEGREE + 1))
_TRIED = np.cos(np.pi * np.linspace(0.001, 0.999, _DEGREE + 2))
_TO_POWERS = np.linalg.inv(np.vander(_FITTED, increasing=True)).T
_AT_TRIED = np.vander(_TRIED, _DEGREE + 1, increasing=True).T
# Well resistance varies with depth. F may change by this share within an element.
_WELL_STEP, _MOST_WELL_STEPS = 0.002, 300


@dataclass(frozen=True)
class Elements:
    faces: Array
    mv: Array
    conductivity: Array  # k / γw; zero in a drained layer
    sink: Array  # flow to the drains, per unit of volume and of pressure
    stress: Array  # coefficients of rising powers of x, from -1 at the top to 1

    @property
    def half(self) -> Array:
        return np.diff(self.faces) / 2


def elements(problem: Problem, stress_at: Callable[[Array], Array]) -> Elements:
    pieces = problem.pieces
    tops = np.concatenate([_well_steps(problem, piece)[:-1] for piece in pieces])
    faces, stress = _fitted(stress_at, np.append(tops, pieces[-1].bottom))
    middles = (faces[:-1] + faces[1:]) / 2
    owner = np.searchsorted([piece.top for piece in pieces], middles) - 1
    laws = (piece.layer.law for piece in pieces)
    mv = np.array([law._constant_mv if law else 0 for law in laws], float)
    vertical = np.array([piece.vertical.conductivity for piece in pieces], float)
    sink = np.array([piece.horizontal.conductivity for piece in pieces], float)[owner]
    if problem.drains:
        upper, lower = np.array([piece.outlets for piece in pieces])[owner].T
        well = problem.well_resistance(np.minimum(middles, lower), upper, lower, sink)
        sink = sink * problem.drains._uptake(well)
    return Elements(faces, mv[owner], vertical[owner], sink, stress)


def _well_steps(problem: Problem, piece: Piece) -> Array:
    drains, conductivity = problem.drains, piece.horizontal.conductivity
    if not (drains and conductivity and math.isfinite(drains.discharge)):
        return np.array([piece.top, piece.bottom])
    z = np.linspace(piece.top, piece.bottom, 2001)
    well = problem.well_resistance(z, *piece.outlets, conductivity)
    change = np.append(0, np.cumsum(np.abs(np.diff(np.log(drains.resistance + well)))))
    # Half of the steps follow F and half the depth, for where F stands still.
    progress = change + np.linspace(0, change[-1] + 1e-9, z.size)
    steps = min(math.ceil(progress[-1] / _WELL_STEP), _MOST_WELL_STEPS)
    return np.interp(np.linspace(0, progress[-1], steps + 1), progress, z)


def _fitted(stress_at: Callable[[Array], Array], faces: Array) -> tuple[Array, Array]:
    """Halve the elements until a polynomial follows the stress in each."""
    tops, bottoms, greatest = faces[:-1], faces[1:], 0.0
    kept_tops, kept = [], []
    while tops.size:
        middle, half = (tops + bottoms) / 2, (bottoms - tops) / 2
        values = stress_at(middle[:, None] + half[:, None] * [*_FITTED, *_TRIED])
        greatest = max(greatest, float(np.abs(values).max()))
        # Without the first value, a uniform stress has no higher powers at all.
        powers = (values[:, : _DEGREE + 1] - values[:, :1]) @ _TO_POWERS
        powers[:, 0] += values[:, 0]
        miss = np.abs(powers @ _AT_TRIED - values[:, _DEGREE + 1 :]).max(axis=1)
        # Far from a load, its stress is no better than the rounding of its formula.
        good = (miss <= _TOLERANCE * greatest + 1e-11) | (half < _SHORTEST)
        kept_tops.append(tops[good])
        kept.append(powers[good])
        tops = np.append(tops[~good], middle[~good])
        bottoms = np.append(middle[~good], bottoms[~good])
    order = np.argsort(tops := np.concatenate(kept_tops))
    stress = np.concatenate(kept)[order]
    return np.append(tops[order], faces[-1]), stress[
        :, : None if stress[:, 1:].any() else 1
    ]
