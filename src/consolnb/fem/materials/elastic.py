"""The stiffness and the permeability of linear soil at a set of points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from consolnb._checks import Array, Mask, Values

VOLUME = np.array([1.0, 1, 1, 0])


@dataclass(frozen=True)
class Material:
    tangent: Array  # (points, 4, 4): effective stress per unit of strain, kPa
    conductivity: Array  # (2, points): k / γw along x and z
    coupled: Mask  # False in soil that drains at once

    def stress(self, strain: Array) -> Array:
        """The change of effective stress, shaped (4, points) like the strain."""
        return np.asarray(np.einsum("pij,jp->ip", self.tangent, strain))


def hooke(mv: Array, nu: Values) -> Array:
    """The tangent of isotropic soil, from its oedometric compressibility."""
    lame = nu / (1 - nu) / mv
    shear = (1 / mv - lame) / 2
    volumetric = np.multiply.outer(lame, np.outer(VOLUME, VOLUME))
    return np.asarray(volumetric + np.multiply.outer(shear, np.diag([2, 2, 2, 1])))


@dataclass(frozen=True)
class UniformSoil:
    """The same material at every point. `conductivity` is horizontal, then vertical."""

    mv: float
    nu: float
    conductivity: Sequence[float] = (0, 0)
    coupled: bool = True

    def __call__(self, x: Array, _z: Array, _element: object) -> Material:
        tangent = hooke(np.full(x.size, self.mv), self.nu)
        flow = np.outer(self.conductivity, np.ones(x.size))
        return Material(tangent, flow, np.full(x.size, self.coupled))
