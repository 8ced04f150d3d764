"""Three ways to find t50, t90 or the time scale on the readings of one load step."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from consolnb import terzaghi
from consolnb._checks import Array, Values, some, span
from consolnb._numerics.lines import CannotDraw, Line

T50, T90 = 0.196730739523705, 0.8480854080460258
# Taylor's 1.15, before rounding: the parabola's overshoot at 90 %.
TAYLOR_RATIO = math.sqrt(4 * T90 / math.pi) / 0.9
_PARABOLIC_UNTIL = 0.25  # Tv, that is U = 56 %
_PRIMARY_OVER = 2.0  # Tv, that is U = 99.4 %
_GRID = 2000


@dataclass(frozen=True)
class TimeCurve:
    """Settlement (m) at distinct times (s) after zero."""

    time: Array
    settlement: Array

    @cached_property
    def smooth(self) -> Callable[[Values], Values]:
        """Settlement against log10 of time."""
        return scipy.interpolate.Akima1DInterpolator(
            np.log10(self.time), self.settlement, method="makima", extrapolate=True
        )

    @cached_property
    def grid(self) -> Array:
        return np.linspace(math.log10(self.time[0]), math.log10(self.time[-1]), _GRID)

    def within(self, name: str, limits: tuple[float, float], least: int) -> Values:
        low, high = span(name, limits, "s")
        inside = (low <= self.time) & (self.time <= high)
        if inside.sum() < least:
            raise ValueError(
                f"{name} = {limits!r} must take in {least} or more of the readings, "
                f"which are at {some([f'{t:.4g}' for t in self.time], 15)} s."
            )
        return inside

    def crossing(self, lead: Array, what: str) -> float:
        """The last time at which `lead`, given on the grid, falls through zero."""
        ahead = np.flatnonzero(lead > 0)
        if not ahead.size:
            raise CannotDraw(f"{what} comes before the first reading")
        if (i := ahead[-1]) == _GRID - 1:
            raise CannotDraw(f"the readings end before {what}")
        return float(10 ** np.interp(0, lead[[i + 1, i]], self.grid[[i + 1, i]]))


@dataclass(frozen=True)
class Construction:
    """Primary settlement runs from `start` to `end` (m); `scale` is Hdr²/cv in s."""

    start: float
    end: float
    scale: float


@dataclass(frozen=True)
class Taylor(Construction):
    line: Line  # settlement against the root of time
    early: tuple[float, float]


@dataclass(frozen=True)
class Casagrande(Construction):
    t1: float
    steepest: float
    tangent: Line  # settlement against log10 of time


@dataclass(frozen=True)
class LeastSquares(Construction):
    creep: float  # m per log cycle of time
    onset: float  # Tv
    misfit: float  # m, root mean square

    def settlement(self, time: Array) -> Array:
        sizes = self.start, self.end - self.start, self.creep
        return np.asarray(_shapes(time / self.scale, self.onset) @ sizes)


def _shapes(Tv: Array, onset: float) -> Array:
    """Seating, Terzaghi's curve, and a creep that sets in smoothly near `onset`."""
    creep = np.log10(1 + (Tv / onset) ** 2) / 2
    return np.stack([np.ones_like(Tv), terzaghi.degree(Tv), creep], axis=-1)


def least_squares(time: Array, settlement: Array) -> LeastSquares:
    # Equal weight to each log cycle of time, however often a logger has read.
    weight = np.sqrt(np.gradient(np.log(time)))
    size = float(np.ptp(settlement))
    target = (settlement - settlement[0]) / size

    def solved(logs: Values) -> tuple[Array, Array]:
        """The size of each shape and the misses, for ln(scale) and ln(onset)."""
        shapes = _shapes(time / math.exp(logs[0]), math.exp(logs[1]))
        weighted = shapes * weight[:, None]
        sizes = np.linalg.lstsq(weighted, target * weight)[0]
        if sizes[2] < 0:
            sizes = np.append(np.linalg.lstsq(weighted[:, :2], target * weight)[0], 0)
        return sizes, (shapes @ sizes - target) * weight

    def residuals(logs: Values) -> Array:
        return solved(logs)[1]

    scales = np.linspace(math.log(time[0]), math.log(10 * time[-1]), 60)
    first = min(scales[1:-1], key=lambda s: float(np.linalg.norm(residuals([s, 0]))))
    best = scipy.optimize.least_squares(
        residuals,
        [first, 0],
        bounds=([scales[0], math.log(0.7)], [scales[-1], math.log(3)]),
        gtol=1e-14,
    )
    sizes, misses = solved(best.x)
    start, primary, creep = (size * sizes + [settlement[0], 0, 0]).tolist()
    misfit = size * float(np.linalg.norm(misses) / np.linalg.norm(weight))
    scale, onset = np.exp(best.x).tolist()
    return LeastSquares(start, start + primary, scale, creep, onset, misfit)


def taylor(curve: TimeCurve, scale: float, early: tuple[float, float] | None) -> Taylor:
    """`scale` is a first estimate, which says where the straight start ends."""
    used = curve.time <= _PARABOLIC_UNTIL * scale
    if early is not None:
        used = curve.within("early", early, 2)
    if used.sum() < 2:
        raise CannotDraw("fewer than two readings lie on the straight start")
    time = curve.time[used]
    line = Line.fitted(np.sqrt(time), curve.settlement[used])
    if line.slope <= 0:
        raise CannotDraw("the early readings do not settle")
    flatter = Line(line.slope / TAYLOR_RATIO, line.intercept)
    lead = curve.smooth(curve.grid) - flatter.at(10 ** (curve.grid / 2))
    t90 = curve.crossing(lead, "90 %")
    end = line.intercept + flatter.slope * math.sqrt(t90) / 0.9
    ends = float(time[0]), float(time[-1])
    return Taylor(line.intercept, end, t90 / T90, line, ends)


def secondary_line(
    curve: TimeCurve, scale: float, late: tuple[float, float] | None
) -> tuple[Line, tuple[float, float]]:
    """The straight tail against log10 of time, and the times that it spans."""
    used = curve.time >= 2 * _PRIMARY_OVER * scale
    if used.sum() < 3:
        used = curve.time >= _PRIMARY_OVER * scale
    if late is not None:
        used = curve.within("late", late, 2)
    time = curve.time[used]
    if time.size < 2 or (late is None and time[-1] < 1.5 * time[0]):
        raise CannotDraw("the readings end before the straight tail of creep")
    line = Line.fitted(np.log10(time), curve.settlement[used])
    return line, (float(time[0]), float(time[-1]))


def casagrande(
    curve: TimeCurve, scale: float, tail: Line, t1: float | None, steepest: float | None
) -> Casagrande:
    if t1 is None:
        choices = curve.time[4 * curve.time <= 1.2 * _PARABOLIC_UNTIL * scale]
        if not choices.size:
            raise CannotDraw("the first reading is too late to correct the zero")
        t1 = float(choices[choices.size // 2])
    early, later = curve.smooth(np.log10([t1, 4 * t1]))
    start = float(2 * early - later)

    def slope(x: Values) -> Values:
        return (curve.smooth(x + 0.1) - curve.smooth(x - 0.1)) / 0.2

    near = np.log10(scale * np.geomspace(0.1, 1.5, 200)).clip(*curve.grid[[0, -1]])
    x = math.log10(steepest) if steepest else float(near[np.argmax(slope(near))])
    tangent = Line.through(x, float(curve.smooth(x)), float(slope(x)))
    if tangent.slope < 1.2 * max(tail.slope, 0) or tangent.slope <= 0:
        raise CannotDraw("the curve does not flatten after its steepest part")
    end = float(tangent.at(tangent.meets(tail)))
    if end <= start:
        raise CannotDraw("its lines meet before the corrected zero")
    t50 = curve.crossing((start + end) / 2 - curve.smooth(curve.grid), "50 %")
    return Casagrande(start, end, t50 / T50, t1, 10**x, tangent)
