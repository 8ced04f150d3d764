"""The final settlement, forecast from the readings of a settlement plate."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, TypeAlias

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, Values, check_kind, plain, warn_each
from consolnb._display import ShownAsTable
from consolnb._numerics.lines import Line
from consolnb.drains import Drains
from consolnb.ground.layer import CONSOLIDATION_RATE
from consolnb.readings import Readings, averaged
from consolnb.units import day, mm

# The share of the coming settlement that is done, against time over a time scale.
Shape: TypeAlias = Callable[[Array], Array]
When: TypeAlias = float | date | str

_LEAST_READINGS = 5
_MOST_READINGS = 1000  # beyond which neighbours in time are averaged
_MOST_STEPS = 1_000_000
# Time scales tried, over the length of the record. The last is all but a straight line.
_SCALES = np.geomspace(1e-3, 1e3, 1201)
_TOO_EARLY = (
    "The series is not converging yet: it still grows as the root of time, as it does "
    "until about 60 % consolidation. Check that the load was constant, then choose a "
    "later start, or wait."
)
_PATH = Range("m", above=0, usual=(0, 200), hint="Give it in m.")


class Estimate(NamedTuple):
    """A `value`, and the range that the scatter of the readings gives it."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(ShownAsTable):
    """The `final` settlement (m) that a `method` expects under the present load.

    `final_range` holds every final settlement whose curve fits the readings from
    `start` (s) within their scatter, at 95 % confidence. It does not cover a wrong
    shape of curve, which comparing the two methods shows. Creep is not forecast.
    """

    method: str
    readings: Readings
    start: float
    end: float
    final: float
    final_range: tuple[float, float]
    notes: tuple[str, ...]
    _first: float  # the curve's settlement at the start
    _shape: Shape
    _scale: float
    _decay: Estimate  # 1/s
    _points: tuple[Array, Array]  # of the construction
    _line: Line
    _step: float | None = None

    @property
    def degree(self) -> float:
        """The settlement at the last reading used, over the final settlement."""
        used = self.readings.time <= self.end
        return float(self.readings.settlement[used][-1]) / self.final

    @property
    def degree_range(self) -> tuple[float, float]:
        low, high = self.final_range
        return self.degree * self.final / high, self.degree * self.final / low

    def settlement(self, times: ArrayLike) -> Values:
        """The forecast settlement (m) at `times` (s), from `start` on."""
        since = Range("s", at_least=self.start).array("times", times) - self.start
        coming = self.final - self._first
        return plain(self._first + coming * self._shape(since / self._scale))

    def cv(self, drainage_path: float) -> Estimate:
        """cv (m²/s) as (value, low, high), for vertical flow and U past about 50 %."""
        per_cv = _vertical_decay(drainage_path)
        return Estimate(*(rate / per_cv for rate in self._decay))

    def ch(
        self,
        drains: Drains,
        cv: float | None = None,
        drainage_path: float | None = None,
    ) -> Estimate:
        """ch (m²/s) as (value, low, high), for drains through the whole layer.

        With `cv` (m²/s) and `drainage_path` (m), vertical flow is first taken out.
        Any well resistance stays in the result, and lowers it.
        """
        check_kind("ch: drains", drains, "a Drains", Drains)
        vertical = 0.0
        if cv is not None or drainage_path is not None:
            vertical = CONSOLIDATION_RATE.number("cv", cv)
            vertical *= _vertical_decay(drainage_path)
        if vertical >= self._decay.value:
            raise ValueError(
                f"ch: vertical flow with cv = {cv:g} m²/s is already faster than the "
                "readings. Check cv and drainage_path."
            )
        return Estimate(*(max(r - vertical, 0) / drains._uptake() for r in self._decay))


def _vertical_decay(drainage_path: float | None) -> float:
    return (math.pi / 2 / _PATH.number("drainage_path", drainage_path)) ** 2


def _exponential(x: Array) -> Array:
    return np.asarray(-np.expm1(-x))


def _hyperbola(x: Array) -> Array:
    return x / (1 + x)


def asaoka(
    readings: Readings, start: When, step: float, *, end: When | None = None
) -> Forecast:
    """Asaoka's (1978) method: each settlement against the one a `step` (s) before.

    The load must be constant from `start` to `end`, each in s or a date; `end` is the
    last reading unless given. Readings are interpolated in straight lines. The method
    is sound once about 60 % of the settlement is done, and forecasts too little
    before. A series that is not converging raises a ValueError.

    >>> import consolnb as cn
    >>> plate = cn.Readings(range(10), [1 - 0.7**i for i in range(10)])
    >>> round(cn.asaoka(plate, start=0, step=1).final, 3)
    1.0
    """
    window = _Window(readings, start, end)
    in_seconds = Range("s", above=0, hint="Give it in s: a week is 7 * day.")
    step = in_seconds.number("step", step)
    steps = window.length / step * (1 + 1e-12)
    if not 3 <= steps <= _MOST_STEPS:
        raise ValueError(
            f"step must fit from 3 to {_MOST_STEPS} times into the "
            f"{window.length / day:.3g} days of readings; got {step:g} s. "
            f"{in_seconds.hint}"
        )
    fits = _Fits(window, _exponential)
    times = window.start + np.linspace(0, step * int(steps), int(steps) + 1)
    sampled = np.interp(times, window.record[0], window.record[1])
    before, after = sampled[:-1], sampled[1:]
    line = Line.fitted(before, after) if np.ptp(before) else Line(0, 0)
    if not 0 < line.slope < 1:
        raise ValueError(
            f"The series is not converging at this step: Asaoka's slope is "
            f"{line.slope:.3g}, and must lie between 0 and 1. Try a "
            f"{'shorter' if line.slope <= 0 else 'longer'} step, or another start."
        )
    final, scale = line.meets(Line(1, 0)), -step / math.log(line.slope)
    left = np.exp(-window.since / scale)
    first = final - float(left @ (final - window.settlement) / (left @ left))
    decay = _spanning(1 / scale, 1 / fits.scales[fits.plausible])
    notes = [f"The step is {step / day:.3g} days, and the slope β is {line.slope:.3f}."]
    doubts = []
    if not fits.low - 0.01 * abs(final) <= final <= fits.high + 0.01 * abs(final):
        doubts.append(
            "Scatter biases the line at this step: a curve fitted to the readings "
            f"themselves ends at {fits.final / mm:.0f} mm. Try a longer step."
        )
    curve, points = (first, final, scale), (before, after)
    found = fits.forecast("Asaoka", curve, decay, points, line, notes, doubts)
    return replace(found, _step=step)


def hyperbolic(readings: Readings, start: When, *, end: When | None = None) -> Forecast:
    """The hyperbolic method (Tan and others, 1991): t / S is straight against t.

    t and S count from `start`, after which the load must be constant; see `asaoka`.
    The hyperbola is fitted to the settlements, since t / S magnifies early scatter.
    It has a longer tail than consolidation, so without creep it forecasts too much,
    and its cv and ch, which give the same degree at the last reading, are too low.
    """
    window = _Window(readings, start, end)
    fits = _Fits(window, _hyperbola)
    curve = first, final, scale = fits.first, fits.final, fits.scale
    rates = np.log1p(window.length / np.append(scale, fits.scales[fits.plausible]))
    decay = _spanning(rates[0] / window.length, rates / window.length)
    gained = window.settlement - first
    shown = (window.since > 0) & (gained > 0)
    points = window.since[shown], window.since[shown] / gained[shown]
    line = Line(1 / (final - first), scale / (final - first))
    return fits.forecast("hyperbolic", curve, decay, points, line, [], [])


def _spanning(value: float, others: Array) -> Estimate:
    low, high = others.min(initial=value), others.max(initial=value)
    return Estimate(float(value), float(low), float(high))


class _Window:
    """The readings under constant load, timed from its start."""

    def __init__(self, readings: Readings, start: When, end: When | None) -> None:
        check_kind("readings", readings, "a Readings", Readings)
        self.readings = readings
        self.record = averaged(readings.time, readings.time, readings.settlement)
        time, settlement = self.record
        self.start = readings._seconds("start", start)
        last = time[-1] if end is None else readings._seconds("end", end)
        if self.start < time[0] - day:
            raise ValueError(
                f"start is {(time[0] - self.start) / day:.3g} days before the first "
                f"reading, at {time[0]:g} s. It must lie among the readings."
            )
        self.start = max(self.start, float(time[0]))
        used = (self.start <= time) & (time <= last)
        if used.sum() < _LEAST_READINGS:
            raise ValueError(
                f"A forecast needs {_LEAST_READINGS} or more readings from start on; "
                f"got {used.sum()}. The readings run to {time[-1] / day:.4g} days, and "
                f"start is at {self.start / day:.4g}."
            )
        self.since, self.settlement = time[used] - self.start, settlement[used]
        self.end, self.length = float(time[used][-1]), float(self.since[-1])
        if self.since.size > _MOST_READINGS:
            groups = np.round(self.since / self.length * _MOST_READINGS)
            self.since, self.settlement = averaged(groups, self.since, self.settlement)


class _Fits:
    """Least-squares fits of one shape at every time scale, and which are plausible."""

    def __init__(self, window: _Window, shape: Shape) -> None:
        self.window, self.shape = window, shape
        scales = _SCALES * window.length
        misses = self._fit(scales)[0]
        self.freedom = window.since.size - 3
        self.spread = float(scipy.special.stdtrit(self.freedom, 0.975)) ** 2
        self.straight_miss = misses[-1]
        # Sharp data leave a narrow band of scales, so close in on it.
        for _ in range(4):
            near = np.flatnonzero(misses <= self._allowed(misses.min()))
            ends = scales[np.clip([near[0] - 1, near[-1] + 1], 0, scales.size - 1)]
            scales = np.geomspace(ends[0], ends[1], 201)
            misses, first, final, leverage = self._fit(scales)
        best = int(np.argmin(misses))
        self.miss, self.scales = misses[best], scales
        self.first, self.final = float(first[best]), float(final[best])
        self.scale = float(scales[best])
        self.allowed = self._allowed(self.miss)
        spare = self.allowed - misses
        self.plausible = spare >= 0
        reach = np.sqrt(np.maximum(spare, 0) * leverage)
        lows, highs = (final - reach)[self.plausible], (final + reach)[self.plausible]
        self.low, self.high = float(lows.min()), float(highs.max())
        self._refuse_divergence()

    def _allowed(self, least: float) -> float:
        rounding = 1e-24 * float(self.window.settlement @ self.window.settlement)
        return least * (1 + self.spread / self.freedom) + rounding

    def _fit(self, scales: Array, shape: Shape | None = None) -> tuple[Array, ...]:
        """Squared misses, first and final settlement, and the final one's leverage."""
        settlement = self.window.settlement
        done = (shape or self.shape)(self.window.since / scales[:, None])
        mean = done.mean(axis=1)
        done = done - mean[:, None]
        variance = np.maximum(np.sum(done**2, axis=1), 1e-200)
        coming = done @ (settlement - settlement.mean()) / variance
        misses = settlement - settlement.mean() - coming[:, None] * done
        first = settlement.mean() - coming * mean
        leverage = 1 / settlement.size + (1 - mean) ** 2 / variance
        return np.sum(misses**2, axis=1), first, first + coming, leverage

    def _refuse_divergence(self) -> None:
        settlement, allowed = self.window.settlement, self.allowed
        if np.sum((settlement - settlement.mean()) ** 2) <= allowed:
            raise ValueError(
                "The plate does not move by more than its scatter after start: it "
                f"stays near {settlement.mean() / mm:.0f} mm. Choose an earlier start."
            )
        if self.straight_miss <= allowed:
            raise ValueError(
                "The series is not converging: after start, the readings do not slow "
                "down by more than their scatter. Check that the load was constant, "
                "or wait for more readings."
            )
        if self.final <= max(self.first, 0):
            raise ValueError(
                "The series is not converging on a settlement: the plate rises after "
                "start. Check the sign of the readings, and that the load was constant."
            )
        # Early consolidation follows the root of time, and tells nothing of its end.
        endless = self._fit(_SCALES * self.window.length, lambda x: np.sqrt(1 + x))[0]
        at_once = self._fit(np.ones(1), np.sqrt)[0]
        self.endless_miss = min(endless.min(), at_once[0])
        if self._allowed(10 * self.endless_miss) < self.miss:
            raise ValueError(_TOO_EARLY)

    def forecast(
        self,
        method: str,
        curve: tuple[float, float, float],
        decay: Estimate,
        points: tuple[Array, Array],
        line: Line,
        notes: list[str],
        doubts: list[str],
    ) -> Forecast:
        (first, final, scale), window = curve, self.window
        if final <= max(first, 0):
            raise ValueError(
                "The series is not converging at this step. Try a longer one."
            )
        early = window.settlement[-1] < 0.6 * final
        if self.endless_miss <= self.allowed:
            if early:
                raise ValueError(_TOO_EARLY)
            doubts.append(
                "The readings do not prove that the series is converging: the root of "
                "time, which has no limit, fits them as well. With creep, or early in "
                "consolidation, settlement will go beyond this range."
            )
        elif early:
            doubts.append("Under 60 % of the forecast has happened, so it is rough.")
        warn_each(doubts)
        # A plate under constant load does not end above where it has been.
        low = min(max(self.low, self.first, 1e-3 * final), final)
        return Forecast(
            method, window.readings, window.start, window.end,
            final, (low, max(self.high, final)),
            (*window.readings.notes, *notes, *doubts),
            first, self.shape, scale, decay, points, line,
        )  # fmt: skip
