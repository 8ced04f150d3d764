"""Ménard's pressuremeter: from its readings to strength, bearing and settlement."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import DEPTH, LENGTH_NOISE, Array, Range, series, warn
from consolnb._display import ShownAsTable
from consolnb.columns.bearing import STRESS, Bearing, sides

_REFERENCE_WIDTH = 0.6  # m
# Length over width, and the spherical and deviatoric shape factors.
_SHAPES = (1, 2, 3, 5, 20), (1.1, 1.2, 1.3, 1.4, 1.5), (1.12, 1.53, 1.78, 2.14, 2.65)
# The first and last slice of each group, and its weight.
_GROUPS = (1, 1, 1), (2, 2, 1 / 0.85), (3, 5, 1), (6, 8, 1 / 2.5), (9, 16, 1 / 2.5)
_MODULUS = Range("kPa", above=0, usual=(100, math.inf), hint="Give it in kPa.")


class Menard(NamedTuple):
    """The two parts of the settlement, m."""

    spherical: float
    deviatoric: float

    @property
    def total(self) -> float:
        return self.spherical + self.deviatoric


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Pressuremeter(ShownAsTable):
    """One borehole: at each `depth` (m), three values in kPa.

    They are the `limit` pressure, the total horizontal stress `at_rest`, and Ménard's
    `modulus`, which is neither a Young's nor a constrained modulus.
    """

    depth: Array
    limit: Array
    at_rest: Array
    modulus: Array

    def __init__(
        self, depth: ArrayLike, limit: ArrayLike, at_rest: ArrayLike, modulus: ArrayLike
    ) -> None:
        columns = {
            "depth": Range("m", above=0).array("Pressuremeter: depth", depth),
            "limit": STRESS.array("Pressuremeter: limit", limit),
            "at_rest": STRESS.array("Pressuremeter: at_rest", at_rest),
            "modulus": _MODULUS.array("Pressuremeter: modulus", modulus),
        }
        series("Pressuremeter", **columns)
        vars(self).update(columns)
        for wrong, cause in (
            (np.diff(self.depth, prepend=0) <= 0, "the depths must increase"),
            (self.net <= 0, "the limit pressure must exceed the stress at rest"),
        ):
            if wrong.any():
                raise ValueError(
                    f"Pressuremeter: {cause}; see {self.depth[wrong][0]:g} m."
                )
        if self.limit.max() < 50 or not 2 < np.median(self.modulus / self.limit) < 50:
            warn("Pressuremeter: these values are unusual. Give all three in kPa.")

    @property
    def net(self) -> Array:
        """The net limit pressure pl*, kPa."""
        return self.limit - self.at_rest

    @property
    def cu(self) -> Array:
        """A clay's undrained strength, kPa: pl*/5.5 below 300, then pl*/12 + 30."""
        return np.where(self.net < 300, self.net / 5.5, self.net / 12 + 30)

    def equivalent_limit(self, top: float, bottom: float) -> float:
        """The geometric mean of pl* (kPa) between two depths (m)."""
        top, bottom = DEPTH.number("top", top), DEPTH.number("bottom", bottom)
        inside = np.abs(self.depth - np.clip(self.depth, top, bottom)) <= LENGTH_NOISE
        if not inside.any():
            raise ValueError(f"No test lies between {top:g} and {bottom:g} m.")
        return float(np.exp(np.log(self.net[inside]).mean()))

    def bearing(
        self, width: float, length: float, depth: float, overburden: float, *,
        reach: float | None = None, kp: tuple[float, float] = (0.8, 0.25),
    ) -> Bearing:  # fmt: skip
        """Bearing capacity of a base at `depth` (m), under a total `overburden` (kPa).

        The tests within `reach` (m) below it count: by default 1.5 widths. With
        `kp` = (k, g), the factor is k [1 + g (0.6 + 0.4 B/L) De/B]; the default is for
        soft clay. It holds for an equivalent embedment De under 2.5 widths.
        """
        width, length = sides(width, length)
        depth = DEPTH.number("depth", depth)
        reach = 1.5 * width if reach is None else reach
        reach = Range("m", above=0).number("reach", reach)
        if (factors := Range(at_least=0).array("kp", kp)).shape != (2,):
            raise ValueError(
                f"kp must be two numbers, such as (0.8, 0.25); got {kp!r}."
            )
        pressure = self.equivalent_limit(depth, depth + reach)
        if self.depth[-1] < depth + reach / 2:
            warn(
                f"The tests end at {self.depth[-1]:g} m, but the ground matters down "
                f"to {depth + reach:g} m."
            )
        above = np.union1d([0, depth], self.depth[self.depth < depth])
        net = np.interp(above, self.depth, self.net)
        embedment = np.trapezoid(net, above) / pressure
        if embedment > 2.5 * width:
            raise ValueError(
                f"At De = {embedment:.3g} m, the foundation is not shallow."
            )
        k, g = factors.tolist()
        factor = k * (1 + g * (0.6 + 0.4 * width / length) * embedment / width)
        note = (
            f"ple* = {pressure:.3g} kPa, De = {embedment:.2g} m and kp = {factor:.3g}."
        )
        return Bearing(
            float(factor * pressure), STRESS.number("overburden", overburden), (note,)
        )

    def moduli(self, width: float, depth: float) -> tuple[float, float]:
        """Ec and Ed (kPa) for `menard`: harmonic means in slices half a width thick.

        A slice with no test takes the nearest below the base. A group of slices that
        the borehole does not finish is left out, which assumes that the ground there is
        no softer.
        """
        half, depth = sides(width, width)[0] / 2, DEPTH.number("depth", depth)
        slices = np.floor((self.depth - depth + LENGTH_NOISE) / half) + 1
        if slices[-1] < 5:
            raise ValueError(
                f"The tests must reach {depth + 4 * half:g} m, two widths under the "
                f"base; they end at {self.depth[-1]:g} m."
            )

        if (first_test := self.depth[slices > 0][0]) > depth + 2 * half + LENGTH_NOISE:
            warn(
                f"No test lies within a width under the base, where it matters most. "
                f"The one at {first_test:g} m stands for that ground."
            )

        def compliance(number: int) -> float:
            gaps = np.abs(self.depth - depth - (number - 0.5) * half)
            nearest = np.argmin(np.where(slices > 0, gaps, np.inf))
            tests = slices == number if number in slices else nearest
            return float(np.mean(1 / self.modulus[tests]))

        terms = [
            weight * float(np.mean([compliance(n) for n in range(first, last + 1)]))
            for first, last, weight in _GROUPS
            if last <= slices[-1]
        ]
        return 1 / terms[0], (2 + 0.4 * len(terms)) / sum(terms)


def menard(
    q: float, width: float, length: float, Ec: float, Ed: float, alpha: float, *,
    shape: tuple[float, float] | None = None,
) -> Menard:  # fmt: skip
    """Ménard's settlement of a rigid rectangle under a net pressure `q` (kPa).

    `Ec` and `Ed` (kPa) come from `Pressuremeter.moduli`. `alpha` is the soil's
    structure coefficient: 2/3 for a normally consolidated clay, 1/3 for a sand.
    `shape` replaces the factors (λc, λd). The method is empirical, and was made for
    footings: it is unsure under a raft that is wide beside the depth of soft soil.
    """
    q, (width, length) = STRESS.number("q", q), sides(width, length)
    Ec, Ed = _MODULUS.number("Ec", Ec), _MODULUS.number("Ed", Ed)
    alpha = Range(at_least=0.25, at_most=1).number("alpha", alpha)
    tabled = [np.interp(length / width, _SHAPES[0], row) for row in _SHAPES[1:]]
    factors = Range(at_least=1).array("shape", tabled if shape is None else shape)
    if factors.shape != (2,):
        raise ValueError(f"shape must be two numbers, λc and λd; got {shape!r}.")
    spherical, deviatoric = factors.tolist()
    reference = min(_REFERENCE_WIDTH, width)
    return Menard(
        alpha * q * spherical * width / (9 * Ec),
        2 * q * reference * (deviatoric * width / reference) ** alpha / (9 * Ed),
    )
