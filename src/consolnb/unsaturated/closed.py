"""A sealed specimen under load: nothing enters and nothing leaves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Values, check_flag, check_kind, plain, warn
from consolnb._display import ShownAsTable
from consolnb._numerics.roots import roots
from consolnb.unsaturated.coefficients import LOAD
from consolnb.unsaturated.soil import Soil, air_fraction

_SCAN = np.linspace(0, 1, 201) ** 2
_SMALL_LOAD = 1e-4  # kPa: replaces a load of zero in the ratio B


@dataclass(frozen=True, eq=False, repr=False)
class Undrained(ShownAsTable):
    """The state under each `load`. Pressures are above the atmosphere's, in kPa.

    `B` is the share of the load that the fluids carry. From `saturating_load` upwards
    no air is left, and `air_pressure` is that at which it would come out again.
    """

    load: Values
    strain: Values
    void_ratio: Values
    saturation: Values
    air_pressure: Values
    water_pressure: Values
    B: Values
    saturating_load: float
    notes: tuple[str, ...]


def undrained(soil: Soil, load: ArrayLike, *, isotropic: bool = False) -> Undrained:
    """A sealed soil under a `load` (kPa), with all its laws and no linearisation.

    The load is vertical, on soil that cannot spread, or all round if `isotropic`. The
    air is given time to dissolve.
    """
    check_kind("soil", soil, "an unsaturated.Soil", Soil)
    check_flag("isotropic", isotropic)
    loads = LOAD.array("load", load)
    nu, curve = soil.law.nu, soil.retention
    bulk = (1 + nu) / (3 * (1 - nu)) if isotropic else 1
    full = soil.porosity * (1 - soil.saturation)

    def skeleton(strain: Array) -> Array:
        return bulk * soil._law._gain(soil.effective_stress, strain)

    def fluids(strain: Array) -> tuple[Array, Array, Array]:
        e = soil._void_ratio(strain)
        wetness = np.minimum(soil.saturation * soil.e0 / e, 1)
        before = soil.e0 * air_fraction(soil.saturation, soil.henry)
        air = soil.p_atm * (before / (e * air_fraction(wetness, soil.henry)) - 1)
        return air, curve._suction(wetness, e) * bool(full), wetness

    def carried(strain: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(skeleton(strain) + soil._pore_stress(*fluids(strain)))

    scan = full * _SCAN
    most = np.maximum.accumulate(path := carried(scan))

    def strain_under(q: Array) -> Array:
        # The first root: with suction, the stress may fall as the strain grows.
        after = np.clip(np.searchsorted(most, q), 1, scan.size - 1)
        root = roots(lambda x, q: carried(x) - q, scan[after - 1], scan[after], q)
        return np.where(q >= most[-1], full, np.where(q > max(most[0], 0), root, 0))

    strain = strain_under(loads)
    e = curve._void_ratio(soil._void_ratio(strain))
    air, suction, wetness = fluids(strain)
    water = air - suction + np.where(strain < full, 0, loads - carried(strain))
    some = np.maximum(loads, _SMALL_LOAD)
    B = 1 - skeleton(strain_under(some)) / some
    notes = []
    if np.any(B < -1e-6):
        notes.append(
            "B is negative: compression raises χψ by more than it does ua, so the soil "
            "can swell back as it drains."
        )
    if np.any((path < most - 1e-6)[scan < strain.max(initial=0)]):
        notes.append(
            "On the way the soil is unstable, and its strain jumps. On Şeker's curve, "
            "check that e_ref is well above e0."
        )
        warn(notes[-1])
    return Undrained(
        plain(loads), plain(strain), plain(e), plain(wetness), plain(air), plain(water),
        plain(B), max(float(most[-1]), 0), tuple(notes),
    )  # fmt: skip
