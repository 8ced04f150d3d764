"""Flow round one thin wall in uniform ground, by conformal mapping."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import (
    COORDINATE,
    DEPTH,
    LENGTH_NOISE,
    Range,
    Values,
    broadcast,
    plain,
)
from consolnb._display import ShownAsTable
from consolnb.seepage.permeability import LENGTH

_PERMEABILITY = Range("m/s", above=0)


@dataclass(frozen=True, eq=False, repr=False)
class SheetPile(ShownAsTable):
    """`discharge` is in m³/s per m of wall, and is infinite in a half-space.

    `exit_gradient` is the greatest, beside the wall on the low side.
    """

    discharge: float
    exit_gradient: float
    _drop: float
    _embedment: float
    _thickness: float
    _k: float
    _kh: float

    @property
    def prism_head(self) -> float:
        """The mean head (m) under Terzaghi's prism, half as wide as it is deep."""
        depth = self._embedment
        # x = s² removes the square-root singularity of the head at the toe.
        area, _ = scipy.integrate.quad(
            lambda s: 2 * s * self.head(s**2 * depth / 2, depth), 0, 1
        )
        return float(area)

    def head(self, x: ArrayLike, z: ArrayLike) -> Values:
        """Total head above the low water, m. On the wall, x = 0 is its low side."""
        upstream, potential = self._potential(x, z)
        share = np.where(upstream, 1 - potential.real, potential.real)
        return plain(self._drop * share)

    def stream(self, x: ArrayLike, z: ArrayLike) -> Values:
        """The flow between the wall and a point, m³/s per m."""
        scale = self._drop * math.sqrt(self._k * self._kh)
        return plain(scale * np.abs(self._potential(x, z)[1].imag))

    def _potential(self, x: ArrayLike, z: ArrayLike) -> tuple[Values, Values]:
        xs, zs = broadcast(x=COORDINATE.array("x", x), z=DEPTH.array("z", z))
        depth, base = self._embedment, self._thickness
        if np.any(zs > base + LENGTH_NOISE):
            raise ValueError(f"z must be at most {base:g} m; got {zs.max():g}.")
        # Each point is moved slightly into the soil, off the branch cuts.
        stretched = np.abs(xs) * math.sqrt(self._k / self._kh)
        inside = np.clip(zs, 1e-13 * depth, base * (1 - 1e-13))
        point = inside + 1j * np.clip(stretched, 1e-13 * depth, 30 * base)
        if math.isinf(base):
            return xs < 0, np.arcsin(point / depth) / np.pi
        modulus = math.sin(np.pi * depth / (2 * base))
        sine = np.sin(np.pi * point / (2 * base))
        ratio = sine / modulus
        integral = ratio * scipy.special.elliprf(1 - ratio**2, 1 - sine**2, 1)
        return xs < 0, integral / (2 * scipy.special.ellipk(modulus**2))


def sheet_pile(
    head: float, embedment: float, thickness: float, k: float, kh: float | None = None
) -> SheetPile:
    """Flow under a wall in level ground, with the water `head` (m) higher on one side.

    The layer, of `thickness` (m), lies on a sealed base; give `math.inf` for none. `k`
    is the vertical permeability, and the horizontal unless `kh` is given.

    >>> round(sheet_pile(head=4, embedment=5, thickness=10, k=1).discharge, 14)
    2.0
    """
    head = Range("m", above=0).number("head", head)
    depth, k = LENGTH.number("embedment", embedment), _PERMEABILITY.number("k", k)
    base = Range("m", above=0, infinite=True).number("thickness", thickness)
    kh = k if kh is None else _PERMEABILITY.number("kh", kh)
    if depth >= base:
        raise ValueError(
            f"embedment must be less than the layer's thickness, {base:g} m; got "
            f"{depth:g}. A wall down to the sealed base lets no water by."
        )
    shape, gradient = math.inf, head / (np.pi * depth)
    if math.isfinite(base):
        modulus = math.sin(angle := np.pi * depth / (2 * base))
        whole = scipy.special.ellipkm1(math.cos(angle) ** 2)
        shape = scipy.special.ellipkm1(modulus**2) / (2 * whole)
        gradient = np.pi * head / (4 * base * modulus * whole)
    discharge = float(shape * head * math.sqrt(k * kh))
    return SheetPile(discharge, float(gradient), head, depth, base, k, kh)


@dataclass(frozen=True, eq=False, repr=False)
class Stepped(ShownAsTable):
    """`toe_head` (m) is lost inside the excavation, at the `mean_gradient`."""

    toe_head: float
    mean_gradient: float
    exit_gradient: float


def stepped(head: float, embedment: float) -> Stepped:
    """Mandel's (1951) flow into a wide excavation, `head` (m) deep, in a half-space.

    The water is at the ground on both sides, and `embedment` (m) is below the floor.
    Anisotropy changes none of the results.
    """
    head, depth = LENGTH.number("head", head), LENGTH.number("embedment", embedment)
    # Solved for the tangent, since the angle itself can be very near 90°.
    wanted = np.pi * depth / head
    tangent = scipy.optimize.brentq(lambda t: t - math.atan(t) - wanted, 0, wanted + 2)
    lost = head * math.atan(tangent) / np.pi
    return Stepped(lost, lost / depth, 1 / (math.hypot(1, tangent) - 1))
