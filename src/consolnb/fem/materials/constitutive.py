"""The interface of a stress–strain model, Hooke's law, and Mohr–Coulomb."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from consolnb._checks import Array
from consolnb.fem.materials.elastic import hooke
from consolnb.fem.materials.principal import Principal, YieldPlanes
from consolnb.ground.laws import LinearLaw, Strength


class StressUpdate(NamedTuple):
    stress: Array
    hardening: Array  # one number for each point
    tangent: Callable[[], Array]  # (points, 4, 4), consistent with the return


class ConstitutiveModel(Protocol):
    @property
    def planes(self) -> YieldPlanes | None: ...

    def elastic(self, stress: Array) -> Array:
        """The tangent if nothing yields."""

    def update(self, stress: Array, hardening: Array, strain: Array) -> StressUpdate:
        """After a step of `strain`, by backward Euler."""


class Elastic:
    planes = None

    def __init__(self, tangent: Array) -> None:
        self._tangent = tangent

    def elastic(self, stress: Array) -> Array:
        return self._tangent

    def update(self, stress: Array, hardening: Array, strain: Array) -> StressUpdate:
        gain = np.einsum("pij,pj->pi", self._tangent, strain)
        return StressUpdate(stress + gain, hardening, lambda: self._tangent)


class MohrCoulomb:
    def __init__(self, law: LinearLaw, strength: Strength) -> None:
        self._hooke = hooke(np.array(law.mv), law.nu)
        self.planes = YieldPlanes(strength, self._hooke[:3, :3])

    def elastic(self, stress: Array) -> Array:
        return np.tile(self._hooke, (len(stress), 1, 1))

    def update(self, stress: Array, hardening: Array, strain: Array) -> StressUpdate:
        found = stress + strain @ self._hooke
        yielding = self.planes.outside(Principal(found).values)
        trial = Principal(found[yielding])
        values, slopes = self.planes.returned(trial.values)
        found[yielding] = trial.stress(values)

        def tangent() -> Array:
            whole = self.elastic(stress)
            whole[yielding] = self._tangent(trial, values, slopes)
            return whole

        return StressUpdate(found, hardening, tangent)

    def _tangent(self, trial: Principal, values: Array, slopes: Array) -> Array:
        each, places = np.arange(len(values)), trial.places
        slopes = slopes[each[:, None, None], places[:, :, None], places[:, None]]
        (cos, sin), zero = trial.direction, np.zeros(len(values))
        major, minor = [1 + cos, 1 - cos, zero, sin], [1 - cos, 1 + cos, zero, -sin]
        yy = [zero, zero, zero + 2, zero]
        axes = np.array([major, minor, yy]).transpose(2, 0, 1) / 2
        stretching = axes.swapaxes(1, 2) @ (slopes @ self._hooke[:3, :3]) @ axes
        # Shear on the principal axes only turns them, so it shrinks with Mohr's circle.
        gap = values[each, places[:, 0]] - values[each, places[:, 1]]
        distinct = trial.radius > 1e-9 * np.abs(trial.values).max(axis=1)
        shrunk = slopes[:, 0, 0] - slopes[:, 0, 1]
        np.divide(gap, 2 * trial.radius, out=shrunk, where=distinct)
        turn = np.column_stack([-sin, sin, zero, cos])
        shear = self._hooke[3, 3] * shrunk[:, None] * turn
        return np.asarray(stretching + shear[:, :, None] * turn[:, None])
