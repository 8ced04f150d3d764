"""A collapse in time, where every step still has a solution.

In a step of any duration a little water moves, and a mechanism that slides far enough
can always gain some strength by it. So the steps converge, but move by metres.
"""

import numpy as np

from consolnb._checks import Array
from consolnb.fem.engine.plastic_solver import PlasticSolver
from consolnb.fem.materials.elastic import VOLUME
from consolnb.fem.materials.principal import distortion

_SOFTER = 20  # the stiffness so far, over that of a step
_SLIDING = 10  # distortion over change of volume; it is 1 in an oedometer
_FURTHER = 0.5  # of the movement when the sliding began


class CollapseMonitor:
    """Raises Collapse if the ground keeps sinking by shear under a steady load."""

    def __init__(self, solver: PlasticSolver) -> None:
        self._solver = solver
        self._stable: tuple[Array, Array, float] | None = None  # the last stable step

    def __call__(self, state: Array, shares: Array, time: float) -> None:
        equations = self._solver.equations
        moved = equations.split(state).moved
        if self._stable:
            before, carried, when = self._stable
            force = equations.loading.force(shares)
            sunk, further = force @ before, force @ (moved - before)
            rise = abs(shares[0] - carried[0])
            soft = sunk > 0 and further * carried[0] > _SOFTER * rise * sunk
            if soft and self._slides(moved - before):
                if further > _FURTHER * sunk:
                    raise self._solver.collapse(carried, when)
                return
        self._stable = moved, shares, time

    def _slides(self, moved: Array) -> bool:
        equations = self._solver.equations
        strain, volume = equations.assembly.strain(moved), equations.model.space.volume
        squeezed = np.abs(strain @ VOLUME) @ volume
        return bool(distortion(strain) @ volume > _SLIDING * squeezed)
