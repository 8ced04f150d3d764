"""The buoyancy of a fill on one vertical, while the ground consolidates.

Only this vertical is solved in time. The others are taken to have done the same share
of their final sinking, and to have crept as much.
"""

from collections.abc import Callable

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.time_stepper import Stage
from consolnb.consolidation.flow import Forcing
from consolnb.consolidation.step import CellState, FiniteVolumes

_MOST_ITERATIONS = 60


class Sinking:
    def __init__(self, volumes: FiniteVolumes, tolerance: float) -> None:
        """`tolerance` (m) is the error that it may cause in the settlement."""
        problem, (z, thickness, _) = volumes.problem, volumes.mesh
        assert problem.buoyancy is not None
        self._volumes, self._buoyancy = volumes, problem.buoyancy
        self._owners, self._bottoms = np.array(problem.owners), z + thickness / 2
        self._points = self._buoyancy.points(z, problem.x)
        self._tolerance, self._last = tolerance, 0.0
        self._feedback = 1.0  # the settlement that a unit of sinking prevents
        self._peaks = np.zeros(len(problem.cases))

    def begin(self, stage: Stage) -> None:
        """Find the final sinking under the greatest loads so far, at both its ends."""
        first = np.maximum(self._peaks, stage.shares)
        length = stage.length if np.isfinite(stage.length) else 0
        self._peaks = np.maximum(first, stage.shares_at(length))
        self._start, end = self._final(first), self._final(self._peaks)
        self._rate = (end - self._start) / (length or 1)

    def final_forcing(self, shares: Array) -> Forcing:
        return self._forcing(shares, self._final(shares))

    def balanced(
        self,
        shares: Array,
        since: float,
        strain: Array,
        respond: Callable[[Forcing], CellState | None],
    ) -> tuple[CellState | None, Forcing]:
        """The state that sinks as far as its forcing assumes, from a guess of `strain`.

        More sinking gives less settlement, so there is one solution, which the secant
        method finds within a bracket. The state is None if it fails.
        """
        final = self._start + self._rate * since
        here = float(np.interp(self._volumes.problem.x, self._buoyancy.x, final))
        low, high, tried = 0.0, np.inf, None
        sinking = self._sunk(shares, strain, self._sunk(shares, strain, self._last))
        for _ in range(_MOST_ITERATIONS):
            done = min(sinking / (here + 1e-12), 1)
            forcing = self._forcing(shares, done * final + max(sinking - here, 0))
            if (state := respond(forcing)) is None:
                break
            miss = self._sunk(shares, state.strain, sinking) - sinking
            if tried and sinking != tried[0]:
                self._feedback = max((tried[1] - miss) / (sinking - tried[0]) - 1, 0)
            if abs(miss) * max(self._feedback, 0.015) <= self._tolerance:
                self._last = sinking
                return state, forcing
            low, high = (sinking, high) if miss > 0 else (low, sinking)
            tried, sinking = (sinking, miss), sinking + miss / (1 + self._feedback)
            if not low <= sinking <= high:
                sinking = (low + high) / 2
        return None, forcing

    def _final(self, shares: Array) -> Array:
        return self._buoyancy.final(shares[self._owners])

    def _forcing(self, shares: Array, sinking: Array) -> Forcing:
        volumes = self._volumes
        added = shares @ volumes.cells.loads
        relief = self._buoyancy.relief(
            shares[self._owners], sinking, self._points, added
        )
        return volumes.network.forcing(shares, relief)

    def _sunk(self, shares: Array, strain: Array, sinking: float) -> float:
        """The settlement of the soil that `sinking` has brought to the water table."""
        thickness = self._volumes.mesh.thickness
        depth = self._buoyancy.table(shares[self._owners]) - sinking
        if depth > 0:
            thickness = np.clip(self._bottoms - depth, 0, thickness)
        immediate = shares @ self._volumes.problem.immediate
        return max(float(thickness @ strain + immediate), 0)
