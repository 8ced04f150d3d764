import numpy as np

import consolnb as cn
from consolnb import fem, terzaghi
from consolnb import unsaturated as un
from consolnb.units import mm
from verification.proof import BALANCE, EXACT, PUBLISHED, SEPARATE, proof
from verification.sites import LOOSE, STIFFENING, silt

H, SILT = 0.032, "Şeker's (1983) silt"
EXAMPLE = {"mv": 1 / 3600, "porosity": 0.334, "saturation": [0.85, 0.95], "p_atm": 100}


@proof("unsaturated.Seker", "suction, kPa", SEPARATE, SILT, share=5e-5)
def suction():
    return [1737.0, 426.92, 85.906], LOOSE.suction([0.55, 0.7, 0.85])


@proof(
    "unsaturated.from_limits",
    "ψ0, ψ1, n1 and the capacity",
    PUBLISHED,
    "Şeker (1983); the tests hold 213 rows",
    within=6e-4,
)
def limits():
    found = un.from_limits(0.3, 0.15)
    return [4.775, 0.222, 6.127, 1.540], [
        found.psi0,
        found.psi1,
        found.n1,
        found.curve(1).saturation_slope(0.85, 0.95),
    ]


@proof(
    "unsaturated.fit_retention",
    "van Genuchten's α and n",
    EXACT,
    "Synthetic points on his curve",
    share=1e-3,
)
def fitted():
    kpa = np.geomspace(1, 1e5, 12)
    fit = un.fit_retention(
        kpa, 0.4 * (1 + (0.02 * kpa) ** 1.4) ** (1 / 1.4 - 1), unit="kPa"
    )
    return [0.02, 1.4], [
        fit.curves["van Genuchten"].alpha,
        fit.curves["van Genuchten"].n,
    ]


@proof("unsaturated.hilf", "pore pressure, kPa", SEPARATE, SILT, within=5e-4)
def hilf():
    return [41.304, 66.780], un.hilf(100, **EXAMPLE)


@proof(
    "unsaturated.skempton_b",
    "B, for no load and for 100 kPa",
    SEPARATE,
    SILT,
    within=5e-5,
)
def skempton():
    return [0.33245, 0.54655, 0.4308, 0.6840], [
        un.skempton_b(**EXAMPLE, load=q) for q in (0, 100)
    ]


@proof(
    "unsaturated.undrained_moduli unsaturated.skempton_a",
    "Eu/E and νu at B = 0.5 and 1; A",
    SEPARATE,
    "Hooke's law",
    within=5e-6,
)
def moduli():
    found = un.undrained_moduli(1, 0.33, [0.5, 1])
    return [1.06007, 1.12782, 0.40989, 0.5, 0.4 / 2.2], [
        *found.E,
        *found.nu,
        un.skempton_a(1.5, 0.3, 0.2),
    ]


@proof(
    "unsaturated.undrained",
    "air and water pressures, kPa",
    SEPARATE,
    SILT,
    within=0.005,
)
def sealed():
    state = un.undrained(silt(), 100)
    return [6.060, -1334.58], [state.air_pressure, state.water_pressure]


@proof(
    "unsaturated.consolidate",
    "settlement of a specimen, mm",
    SEPARATE,
    "Another finite-volume program",
    share=2e-3,
)
def specimen():
    run = un.consolidate(silt(), H, 100, [0, 1e3, 1e4, 1e7])
    return [0.20844, 0.22089, 0.24454, 0.25217], run.settlement / mm


@proof(
    "unsaturated.consolidate",
    "water and air, held and expelled, mm",
    BALANCE,
    "The two masses at the start",
    share=1e-6,
)
def masses():
    soil = silt(law=STIFFENING, saturation=0.8)
    run = un.consolidate(soil, H, 800, 5e3)
    z = run.nodes
    S, pores, density = (
        run.saturation(z),
        run.void_ratio(z) / 1.57,
        1 + run.air_pressure(z) / 100,
    )
    held = np.trapezoid([S * pores, density * (1 - 0.98 * S) * pores], z)
    return H * soil.porosity * np.array([0.8, 0.216]) / mm, (
        held + np.array([run.water_expelled, run.air_expelled])
    ) / mm


@proof(
    "unsaturated.consolidate unsaturated.hand_method",
    "degree when saturated",
    EXACT,
    "Terzaghi (1925)",
    within=2e-3,
)
def saturated():
    soil, Tv = silt(saturation=1, void_exponent=0), np.array([0.01, 0.2, 1])
    case = soil, H, 100, Tv * H**2 / (4.1e-10 * 1465.25)
    return [terzaghi.degree(Tv)] * 2, [
        un.consolidate(*case).degree,
        un.hand_method(*case).degree,
    ]


@proof(
    "unsaturated.fredlund_hasan",
    "pressure on the plateau, kPa",
    EXACT,
    "Air gone and water held: q m1w / m2w",
    share=1e-3,
)
def plateau():
    slopes = {"m1s": 2.5e-4, "m2s": 1e-4, "m1w": 0.5e-4, "m2w": 2e-4}
    run = un.fredlund_hasan(
        10, 100, 1e6, porosity=0.5, saturation=0.8, kw=1e-10, ka=1e-6, **slopes
    )
    return 25, run.excess_water_pressure(10)


@proof(
    "unsaturated.footing",
    "a saturated strip, mm",
    SEPARATE,
    "Biot's theory, by fem.consolidate",
    share=0.01,
)
def biot():
    soil = silt(retention=un.VanGenuchten(1e-5, 4), saturation=1, void_exponent=0)
    site = cn.Profile([cn.Layer("silt", 3, 20, soil.law, k=soil.k)], gamma_w=10)
    case = cn.Strip(50, 2), [0, 1e5, 1e6, 1e7]
    runs = (
        fem.consolidate(site, *case, half_width=6),
        un.footing(soil, 3, *case, half_width=6),
    )
    return [run.settlement / mm for run in runs]
