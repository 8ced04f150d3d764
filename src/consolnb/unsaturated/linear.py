"""Fredlund and Hasan's linear theory: the sum of two of Terzaghi's solutions."""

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
    plain,
)
from consolnb._numerics.history import checked_times
from consolnb.consolidation.time_result import TimeResult
from consolnb.ground.layer import THICKNESS
from consolnb.ground.time_scales import TimeScales
from consolnb.loads.shapes import Uniform
from consolnb.unsaturated.coefficients import LOAD, POROSITY, wide_load
from consolnb.unsaturated.retention import SATURATION
from consolnb.unsaturated.soil import ATMOSPHERE, PERMEABILITY

# 1/m: the unit weight of air at 20 °C over its absolute pressure, M g / (R T).
_AIR_WEIGHT_PER_PRESSURE = 0.02896 * 9.81 / (8.314 * 293.15)
_SIGNS = "Compression and loss of water are positive here, unlike in their paper."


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
        inside = Range("m", at_least=0, at_most=self._time_scales.size + LENGTH_NOISE)
        Z = (
            np.minimum(inside.array("depths", depths), self._time_scales.size)
            / self._path
        )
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
    q = replace(LOAD, at_least=None, above=0).number("load", wide_load(load))
    wetness = replace(SATURATION, at_most=None, below=1).number(
        "saturation", saturation
    )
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
