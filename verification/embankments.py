import warnings

import numpy as np
from scipy.optimize import minimize_scalar

import consolnb as cn
from consolnb.units import day, year
from verification import peat
from verification.proof import EXACT, PUBLISHED, ROUNDING, SEPARATE, SOFTWARE, proof
from verification.references import staged

UNDRAINED = cn.Profile([cn.Layer("clay", 8, 16, strength=cn.Strength(18, 0))])
ROAD = cn.Fill([(-18, 0), (-10, 4), (10, 4), (18, 0)], 20, strength=cn.Strength(0, 35))
# Fellenius's circle under a strip: q/cu, which is 5.52.
STRIP = minimize_scalar(lambda a: 4 * a / np.sin(a) ** 2, bounds=(0.5, 1.5)).fun


@proof(
    "Fill",
    "stress under an uneven fill, kPa",
    SOFTWARE,
    "D-Settlement 23.2, benchmark 1-8a",
    within=5e-4,
)
def uneven_fill():
    expected = [6.7277, 13.8670, 24.3367, 32.8997, 31.9981, 21.4478, 10.8593]
    return expected, cn.Fill([(0, 0), (30, 4), (40, 0)], 20).stress(
        25, range(-10, 51, 10)
    )


@proof(
    "settle design_fill",
    "a wide fill that sinks, and the extra fill for its level, m",
    EXACT,
    "Linear clay, with the water at the surface",
    share=ROUNDING,
)
def sinking():
    softness, gamma, buoyant, height = 8 * 2e-3, 18, 20 - 9.81, 4
    site = cn.Profile([cn.Layer("clay", 8, 15, cn.LinearLaw(2e-3))])
    fill, load = cn.Fill(height, gamma, 20), softness * gamma * height
    expected = (
        load / (1 + softness * (gamma - buoyant)),
        load / (1 - softness * buoyant),
    )
    return expected, [cn.settle(site, fill).total, cn.design_fill(site, fill).extra]


@proof(
    "consolidate",
    "lifts that sink into creeping clay, m",
    SOFTWARE,
    "D-Settlement 23.2, benchmark 3-4d, which is artificial",
    share=2e-3,
)
def sinking_lifts():
    # Its soils are lighter when wet. Only buoyant weights count, so a heavier water
    # makes them legal. The lift that is already there is a layer.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # nearly every value is unusual
        law = cn.LogLaw.from_ratios(0.35, 0.15, e0=9, creep=0.3, ocr=1.2)
        old = cn.Layer("old fill", 0.2, 120, drained=True, gamma_above=100)
        clay = cn.Layer("clay", 1, 101, law, drained=True, gamma_above=14)
        site = cn.Profile([old, clay], 0.3, gamma_w=100)
        dates = [(100 * day, 1), (2000 * day, 1), (2000 * day, 0)]
        works = cn.Fill(0.2, 100, 170) + cn.Fill(0.3, 70, 140).during(dates)
        just_before = np.array([100, 2000, 10_000]) * day - 1
        return [0.5701, 1.0254, 1.1694], cn.consolidate(
            site, works, just_before
        ).settlement


def late_drains_run(times):
    """After D-Settlement's benchmark 3-11g."""
    law = cn.LogLaw.from_ratios(0.1, 0.1, e0=2, creep=0.01)
    layers = [
        cn.Layer("clay", H, 17, law, cv=cv, ch=ch, gamma_above=15)
        for H, cv, ch in ((4, 4e-7, 4e-7), (16, 6.4e-6, 1.92e-6))
    ]
    site = cn.Profile(layers, 1, base_drained=True, gamma_w=10)
    band = cn.Drains.band_diameter(0.3, 0.05)
    drains = cn.Drains(3, band, "square", length=16, start=50 * day)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Creep would settle")
        return cn.consolidate(site, cn.Uniform(200), times, drains=drains), drains


@proof(
    "Drains",
    "drains that start on day 50, m",
    SEPARATE,
    "The method of lines, in two creeping clays",
    share=5e-3,
)
def late_drains():
    times = [12.5 * day, 50 * day, 100 * day, 2500 * day]
    run, drains = late_drains_run(times)
    clays = [
        staged.Clay(H, 15, 17, 0.1, 0.1, 0.01, 0, cv, ch, 40)
        for H, cv, ch in ((4, 4e-7, 4e-7), (16, 6.4e-6, 1.92e-6))
    ]
    uptake = 8 / (drains.resistance * drains.cell_diameter**2)
    steps = [(0, 200, False, 0), (50 * day, 200, True, 0)]
    expected = staged.settlement(
        clays, 1, steps, times, uptake=uptake, tip=16, gamma_w=10
    )
    return expected, run.settlement


@proof(
    "consolidate",
    "fourteen buoyant lifts on peat, with a vacuum in the drains, m",
    SEPARATE,
    "The method of lines, for a wide fill",
    within=0.01,
)
def lifts_on_peat():
    return peat.by_lines(), peat.run(peat.works(wide=True)).settlement


@proof("slip_circle", "a strip on clay, q/cu", EXACT, "Fellenius's circle", share=1e-3)
def strip_circle():
    return STRIP, cn.slip_circle(UNDRAINED, cn.Strip(18, 4)).factor


@proof(
    "slip_circle",
    "slopes of 30° to 90°, F",
    PUBLISHED,
    "Taylor's (1937) stability numbers, as textbooks repeat them",
    share=0.01,
)
def taylor():
    cases = (
        (90, 0, 0.261),
        (75, 0, 0.219),
        (60, 0, 0.191),
        (60, 25, 0.079),
        (45, 15, 0.083),
        (30, 10, 0.075),
    )
    found = []
    for angle, phi, number in cases:
        soil, toe = (
            cn.Strength(number * 20 * 5, phi),
            30 + 5 / np.tan(np.radians(angle)),
        )
        site = cn.Profile([cn.Layer("soil", 10, 20, strength=soil)], np.inf)
        fill = cn.Fill([(-toe, 0), (-30, 5), (30, 5), (toe, 0)], 20, strength=soil)
        found.append(cn.slip_circle(site, fill).factor)
    return np.ones(len(cases)), found


@proof("slip_circle", "a sand fill on clay, F", SOFTWARE, "pySlope 1.4", share=0.01)
def road():
    return 1.237, cn.slip_circle(UNDRAINED, ROAD).factor


@proof(
    "safety_factor",
    "a strip on clay that is gaining strength, F",
    EXACT,
    "Fellenius's circle, with Barron's degree of consolidation",
    share=1e-3,
)
def strength_gain():
    clay = cn.Layer(
        "clay",
        8,
        9.81,
        cn.LinearLaw(5e-4),
        cv=2 / year,
        strength=cn.Strength(0, 0, ratio=0.25),
    )
    site, drains = (
        cn.Profile([clay], surcharge=40, top_drained=False),
        cn.Drains(1.5, 0.06),
    )
    dates, found = np.array([10, 100, 1000]) * day, []
    for date in dates:
        works = cn.Uniform(100) + cn.Strip(50, 4).during([(date, 1)])
        found.append(
            cn.safety_factor(
                cn.consolidate(site, works, date, drains=drains), date
            ).factor
        )
    return STRIP * 0.25 * (40 + 100 * drains.radial_degree(dates, 2 / year)) / 50, found
