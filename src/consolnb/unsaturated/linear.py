"""Linear theories: Şeker's, and Fredlund and Hasan's. Both use Terzaghi's solution."""

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb import terzaghi
from consolnb._checks import (
    LENGTH_NOISE,
    WATER_WEIGHT,
    Array,
    Range,
    Values,
    check_flag,
    check_kind,
    plain,
    warn_each,
)
from consolnb._numerics.history import checked_times
from consolnb.consolidation.time_result import TimeResult
from consolnb.ground.layer import THICKNESS
from consolnb.ground.time_scales import TimeScales
from consolnb.loads.shapes import Uniform
from consolnb.unsaturated.closed import POROSITY, skempton_b, wide_load
from consolnb.unsaturated.retention import SATURATION
from consolnb.unsaturated.soil import ATMOSPHERE, PERMEABILITY, Soil

# 1/m: the unit weight of air at 20 °C over its absolute pressure, M g / (R T).
_AIR_WEIGHT_PER_PRESSURE = 0.02896 * 9.81 / (8.314 * 293.15)
_SIGNS = "Compression and loss of water are positive here, unlike in their paper."
_LOAD = Range("kPa", above=0)
_UNSATURATED = replace(SATURATION, at_most=None, below=1)
_DRIEST, _LEAST_B = 0.8, 0.2


@dataclass(frozen=True, eq=False, repr=False)
class HandEstimate(TimeResult):
    """Settlement (m) at the `times` (s), and the steps that lead to it.

    The share `B` of the `final` settlement is delayed. It comes with the coefficient
    `cv` (m²/s), which is `cv_ratio` times that of the saturated soil.
    """

    immediate: float
    final: float
    B: float
    saturation_slope: float
    cv_ratio: float
    cv: float
    notes: tuple[str, ...]
    _time_scales: TimeScales

    def _settled(self, times: Values) -> Values:
        done = terzaghi.degree(np.divide(times, self._time_scales.vertical))
        return self.immediate + self.B * self.final * done


def hand_method(
    soil: Soil,
    thickness: float,
    load: float | Uniform,
    times: ArrayLike,
    *,
    base_drained: bool = False,
    corrected: bool = True,
    saturation_slope: float | None = None,
) -> HandEstimate:
    """Şeker's (1983) estimate for a layer with a saturation above 0.8, loaded at once.

    The `thickness` is in m and the `load` in kPa. The storage of water is S − n s, as
    its balance requires. With `corrected=False` it is S + s n (1 − n), as he printed
    it. The `saturation_slope` s is that of the soil's curve at the final strain, unless
    given. Both forms leave out the swelling of the bubbles, so times can be as short as
    B times the true ones.
    """
    check_kind("soil", soil, "an unsaturated.Soil", Soil)
    check_flag("base_drained", base_drained)
    check_flag("corrected", corrected)
    height, when = THICKNESS.number("thickness", thickness), checked_times(times)
    q = _LOAD.number("load", wide_load(load))
    S, n, strain = soil.saturation, soil.porosity, soil._drained_strain(q)
    if saturation_slope is None:
        saturation_slope = soil.retention.saturation_slope(S, soil._void_ratio(strain))
    s = Range().number("saturation_slope", saturation_slope)
    storage = S - n * s if corrected else S + s * n * (1 - n)
    if storage <= 0:
        raise ValueError(
            f"With a slope of {s:.3g} the soil draws water in as it is compressed, "
            "which the hand method cannot describe. Use unsaturated.consolidate."
        )
    factor = soil.relative_permeability(S)[0] / storage
    cv = soil.permeability(S)[0] / storage * q / (soil.gamma_w * strain)
    B = skempton_b(strain / q, n, S, henry=soil.henry, p_atm=soil.p_atm)
    time_scales = TimeScales.of_layer(height, cv, 2 if base_drained else 1)
    notes = list(time_scales.slips(times=when))
    if max(_DRIEST, soil.occlusion) > S:
        notes.append(
            f"At a saturation of {S:g} the air can flow, which the hand method ignores."
        )
    if B < _LEAST_B:
        notes.append(
            f"With B = {B:.2f}, the true times may be {1 / B:.0f} times longer."
        )
    final = strain * height
    return HandEstimate(
        plain(when),
        (1 - B) * final,
        final,
        B,
        s,
        factor,
        cv,
        warn_each(notes),
        time_scales,
    )


@dataclass(frozen=True, eq=False, repr=False)
class TwoStage(TimeResult):
    """Settlement (m) at the `times` (s). `cv` is the fast and the slow rate, m²/s."""

    immediate: float
    final: float
    cv: tuple[float, float]
    _time_scales: TimeScales
    _delayed: Array  # the settlement that comes at each rate, m
    _path: float
    _modes: Array  # the air's and the water's pressure in each, kPa

    def _settled(self, times: Values) -> Values:
        done = terzaghi.degree(np.multiply.outer(times, self.cv) / self._path**2)
        return plain(np.asarray(self.immediate + done @ self._delayed))

    def excess_air_pressure(self, depths: ArrayLike) -> Values:
        """In kPa, shaped (times, depths), for depths in m."""
        return self._pressure(self._modes[0], depths)

    def excess_water_pressure(self, depths: ArrayLike) -> Values:
        """In kPa, shaped (times, depths), for depths in m."""
        return self._pressure(self._modes[1], depths)

    def _pressure(self, sizes: Array, depths: ArrayLike) -> Values:
        height = self._time_scales.size
        inside = Range("m", at_least=0, at_most=height + LENGTH_NOISE)
        Z = np.minimum(inside.array("depths", depths), height) / self._path
        return sum(
            size * terzaghi.pressure(Z, rate * np.asarray(self.times) / self._path**2)
            for size, rate in zip(sizes, self.cv, strict=True)
        )


def fredlund_hasan(
    thickness: float,
    load: float | Uniform,
    times: ArrayLike,
    *,
    porosity: float,
    saturation: float,
    m1s: float,
    m2s: float,
    m1w: float,
    m2w: float,
    kw: float,
    ka: float,
    base_drained: bool = False,
    p_atm: float = 101.325,
    gamma_w: float = 9.81,
) -> TwoStage:
    """A layer (m) under a sudden `load` (kPa), after Fredlund and Hasan (1979).

    The soil loses volume as m1s Δ(σ − ua) + m2s Δψ, and water as m1w Δ(σ − ua) + m2w
    Δψ. These four are in 1/kPa, and are **positive** for a loss. `kw` and `ka` are the
    permeabilities to water and to air, m/s. All stay constant, so the load must be
    small and the air continuous. No air dissolves.
    """
    check_flag("base_drained", base_drained)
    height, when = THICKNESS.number("thickness", thickness), checked_times(times)
    q = _LOAD.number("load", wide_load(load))
    wetness = _UNSATURATED.number("saturation", saturation)
    air = POROSITY.number("porosity", porosity) * (1 - wetness)
    positive = Range("1/kPa", above=0, usual=(0, 0.02), hint=_SIGNS)
    m1s, m2w = positive.number("m1s", m1s), positive.number("m2w", m2w)
    m2s, m1w = Range("1/kPa").number("m2s", m2s), Range("1/kPa").number("m1w", m1w)
    p_atm = ATMOSPHERE.number("p_atm", p_atm)
    m1a, m2a = m1s - m1w, m2s - m2w

    # With no flow the volume of water is constant: m1w Δ(σ − ua) + m2w Δψ = 0.
    undrained_mv = m1a - m2a * m1w / m2w
    if undrained_mv <= 0:
        raise ValueError(
            "These coefficients make a sealed soil swell under load: m1s × m2w must be "
            "greater than m2s × m1w."
        )
    u_a = scipy.optimize.brentq(
        lambda u: undrained_mv * (q - u) - air * u / (p_atm + u), 0, q, xtol=1e-14 * q
    )
    start = np.array([u_a, u_a + m1w / m2w * (q - u_a)])
    pressure = p_atm + u_a
    storage = [[air / pressure + m1a - m2a, m2a], [m1w - m2w, m2w]]
    flow = [
        replace(PERMEABILITY, usual=(0, 1)).number("ka", ka)
        / (_AIR_WEIGHT_PER_PRESSURE * pressure),
        PERMEABILITY.number("kw", kw) / WATER_WEIGHT.number("gamma_w", gamma_w),
    ]
    rates, shapes = np.linalg.eig(np.linalg.solve(storage, np.diag(flow)))
    if np.iscomplexobj(rates) or rates.min() <= 0 or math.isclose(*rates, rel_tol=1e-7):
        raise ValueError(
            "With these coefficients the pressures do not simply die away: the two "
            f"rates are {rates[0]:.3g} and {rates[1]:.3g} m²/s. Check m2s and m1w."
        )
    order = np.argsort(-rates)
    rates, modes = rates[order], (shapes * np.linalg.solve(shapes, start))[:, order]
    path = height / 2 if base_drained else height
    (time_scales := TimeScales(height, path**2 / rates[1])).check(times=when)
    delayed = height * np.array([m1s - m2s, m2s]) @ modes
    return TwoStage(
        plain(when), float(m1s * q * height - delayed.sum()), m1s * q * height,
        (float(rates[0]), float(rates[1])), time_scales, delayed, path, modes,
    )  # fmt: skip
