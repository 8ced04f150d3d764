from dataclasses import replace

import numpy as np

import consolnb as cn
from consolnb import columns, fem
from consolnb.units import day, mm
from verification.proof import EXACT, PUBLISHED, SEPARATE, SOFTWARE, proof
from verification.sites import BUILT, RAFT, boufarik, elastic

HAND = replace(BUILT, nu=0, K0=1).with_area_ratio(1 / 10.25)
BOUFARIK = "Boufarik, from the inputs of Guebboub and Hamadi (2015)"


def constrained(moduli, thickness=(4.5, 2, 3.5), nu=1 / 3):
    rows = zip(thickness, (21, 19, 20), moduli, strict=True)
    layers = [
        cn.Layer("clay", h, gamma, cn.LinearLaw(1 / E, nu)) for h, gamma, E in rows
    ]
    return cn.Profile(layers, gamma_w=10)


BY_HAND = constrained((13400, 1451.2, 2768))


def on_springs():
    grid = BUILT.with_area_ratio(52 * 0.50265 / 158.4)
    return columns.springs(BY_HAND, cn.Rectangle(68.5, 6.6, 24), grid, untreated=0.138)


@proof(
    "columns.bearing_c_phi",
    "Nc at φ = 0, 20 and 30°",
    PUBLISHED,
    "The usual table",
    within=0.005,
)
def factors():
    return [5.14, 14.83, 30.14], [
        columns.bearing_c_phi(cn.Strength(1, phi), 0, 2).net for phi in (0, 20, 30)
    ]


@proof(
    "columns.bearing_cpt",
    "capacity from the cone, kPa",
    PUBLISHED,
    "Guebboub and Hamadi (2015)",
    within=0.5,
)
def cone():
    return 269, columns.bearing_cpt(920, 0.22, 3.5 * 19).ultimate


@proof(
    "columns.menard",
    "the untreated raft, mm",
    PUBLISHED,
    "Guebboub and Hamadi (2015)",
    within=0.5,
)
def menard():
    found = columns.menard(42.1, 6.6, 24, 360, 700, 2 / 3, shape=(1.35, 1.9))
    return [77, 61, 138], np.array([*found, found.total]) / mm


@proof(
    "columns.capacity",
    "bulging of a column, kPa",
    PUBLISHED,
    "Guebboub and Hamadi (2015)",
    within=0.5,
)
def bulging():
    return 1899, columns.capacity(BUILT, 20, limit_pressure=413).ultimate


@proof(
    "columns.cavity_pressure",
    "limit pressure in clay, kPa",
    EXACT,
    "Gibson and Anderson (1961)",
    share=1e-9,
)
def cavity():
    return 50 + 20 * (1 + np.log(100)), columns.cavity_pressure(
        50, cn.Strength(20, 0), 2000
    )


@proof("columns.useful_lengths", "least length, m", SEPARATE, BOUFARIK, share=0.005)
def lengths():
    return [2.49, 6.48, 3.91, 9.23], columns.useful_lengths(
        [1200, 1200, 1600, 1600], [56, 29, 56, 29], 0.8
    )[0]


@proof(
    "columns.priebe_basic",
    "n0 at A/Ac = 3, 5 and 10",
    SEPARATE,
    "Priebe's (1995) formula",
    within=5e-5,
)
def basic_factor():
    return [3.3494, 2.1797, 1.5260], columns.priebe_basic([1 / 3, 1 / 5, 1 / 10], 40)


@proof("columns.priebe", "each layer, mm", SEPARATE, BOUFARIK, share=0.005)
def priebe():
    rows = columns.priebe(BY_HAND, RAFT, HAND, sublayers=1).layers
    return [17.2, 39.5, 28.7], [row.total / mm for row in rows]


@proof(
    "columns.balaam_booker",
    "untreated; elastic; yielding at K0 = 0.5 and 1, mm",
    SEPARATE,
    BOUFARIK,
    share=0.005,
)
def cell():
    cases = (False, 1), (True, 0.5), (True, 1)
    found = (
        columns.balaam_booker(boufarik(), RAFT, replace(BUILT, K0=K0), plastic=y)
        for y, K0 in cases
    )
    expected = [(137.3, total) for total in (46.6, 80.3, 59.6)]
    return expected, [(result.untreated / mm, result.total / mm) for result in found]


@proof(
    "columns.homogenise",
    "each layer, for two kinds of stone, mm",
    SEPARATE,
    BOUFARIK,
    share=0.005,
)
def homogenised():
    site = constrained((14800, 3000, 5700), (2.9, 2, 3.5), 0)
    found = (columns.homogenise(site, RAFT, replace(HAND, E=E)) for E in (6e4, 1e5))
    return [[10.34, 16.00, 21.80], [8.59, 10.99, 16.09]], [
        [r.total / mm for r in f.layers] for f in found
    ]


@proof(
    "columns.springs",
    "two stiffnesses, the settlement and the column's stress",
    SEPARATE,
    BOUFARIK,
    share=0.005,
)
def springs():
    found = on_springs()
    return [496.37, 6060.6, 48.43, 293.5], [
        *found.layers[0].steps.values(),
        found.total / mm,
        found.column_stress,
    ]


@proof(
    "columns.han_ye",
    "vertical and radial degree",
    SOFTWARE,
    "A course's worked solution",
    within=5e-4,
)
def han_and_ye():
    def degree(kh, top_drained):
        clay = cn.Layer("clay", 5, 18, elastic(1100, 0.3), k=1.16e-9, kh=kh)
        site, grid = (
            cn.Profile([clay], top_drained=top_drained),
            columns.Grid(0.8, 2.4, "square"),
        )
        return columns.han_ye(site, RAFT, grid, 30 * day, stress_ratio=5).degree

    return [0.185, 0.973], [degree(1e-30, True), degree(3.47e-9, False)]


def meshed(**options):
    return (
        fem.load_test(
            boufarik(), RAFT, 1, rigid=True, rough=True, K0=0.5, **options
        ).settlement
        / mm
    )


@proof("fem.load_test", "no columns, mm", EXACT, "The sum of q H / Eoed", share=0.005)
def untreated():
    return 137.3, meshed()


@proof(
    "fem.load_test",
    "an elastic cell, mm",
    SEPARATE,
    "Boufarik, on another mesh",
    share=0.03,
)
def elastic_cell():
    return 48.0, meshed(column=BUILT, plastic=False)


@proof(
    "fem.load_test",
    "a yielding cell, as built and varied, mm",
    SEPARATE,
    "Boufarik, on another mesh",
    share=0.05,
)
def plastic_cell():
    changes = (
        {},
        {"phi": 33},
        {"phi": 50},
        {"diameter": 0.6},
        {"diameter": 1.2},
        {"length": 6},
    )
    return [79.5, 93.2, 57.6, 100.8, 41.1, 113.9], [
        meshed(column=replace(BUILT, **c)) for c in changes
    ]


@proof(
    "fem.load_test",
    "a plate on one column, loaded and unloaded, mm",
    SEPARATE,
    "Boufarik, on another mesh",
    share=0.15,
)
def plate():
    load, column = (
        cn.Circle(130.9 / (np.pi / 4), 0.5),
        replace(BUILT, diameter=0.9, length=12),
    )
    options = {"rigid": True, "rough": True, "half_width": 8, "fineness": 0.7}
    test = fem.load_test(boufarik(16), load, [1, 1.5, 0], column=column, **options)
    return [9.4, 16.5, 5.3], test.settlement / mm
