"""Şeker's (1983) clayey silt."""

from dataclasses import replace

import consolnb as cn
from consolnb import unsaturated

STIFFENING = unsaturated.PowerLaw(3600, 0.85, nu=0.33, least_stress=35)
LOOSE = unsaturated.Seker(4.449, 0.24)
_SILT = unsaturated.Soil(
    unsaturated.Seker(4.449, 0.24, 0.44, e_ref=0.7),
    0.57,
    0.7,
    cn.LinearLaw(1 / 14652.5, 0.33),
    4.1e-10,
    void_exponent=7,
    n1=5.2,
    n2=1.56,
    chi2=1.95,
    p_atm=100,
    gamma_w=10,
)


def silt(**changes):
    return replace(_SILT, **changes)
