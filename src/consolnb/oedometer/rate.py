"""cv, creep and permeability, from the readings of one load step."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np

from consolnb._checks import WATER_WEIGHT, Range, check_kind, warn_each
from consolnb._display import ShownAsTable
from consolnb._numerics.lines import CannotDraw, Line
from consolnb.ground.phases import VOID_RATIO
from consolnb.oedometer import time_curve
from consolnb.oedometer.record import SPECIMEN_HEIGHT
from consolnb.oedometer.time_curve import Construction, LeastSquares, TimeCurve
from consolnb.readings import Readings, averaged

_LEAST_READINGS = 6
_MOST_READINGS = 400  # beyond which neighbours in time are averaged
_POOR_FIT = 0.03  # of the primary settlement
_PATH = Range("m", above=0, usual=(0.002, 0.5), hint="Give it in m: 10 mm is 10 * mm.")


@dataclass(frozen=True, eq=False, repr=False)
class Rate(ShownAsTable):
    """What `fit_cv` found in the `readings` of a load step.

    `cv` (m²/s), `t50` (s), `primary` (m) and `k` (m/s) map "Taylor", "Casagrande" and
    "least squares" to their values. A construction that could not be drawn is left
    out, and `notes` says why. `picks` holds the choices made, under the names that
    override them.
    """

    readings: Readings
    drainage_path: float
    picks: Mapping[str, Any]
    notes: tuple[str, ...]
    _constructions: Mapping[str, Construction]
    _curve: TimeCurve
    _tail: Line | None
    _given: Mapping[str, float]

    @property
    def cv(self) -> dict[str, float]:
        squared = self.drainage_path**2
        return {name: squared / c.scale for name, c in self._constructions.items()}

    @property
    def t50(self) -> dict[str, float]:
        return {n: time_curve.T50 * c.scale for n, c in self._constructions.items()}

    @property
    def primary(self) -> dict[str, float]:
        return {name: c.end - c.start for name, c in self._constructions.items()}

    @property
    def k(self) -> dict[str, float]:
        """cv mv γw, with mv from the primary settlement alone."""
        height, load, gamma_w = self._need("k", "height", "load", "gamma_w")
        return {
            name: self.cv[name] * settled / (height * load) * gamma_w
            for name, settled in self.primary.items()
        }

    @property
    def Calpha(self) -> float:
        """The fall in void ratio per log cycle of time, on the straight tail."""
        height, voids = self._need("Calpha", "height", "void_ratio")
        if self._tail is None:
            raise ValueError("No Calpha: the readings end before creep shows alone.")
        return max(self._tail.slope, 0) / height * (1 + voids)

    def _need(self, what: str, *names: str) -> list[float]:
        if missing := [f"{name}=" for name in names if name not in self._given]:
            raise ValueError(f"For {what}, give fit_cv {' and '.join(missing)}.")
        return [self._given[name] for name in names]


def fit_cv(
    readings: Readings,
    drainage_path: float,
    *,
    height: float | None = None,
    void_ratio: float | None = None,
    load: float | None = None,
    gamma_w: float = 9.81,
    early: tuple[float, float] | None = None,
    t1: float | None = None,
    steepest: float | None = None,
    late: tuple[float, float] | None = None,
    fitted: tuple[float, float] | None = None,
) -> Rate:
    """cv by Taylor's root time, Casagrande's log time, and least squares.

    Time runs from the moment of loading. The reading at zero is not used, since the
    specimen seats itself at once. The readings must begin before half of the primary
    settlement and go on past nine tenths. Each pick is made for you unless given, in
    s; a pair is the first and last time of the readings to use.

    Parameters
    ----------
    drainage_path
        Half the mean height during the step if both faces drain, m.
    height, void_ratio, load
        Height (m) and void ratio at the start of the step, and the stress added (kPa).
        `Calpha` needs the first two, and `k` the first and last.
    early
        Taylor's straight start: up to 56 % of the primary settlement.
    t1, steepest
        Casagrande's zero comes from t1 and 4 t1, and his tangent is at `steepest`.
    late
        The straight tail of creep: from a time factor of 4, or 2 if that leaves few.
    fitted
        The readings for least squares, which fits seating, Terzaghi's curve and creep
        together: all of them.
    """
    check_kind("fit_cv: readings", readings, "a Readings", Readings)
    drainage_path = _PATH.number("drainage_path", drainage_path)
    given = {
        name: allowed.number(name, value)
        for name, value, allowed in (
            ("height", height, SPECIMEN_HEIGHT),
            ("void_ratio", void_ratio, VOID_RATIO),
            ("load", load, Range("kPa", above=0)),
            ("gamma_w", gamma_w, WATER_WEIGHT),
        )
        if value is not None
    }
    curve = _time_curve(readings, drainage_path)
    first, last = curve.time[[0, -1]]
    if t1 is not None:
        t1 = Range("s", at_least=first, at_most=last / 4).number("t1", t1)
    if steepest is not None:
        steepest = Range("s", at_least=first, at_most=last).number("steepest", steepest)

    used = curve.time > 0
    if fitted is not None:
        used = curve.within("fitted", fitted, _LEAST_READINGS)
    best = time_curve.least_squares(curve.time[used], curve.settlement[used])
    doubts = _check_fit(best, *curve.time[used][[0, -1]])
    picks: dict[str, object] = {"fitted": tuple(curve.time[used][[0, -1]].tolist())}
    found: dict[str, Construction] = {}
    tail = None
    try:
        found["Taylor"] = root = time_curve.taylor(curve, best.scale, early)
        picks["early"] = root.early
        after = np.searchsorted(curve.time, time_curve.T90 * root.scale)
        if curve.time[after] > 3.5 * curve.time[after - 1]:
            doubts.append("t90 falls in a long gap in the readings, so cv is rough.")
    except CannotDraw as reason:
        doubts.append(f"Taylor's construction gives no cv: {reason}.")
    try:
        tail, picks["late"] = time_curve.secondary_line(curve, best.scale, late)
        log = time_curve.casagrande(curve, best.scale, tail, t1, steepest)
        found["Casagrande"] = log
        picks.update(t1=log.t1, steepest=log.steepest)
    except CannotDraw as reason:
        doubts.append(f"Casagrande's construction gives no cv: {reason}.")
    found["least squares"] = best
    chosen, notes = MappingProxyType(picks), (*readings.notes, *warn_each(doubts))
    return Rate(readings, drainage_path, chosen, notes, found, curve, tail, given)


def _time_curve(readings: Readings, drainage_path: float) -> TimeCurve:
    after = readings.time > 0
    time, settlement = readings.time[after], readings.settlement[after]
    groups = np.round(40 * np.log10(time)) if time.size > _MOST_READINGS else time
    # A mean of roots keeps the early readings on their straight line.
    root, settlement = averaged(groups, np.sqrt(time), settlement)
    if root.size < _LEAST_READINGS:
        raise ValueError(
            f"fit_cv needs readings at {_LEAST_READINGS} or more different times after "
            f"zero; got {root.size}."
        )
    if settlement[-1] <= settlement[0]:
        raise ValueError(
            "fit_cv needs a settlement that grows, but it goes from "
            f"{settlement[0]:g} to {settlement[-1]:g} m. For a swelling step, reverse "
            "its sign."
        )
    if np.ptp(settlement) > 2 * drainage_path:
        raise ValueError(
            f"fit_cv: a settlement of {np.ptp(settlement):g} m is more than the "
            f"specimen's height, for drainage_path = {drainage_path:g} m. Give both in "
            "m."
        )
    return TimeCurve(root**2, settlement)


def _check_fit(best: LeastSquares, first: float, last: float) -> list[str]:
    primary = best.end - best.start
    if first > 0.35 * best.scale:
        raise ValueError(
            f"No cv: primary consolidation is mostly over by the first reading, at "
            f"{first:g} s. Read sooner, or test a thicker specimen."
        )
    if last < time_curve.T90 * best.scale:
        raise ValueError(
            f"No cv: the readings end at {last:g} s, before 90 % of the primary "
            "settlement. Hold the load for longer."
        )
    if primary < 5 * best.misfit:
        raise ValueError(
            "No cv: the readings do not follow Terzaghi's curve. Check that they are "
            "of one load step, timed from its start."
        )
    if best.misfit > _POOR_FIT * primary:
        return [
            f"The readings stray from Terzaghi's curve by {best.misfit / primary:.0%} "
            "of the primary settlement, so cv is rough."
        ]
    if best.creep > 0.5 * primary:
        return ["Creep is as large as primary consolidation here, so cv is rough."]
    return []
