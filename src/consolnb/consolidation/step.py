"""One implicit step: each cell shrinks by the water that it loses."""

from typing import NamedTuple

import numpy as np
import scipy

from consolnb._checks import Array
from consolnb.consolidation.cells import Cells
from consolnb.consolidation.flow import Links, Network
from consolnb.consolidation.mesh import mesh
from consolnb.consolidation.problem import Problem

_MOST_ITERATIONS = 30
_UNDAMPED_ITERATIONS = 8  # after which a node may be swinging across a kink


class Forcing(NamedTuple):
    share: float
    vacuum_share: float


class Tolerances(NamedTuple):
    stress: float  # the last change at any node, kPa
    water: float  # what the cells leave out of balance, m


class CellState(NamedTuple):
    gain: Array  # of effective stress, kPa
    strain: Array
    plastic: Array


class FiniteVolumes:
    def __init__(self, problem: Problem, fineness: float) -> None:
        self.problem, self.mesh = problem, mesh(problem, fineness)
        z, thickness, piece = self.mesh
        self.cells = Cells(problem, z, np.where(thickness > 0, piece, -1))
        self.network = Network(self.mesh, self.cells)
        self.held = problem.held(z)
        self._held_suction = problem.held_vacuum(z)
        self._free = 1.0 * ~self.held

    def state(self, gain: Array, plastic: Array, duration: float | None) -> CellState:
        return CellState(gain, *self.cells.strain(gain, plastic, duration)[:2])

    def with_held(self, gain: Array, forcing: Forcing) -> Array:
        """The gains, with drained nodes carrying all of theirs."""
        whole = (
            self.cells.load * forcing.share + self._held_suction * forcing.vacuum_share
        )
        return np.where(self.held, whole, gain)

    def advance(
        self,
        start: CellState,
        guess: Array,
        links: Links,
        forcing: Forcing,
        duration: float,
        tolerances: Tolerances,
        *,
        creeps: bool = True,
    ) -> CellState | None:
        """Newton's method on the gains; None if it does not converge.

        Every flow is monotone in them, so the solution is unique.
        """
        cells, thickness, free = self.cells, self.mesh.thickness, self._free
        suction, per_time = (
            self.problem.vacuum * forcing.vacuum_share,
            thickness / duration,
        )
        gain, change, expected = guess, np.inf, start.strain
        for iteration in range(_MOST_ITERATIONS):
            strain, plastic, slope = cells.strain(
                gain, start.plastic, duration if creeps else None
            )
            if (
                change <= tolerances.stress
                and thickness @ np.abs(strain - expected) <= tolerances.water
            ):
                return CellState(gain, strain, plastic)
            lost, below, own, above = self.network.outflow(
                links, gain, forcing.share, suction
            )
            *_, update, failed = scipy.linalg.lapack.dgtsv(
                below * free[1:],
                own + per_time * slope + self.held,
                above * free[:-1],
                (lost - per_time * (strain - start.strain)) * free,
            )
            change, expected = float(np.abs(update).max()), strain + slope * update
            if failed or not change < np.inf:
                return None
            # The logarithm steepens as the stress falls, so a fall is damped.
            ratio = 1 + gain * cells.per_stress
            falling = (
                np.minimum(update, 0)
                * cells.per_stress
                / np.where(ratio > cells.least, ratio, np.inf)
            )
            damping = 1 if iteration < _UNDAMPED_ITERATIONS or iteration % 2 else 2
            gain = gain + update * free / (damping - falling)
        return None
