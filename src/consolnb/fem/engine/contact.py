"""A thin, rigid wall, and the frictional springs between it and the soil."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.sparse import Indices


@dataclass(frozen=True)
class Contact:
    """A normal and a shear spring at each node of the soil that touches the wall.

    Each hangs on five `unknowns`: the node's two, and the wall's slide, sinking and
    turn. `stretch`, shaped (springs, 2, 5), gives its closing and its slip.
    """

    unknowns: Indices  # -1 where held
    stretch: Array
    length: Array
    pressure: Array  # at the start, kPa
    stiffness: float  # kPa/m
    friction: float  # tan δ

    @property
    def elastic(self) -> Array:
        """Its stiffness if nothing slips or opens."""
        return self._spread(np.eye(2))

    def _spread(self, shares: Array) -> Array:
        tangent = shares * self.stiffness * self.length[:, None, None]
        return np.ravel(self.stretch.swapaxes(1, 2) @ tangent @ self.stretch)

    def _moved(self, moved: Array) -> Array:
        own = np.append(moved, 0)[self.unknowns]
        return np.asarray(np.einsum("sij,sj->is", self.stretch, own))

    def update(
        self, before: Array, shear: Array, after: Array
    ) -> tuple[Array, Array, Callable[[float], Array]]:
        """The gain in force since the start, the new shear, and the stiffness."""
        closing, slip = self._moved(after)
        normal = np.maximum(self.pressure + self.stiffness * closing, 0)
        trial = shear + self.stiffness * (slip - self._moved(before)[1])
        limit = self.friction * normal
        shear = np.clip(trial, -limit, limit)
        pushes = self.length * np.array([normal - self.pressure, shear])
        forces = np.zeros(after.size + 1)
        np.add.at(forces, self.unknowns, np.einsum("sij,is->sj", self.stretch, pushes))

        def stiffness(damping: float) -> Array:
            tangent, stuck = np.zeros((normal.size, 2, 2)), np.abs(trial) < limit
            tangent[:, 0, 0], tangent[:, 1, 1] = normal > 0, stuck
            tangent[:, 1, 0] = self.friction * np.sign(trial) * (normal > 0) * ~stuck
            return self._spread(tangent + 0.01 * damping * np.eye(2))

        return forces[:-1], shear, stiffness
