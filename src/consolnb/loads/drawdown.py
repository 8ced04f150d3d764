"""A lasting change in the groundwater, and the effective stress that it adds."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from consolnb._checks import LENGTH_NOISE, Array, Range, check_fields
from consolnb.ground.conductivity import soil_of
from consolnb.ground.law import STRESS_NOISE
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, Measure


@dataclass(frozen=True)
class Drawdown(Load):
    """A wide, lasting fall of the water table by `upper` m. A rise is negative.

    `lower` is the fall of head (m) in the lower aquifer, the same as `upper` unless
    given. That aquifer is the base of the profile if the base is drained, and
    otherwise the deepest drained layer. Where the two falls differ, water seeps
    steadily between them, and the layers in its way share the difference in
    proportion to thickness over permeability, taken at mid-layer before the fall.
    """

    upper: float = 0
    lower: float | None = None

    def __post_init__(self) -> None:
        fall = Range("m", usual=(-300, 300), hint="Give it in m.")
        check_fields(self, "Drawdown", upper=fall, lower=fall)

    def _measure(self, measure: Measure, z: Array, x: Array, y: Array) -> Array:
        raise ValueError(
            "The stress that a Drawdown adds depends on the ground. "
            "Use stress_change(profile, load, z) or settle(profile, load)."
        )


@dataclass(frozen=True)
class NewWater:
    """The groundwater once all drawdowns have taken effect."""

    before: Profile
    after: Profile
    # The pore pressure that seepage removes, as a line through these points.
    depths: Array
    relief: Array
    share: float = 1  # of the change of stress

    def stress_change(self, z: Array) -> Array:
        hydrostatic = self.after.effective_stress(z) - self.before.effective_stress(z)
        seepage = np.interp(z, self.depths, self.relief)
        return np.asarray(self.share * (hydrostatic + seepage))


def new_water(profile: Profile, falls: list[Drawdown]) -> NewWater:
    if math.isinf(profile.water_depth):
        raise ValueError(
            "Drawdown needs a water table; the profile's water_depth is inf."
        )
    upper = sum(fall.upper for fall in falls)
    extra = sum(fall.lower - fall.upper for fall in falls if fall.lower is not None)
    after = replace(profile, water_depth=profile.water_depth + upper)
    if abs(extra) < LENGTH_NOISE:
        return NewWater(profile, after, np.zeros(1), np.zeros(1))
    depths, share = _head_loss(profile, after.water_depth)
    _need_upper_aquifer(profile, after.water_depth, upward=extra < 0)
    relief = profile.gamma_w * extra * share
    emptied = after.pore_pressure(depths) < relief - STRESS_NOISE
    if emptied.any():
        raise ValueError(
            f"Drawdown: lower = {upper + extra:g} m would leave a negative pore "
            f"pressure at {depths[emptied][0]:g} m. The ground between the two "
            "aquifers must stay saturated."
        )
    return NewWater(profile, after, depths, relief)


def _need_upper_aquifer(profile: Profile, table: float, upward: bool) -> None:
    """Refuse a water table that nothing above the barrier could hold in place."""
    layers, edges = profile.layers, profile.boundaries
    old = max(bisect_left(edges, profile.water_depth - LENGTH_NOISE) - 1, 0)
    old = min(old, len(layers) - 1)
    if not profile.top_drained and not any(
        layer.drained for layer in layers[: old + 1]
    ):
        raise ValueError(
            "Drawdown: with top_drained=False nothing feeds or drains the water table, "
            "so it follows the lower aquifer. Give upper alone."
        )
    base = next(
        (edges[i] for i in range(old, len(layers)) if not layers[i].drained), math.inf
    )
    if upward and layers[old].drained and table > base + LENGTH_NOISE:
        raise ValueError(
            f"Drawdown: the upper aquifer is empty once its water reaches {base:g} m, "
            f"so upper must be at most {base - profile.water_depth:g} m unless the "
            f"lower aquifer falls as far; got {table - profile.water_depth:g}."
        )


def _head_loss(profile: Profile, table: float) -> tuple[Array, Array]:
    """Depths from the water table to the lower aquifer, and the share of head lost."""
    layers, edges = profile.layers, profile.boundaries
    aquifer = len(layers)
    if not profile.base_drained:
        aquifer = max((i for i, layer in enumerate(layers) if layer.drained), default=0)
    wet = [i for i in range(aquifer) if edges[i + 1] > table + LENGTH_NOISE]
    barriers = [i for i in wet if not layers[i].drained]
    if not barriers:
        raise ValueError(
            "Drawdown: lower can differ from upper only if an undrained layer lies "
            "between the water table and a lower aquifer. Mark that aquifer with "
            "drained=True, or give the profile base_drained=True."
        )
    depths = np.array([max(table, edges[wet[0]]), *(edges[i + 1] for i in wet)])
    resistivity = dict.fromkeys(barriers, 1.0)
    # One soil has one k, however many layers it is logged as.
    logged = groupby(range(aquifer), lambda i: soil_of(layers[i]))
    strata = [s for s in (list(group) for _, group in logged) if s[-1] in barriers]
    for stratum in strata if len(strata) > 1 else ():
        first, last = stratum[0], stratum[-1]
        middle = profile.effective_stress((edges[first] + edges[last + 1]) / 2)
        k = _permeability(layers[first], middle, profile.gamma_w)
        resistivity |= dict.fromkeys(stratum, 1 / k)
    resistance = np.cumsum(np.diff(depths) * [resistivity.get(i, 0) for i in wet])
    return depths, np.append(0, resistance / resistance[-1])


def _permeability(layer: Layer, stress: float, gamma_w: float) -> float:
    if layer.k is not None:
        return layer.k
    if layer.cv and layer.law and (mv := layer.law.tangent(max(stress, 1e-6))) > 0:
        return float(layer.cv * mv * gamma_w)
    raise ValueError(
        f"Layer {layer.name!r} shares the Drawdown with other layers, so its "
        "permeability is needed. Give it k, or cv and a law, or drained=True."
    )
