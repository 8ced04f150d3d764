"""Three constructions for the preconsolidation stress.

They work on the first-loading curve, with x = log10 of the stress in kPa.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from consolnb._checks import Array, Mask, Values
from consolnb._numerics.grid import middles
from consolnb._numerics.lines import CannotDraw, Line

_DOUBLING = math.log10(2)
_TANGENT_REACH = 0.05  # decades each way: enough to ride over a logger's noise


@dataclass(frozen=True)
class Curve:
    """The readings of first loading. Those `on_line` give the virgin line."""

    stress: Array
    voids: Array
    on_line: Mask
    resolution: float  # of the void ratios
    e0: float  # or the first void ratio, if the test has none

    @cached_property
    def virgin(self) -> Line:
        return Line.fitted(self.x[self.on_line], self.voids[self.on_line])

    @cached_property
    def x(self) -> Array:
        return np.log10(self.stress)

    @cached_property
    def smooth(self) -> Callable[[Values], Values]:
        """Void ratio against x, through every reading and with no waves between."""
        return scipy.interpolate.PchipInterpolator(self.x, self.voids)

    def angle(self, left: Values, right: Values) -> Values:
        """Dip of a chord, on axes that show the virgin line at 45°."""
        left, right = np.maximum(left, self.x[0]), np.minimum(right, self.x[-1])
        slope = (self.smooth(right) - self.smooth(left)) / (right - left)
        return np.arctan(slope / self.virgin.slope)

    def knee(self) -> float:
        """The stress, up to the virgin line, of the greatest turn within a doubling."""
        first = min(self.x[0] + _DOUBLING, self.x[1])
        x = np.linspace(
            first, max(math.log10(self.stress[self.on_line][0]), first), 601
        )
        turn = self.angle(x, x + _DOUBLING) - self.angle(x - _DOUBLING, x)
        return float(10 ** x[np.argmax(turn)])

    def stress_at(self, x: float) -> float:
        if not self.x[0] <= x <= self.x[-1]:
            raise CannotDraw("its lines meet outside the stresses of the test")
        return float(10**x)


@dataclass(frozen=True)
class Casagrande:
    sigma_p: float
    knee: float
    tangent: Line
    bisector: Line


@dataclass(frozen=True)
class PachecoSilva:
    sigma_p: float
    e0: float
    turn: float  # the stress at which the virgin line reaches e0


@dataclass(frozen=True)
class Becker:
    sigma_p: float
    work: Array  # kJ/m³, at each stress of the curve
    before: Line
    after: Line


def casagrande(curve: Curve, knee: float) -> Casagrande:
    x = math.log10(knee)
    voids = float(curve.smooth(x))
    dip = curve.angle(x - _TANGENT_REACH, x + _TANGENT_REACH)
    tangent, bisector = (
        Line.through(x, voids, math.tan(angle) * curve.virgin.slope)
        for angle in (dip, dip / 2)
    )
    sigma_p = curve.stress_at(bisector.meets(curve.virgin))
    return Casagrande(sigma_p, knee, tangent, bisector)


def pacheco_silva(curve: Curve) -> PachecoSilva:
    x = curve.virgin.reaches(curve.e0)
    turn = curve.stress_at(x)
    sigma_p = curve.stress_at(curve.virgin.reaches(float(curve.smooth(x))))
    return PachecoSilva(sigma_p, curve.e0, turn)


def becker(curve: Curve, before: Mask) -> Becker:
    """`before` selects the readings on the first of the two straight parts."""
    stress, after = curve.stress, curve.on_line
    # On the first height, as in LogLaw. Natural strain would bend the second line,
    # and put σ′p a quarter too high for a soft clay that follows that law exactly.
    strains = -np.diff(curve.voids) / (1 + curve.e0)
    work = np.append(0, np.cumsum(middles(stress) * strains))
    stiff, soft = (Line.fitted(stress[part], work[part]) for part in (before, after))
    crossing = stiff.meets(soft)
    sigma_p = curve.stress_at(math.log10(crossing) if crossing > 0 else -math.inf)
    return Becker(sigma_p, work, stiff, soft)
