"""Şeker's hand method: an immediate settlement, then Terzaghi's curve with a new cv."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from consolnb import terzaghi
from consolnb._checks import Range, Values, check_flag, check_kind, plain, warn_each
from consolnb._numerics.history import checked_times
from consolnb.consolidation.time_result import TimeResult
from consolnb.ground.layer import THICKNESS
from consolnb.ground.time_scales import TimeScales
from consolnb.loads.shapes import Uniform
from consolnb.unsaturated.coefficients import skempton_b, wide_load
from consolnb.unsaturated.soil import Soil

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
    q = Range("kPa", above=0).number("load", wide_load(load))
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
    path = height / 2 if base_drained else height
    notes = list((time_scales := TimeScales(height, path**2 / cv)).slips(times=when))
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
