import numpy as np

import consolnb as cn
from consolnb.units import day, ft, inch, mm, year
from verification.proof import EXACT, PUBLISHED, ROUNDING, SEPARATE, SOFTWARE, proof
from verification.references import layers
from verification.sites import linear, soummam

LOAD, BAND = cn.Uniform(100), cn.Drains(1.5, 0.066)
RADIAL = linear([10], [1e-3], [1 / year], top_drained=False)  # ch = 2 m²/year


def barron(drains, time):
    cell = drains.spacing * np.sqrt(2 * np.sqrt(3) / np.pi)  # of a triangular grid
    n = cell / drains.diameter
    F = n**2 / (n**2 - 1) * np.log(n) - (3 * n**2 - 1) / (4 * n**2)
    return 1 - np.exp(-16 * time / year / (F * cell**2))


@proof(
    "Drains",
    "t90 at 8 and 10 ft, days",
    PUBLISHED,
    "FHWA-NHI-16-027, chapter 2, rounded there",
    share=0.01,
)
def fhwa_drains():
    site = linear([10], [1e-3], [0.1 * ft**2 / day], top_drained=False)
    grids = (cn.Drains(s * ft, 2.5 * inch, short_form=True) for s in (8, 10))
    return [300, 500], [
        cn.consolidate(site, LOAD, 0, drains=d).time_to(0.9) / day for d in grids
    ]


@proof(
    "consolidate",
    "short drains and two lifts: pressure, kPa, and settlement, m",
    SEPARATE,
    "Finite differences in four layers, with Hansbo's smear",
    within=2e-8,
)
def part_depth():
    thickness, mv = [3, 5, 4, 3], [1e-3, 2e-3, 5e-4, 1e-3]
    cv, years, depths = np.array([2, 1, 5, 1.5]), np.array([0.25, 1, 3]), [3, 8, 12, 15]
    lifts = np.array([(0, 0), (0.25, 0.5), (0.75, 0.5), (1, 1)])
    cell = 1.5 * np.sqrt(2 * np.sqrt(3) / np.pi)
    F = np.log(cell / 0.066 / 3) + 3 * np.log(3) - 0.75
    radial = 8 * 2 * cv / (F * cell**2) * [1, 1, 1, 0]
    rows = np.column_stack([thickness, mv, cv, radial])
    expected = layers.solve(
        rows, lifts * [1, 100], years, depths, base_drained=False, cells_per_unit=20
    )
    drains = cn.Drains(1.5, 0.066, "triangular", 12, 3, 3, short_form=True)
    site = linear(thickness, mv, cv / year)
    run = cn.consolidate(site, LOAD, years * year, lifts * [year, 1], drains)
    return expected, np.column_stack([run.excess_pressure(depths), run.settlement])


@proof(
    "design_drains", "degree at the spacing found", EXACT, "Barron (1948)", within=2e-5
)
def spacing():
    return 0.9, barron(cn.design_drains(RADIAL, LOAD, BAND, 0.9, year).drains, year)


@proof(
    "design_preload",
    "share of the load to add",
    EXACT,
    "(1 + share) U = 0.95",
    within=6e-5,
)
def surcharge():
    design = cn.design_preload(RADIAL, LOAD, 50 * mm, by=0.5 * year, drains=BAND)
    return 0.95 / barron(BAND, 0.5 * year) - 1, design.surcharge


@proof(
    "asaoka hyperbolic",
    "final settlement, m",
    EXACT,
    "Synthetic readings on each method's own curve",
    share=ROUNDING,
)
def forecasts():
    time = np.arange(30) * 7 * day
    radial = cn.Readings(time, 1.2 * barron(BAND, time))
    curved = cn.Readings(time, 0.3 + 0.7 * time / (time + 80 * day))
    return [1.2, 1], [
        cn.asaoka(radial, 28 * day, 14 * day).final,
        cn.hyperbolic(curved, 30 * day).final,
    ]


@proof(
    "fem.consolidate",
    "Soummam in Soft Soil, drained, m",
    SOFTWARE,
    "PLAXIS, in Hamriche and Boukercha (2018); our geometry",
    share=0.1,
)
def plaxis():
    return 0.957, soummam().final
