"""Pore-pressure coefficients of a linear skeleton whose pores hold some air."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, Values, broadcast, plain
from consolnb._numerics.roots import roots
from consolnb.ground.laws import COMPRESSIBILITY, POISSON
from consolnb.ground.phases import FRACTION
from consolnb.loads.shapes import Uniform
from consolnb.unsaturated.soil import ATMOSPHERE, HENRY, air_fraction

LOAD = Range("kPa", at_least=0)
POROSITY = Range(above=0, below=1, hint=FRACTION)
_SHARE = Range(at_least=0, at_most=1, hint=FRACTION)


def wide_load(load: float | Uniform) -> float:
    """The pressure of a load that may be given either way, kPa."""
    if isinstance(load, Uniform) and not load.depth:
        load = load.q
    return replace(LOAD, hint="Give kPa, or a Uniform load.").number("load", load)


class Moduli(NamedTuple):
    """Undrained `E` and `nu`, and the ratio B takes where the soil cannot spread."""

    E: Values
    nu: Values
    confined_B: Values


def _checked(
    load: ArrayLike, mv: ArrayLike, porosity: ArrayLike, saturation: ArrayLike
) -> tuple[Array, ...]:
    softness = COMPRESSIBILITY.array("mv", mv)
    if softness.size:
        COMPRESSIBILITY.number("mv", softness.max())  # warns of a slip of units
    return broadcast(
        load=LOAD.array("load", load),
        mv=softness,
        porosity=POROSITY.array("porosity", porosity),
        saturation=_SHARE.array("saturation", saturation),
    )


def hilf(
    load: ArrayLike,
    mv: ArrayLike,
    porosity: ArrayLike,
    saturation: ArrayLike,
    henry: float = 0.02,
    p_atm: float = 101.325,
) -> Values:
    """Hilf's (1948) excess pore pressure (kPa) under an undrained `load` (kPa).

    The air obeys Boyle's and Henry's laws, and suction does not change. Once all the
    air has dissolved, the water takes any further load. `mv` is in 1/kPa, and
    `porosity` and `saturation` are fractions at the start.

    >>> round(hilf(100, 1 / 3600, 0.334, 0.85, p_atm=100), 3)
    41.304
    """
    q, softness, n, wetness = _checked(load, mv, porosity, saturation)
    pressure = ATMOSPHERE.number("p_atm", p_atm)
    room = n * air_fraction(wetness, HENRY.number("henry", henry))
    # The positive root of u² + b u − p_atm q = 0, in a form with no cancellation.
    b = room / softness + pressure - q
    half_sum = (np.abs(b) + np.sqrt(b**2 + 4 * pressure * q)) / 2
    with_air = np.where(b > 0, pressure * q / half_sum, half_sum)
    return plain(np.maximum(with_air, q - n * (1 - wetness) / softness))


def skempton_b(
    mv: ArrayLike,
    porosity: ArrayLike,
    saturation: ArrayLike,
    *,
    load: ArrayLike = 0,
    henry: float = 0.02,
    p_atm: float = 101.325,
) -> Values:
    """Skempton's B for a small load, if suction does not change: S above about 0.8.

    Give the oedometer's `mv` for confined soil, or one over the bulk modulus for an
    all-round stress. With a `load` (kPa) it is the root of Şeker's (1983) cubic, which
    takes the air as it is at the end; `hilf` over the load is the exact ratio.
    """
    q, softness, n, wetness = _checked(load, mv, porosity, saturation)
    pressure = ATMOSPHERE.number("p_atm", p_atm)
    air = n / (1 - n) * air_fraction(wetness, HENRY.number("henry", henry))
    air = np.where(wetness < 1, air, 1)

    def cubic(B: Array, q: Array, mv: Array, n: Array, air: Array) -> Array:
        left = np.maximum(air - (1 - B) * mv * q, 0)
        return np.asarray(B * left**2 * (1 - n) - pressure * air * mv * (1 - B))

    root = roots(cubic, 0, 1, q, softness, n, air)
    return plain(np.where(wetness < 1, root, 1))


def skempton_a(
    anisotropy: ArrayLike = 1, nu_v: ArrayLike = 0.3, nu_h: ArrayLike = 0.3
) -> Values:
    """Skempton's A for an elastic soil loaded vertically. Isotropy gives a third.

    `anisotropy` is Ev/Eh. `nu_v` is the spread under a vertical stress, and `nu_h` that
    in one horizontal direction under a stress in the other. Yield is not counted.
    """
    ratio, vertical, horizontal = broadcast(
        anisotropy=Range(above=0).array("anisotropy", anisotropy),
        nu_v=POISSON.array("nu_v", nu_v),
        nu_h=Range(above=-1, below=1).array("nu_h", nu_h),
    )
    if np.any(ratio * (1 - horizontal) <= 2 * vertical**2):
        raise ValueError(
            "No elastic soil has these constants: anisotropy × (1 − nu_h) must be "
            "greater than 2 nu_v²."
        )
    return plain((1 - 2 * vertical) / (1 - 4 * vertical + 2 * ratio * (1 - horizontal)))


def undrained_moduli(
    E: ArrayLike, nu: ArrayLike, B: ArrayLike, A: ArrayLike = 1 / 3
) -> Moduli:
    """The total-stress `.E` (kPa) and `.nu` of a soil with the drained `E` and `nu`.

    `A` and `B` are Skempton's, and `.confined_B` is the ratio in an oedometer. They are
    exact for A = 1/3, and otherwise describe a triaxial test.
    """
    stiff, spread, b, a = broadcast(
        E=Range("kPa", above=0).array("E", E),
        nu=POISSON.array("nu", nu),
        B=_SHARE.array("B", B),
        A=Range(at_least=-1, below=1).array("A", A),
    )
    softer = 1 - a * b * (1 - 2 * spread)
    ratio = (1 - (1 - b) * (1 - 2 * spread) / softer) / 2
    confined = b * (1 - (1 - a) * (1 - 2 * ratio) / (1 - ratio))
    return Moduli(plain(stiff / softer), plain(ratio), plain(confined))
