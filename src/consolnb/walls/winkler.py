"""An elastic beam on elastoplastic springs, by Newton's method with a line search."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import NDArray

from consolnb._checks import Array


@dataclass(frozen=True)
class Springs:
    """Each pushes towards the excavation with a force between its two limits."""

    node: NDArray[np.intp]
    force: Array
    stiffness: Array
    least: Array
    most: Array

    def after(self, moves: Array) -> tuple[Array, Array]:
        """The force and the tangent stiffness of each, once the nodes have moved."""
        elastic = self.force - self.stiffness * moves[self.node]
        force = np.clip(elastic, self.least, self.most)
        return force, self.stiffness * (force == elastic)


class WinklerBeam:
    """A free beam that is loaded at its nodes."""

    def __init__(self, z: Array, EI: float) -> None:
        arm = z - z.min()
        near, far = np.minimum.outer(arm, arm), np.maximum.outer(arm, arm)
        # Unlike stiffness, flexibility stays well conditioned when all the soil yields.
        self._flexibility = near**2 * (3 * far - near) / (6 * EI)
        self._rigid = np.column_stack([np.ones(z.size), arm])
        self._length = float(arm.max())
        self.deflection, self._internal_force = np.zeros((2, z.size))

    def equilibrate(self, springs: Springs, loads: Array) -> Array | None:
        """Move to equilibrium and return the springs' forces, or None on collapse."""
        size, moves = loads.size, np.zeros(loads.size)

        def unbalanced(moves: Array, internal_force: Array) -> Array:
            pushes = np.bincount(springs.node, springs.after(moves)[0], size)
            return np.asarray(pushes + loads - internal_force)

        def residual_work(share: float) -> float:
            internal_force = self._internal_force + share * force_step
            return float(step @ unbalanced(moves + share * step, internal_force))

        scale = np.abs(springs.force).sum() + np.abs(loads).sum()
        for _ in range(500):
            residual = unbalanced(moves, self._internal_force)
            forces, tangent = springs.after(moves)
            if np.abs(residual).sum() <= 1e-9 * scale:
                self.deflection = self.deflection + moves
                return forces
            tangent += 1e-8 * springs.stiffness
            stiffness = np.bincount(springs.node, tangent, size)
            step, force_step = self._newton_step(stiffness.astype(float), residual)
            share = 1.0
            if residual_work(1) < 0 < residual_work(0):
                share = scipy.optimize.brentq(residual_work, 0, 1, xtol=1e-14)
            moves = moves + share * step
            self._internal_force = self._internal_force + share * force_step
            if np.abs(moves).max() > 10 * self._length:
                return None
        raise ValueError("The springs did not converge. The wall may be near collapse.")

    def _newton_step(self, stiffness: Array, residual: Array) -> tuple[Array, Array]:
        moving = np.hstack([self._flexibility, self._rigid])
        size = residual.size
        balance = np.eye(size, size + 2) + stiffness[:, None] * moving
        closure = np.hstack([self._rigid.T, np.zeros((2, 2))])
        matrix = np.vstack([balance, closure])
        change = np.linalg.solve(matrix, np.append(residual, [0, 0]))
        return moving @ change, change[:size]
