import warnings
from dataclasses import replace

import numpy as np
import skfem
from scipy import special
from scipy.optimize import brentq

import consolnb as cn
from consolnb import biot, fem
from consolnb.units import mm, year
from verification.proof import EXACT, ROUNDING, SEPARATE, SOFTWARE, proof
from verification.references import integrals, poroelastic, series
from verification.sites import elastic, linear

CLAY = cn.Layer("clay", 10, 20, elastic(10_000, 0.3), cv=1 / year)
SOFT = cn.Layer(
    "clay",
    10,
    16,
    cn.LogLaw(1.8, 0.7, 0.07, ocr=1.5),
    k=1e-9,
    strength=cn.Strength(5, 24),
)
TIMES = np.array([0.01, 0.1, 0.2, 0.5, 1])


@proof(
    "biot.mandel biot.cryer",
    "pressure at the centre, over its first value",
    SEPARATE,
    "The series of Mandel (1953) and Cryer (1963), summed over their roots",
    within=ROUNDING,
)
def mandel_and_cryer():
    expected = poroelastic.mandel(TIMES), poroelastic.cryer(TIMES)
    return expected, [biot.mandel(TIMES, 0), biot.cryer(TIMES, 0)]


@proof("fem.solve", "the same, by elements", EXACT, "Mandel (1953)", share=0.005)
def slab():
    model = fem.solve(
        skfem.MeshQuad.init_tensor(np.linspace(0, 1, 41), [0.0, 1.0]),
        replace(CLAY, law=cn.LinearLaw(1e-4, 0)),
        2,
        loaded=lambda x, z: z == 0,
        rigid=True,
        fixed_x=lambda x, z: x == 0,
        fixed_z=lambda x, z: z == 1,
        drained=lambda x, z: x == 1,
    )
    ours = [model.at(T * year).pressure(0, 0) for T in TIMES]
    return poroelastic.mandel(TIMES), ours


@proof("fem.column", "degree of one layer", EXACT, "Terzaghi (1925)", within=0.005)
def teaching_program():
    run = fem.column(
        cn.Profile([CLAY]), 100, [0, *[0.25 * year] * 200], np.linspace(0, 10, 21)
    )
    return series.degree(0.5), run.settlement[-1, 0] / (1000 * CLAY.law.mv)


@proof(
    "fem.consolidate",
    "settlement of a strip, mm",
    SOFTWARE,
    "One run of OpenGeoSys 6.5.9 on the same mesh, kept to 0.1 mm",
    within=0.05,
)
def opengeosys():
    times, mesh = [10 * year, 100 * year], {"elements": (20, 20), "step": year}
    run = fem.consolidate(
        cn.Profile([CLAY]), cn.Strip(100, 4), times, half_width=10, **mesh
    )
    return [37.1, 46.7], run.settlement / mm


@proof(
    "fem.consolidate",
    "the same strip, on the mesh that it chooses, mm",
    SEPARATE,
    "Biot's equations, by Fourier and Laplace transforms",
    share=0.01,
)
def strip(fineness=1):
    years = np.array([10, 100])
    exact = [
        poroelastic.strip(100, 4, 10, 10, 1 / CLAY.law.mv, 0.3, 1, t) for t in years
    ]
    run = fem.consolidate(
        cn.Profile([CLAY]),
        cn.Strip(100, 4),
        years * year,
        half_width=10,
        fineness=fineness,
    )
    return np.array([exact, run.settlement]) / mm


@proof(
    "fem.unit_cell",
    "degree round a drain",
    EXACT,
    "Barron's (1948) free strain",
    within=0.005,
)
def free_strain():
    drains, n = cn.Drains(1, cn.Drains(1, 0.1).cell_diameter / 10), 10

    def radial(order, a, r):
        return special.jv(order, a * r) * special.y0(a) - special.yv(
            order, a * r
        ) * special.j0(a)

    spans = (np.array([i + 0.1, i + 0.7]) * np.pi / 9 for i in range(40))
    a = np.array([brentq(lambda a: radial(1, a, n), *span) for span in spans])
    inner, outer = radial(1, a, 1) ** 2, n**2 * radial(0, a, n) ** 2
    sizes, Th = (
        4 * inner / (a**2 * (n**2 - 1) * (outer - inner)),
        np.array([0.01, 0.05, 0.2, 0.5]),
    )
    site = linear([1e-3], [1e-3], [1e-7], top_drained=False)
    run = fem.unit_cell(
        site, cn.Uniform(100), Th * drains.cell_diameter**2 / 2e-7, drains
    )
    return 1 - np.exp(-4 * n**2 * np.outer(Th, a**2)) @ sizes, run.degree


@proof(
    "fem.triaxial",
    "undrained strength of Soft Soil, kPa",
    EXACT,
    "Roscoe and Burland's (1968) path, at Coulomb's line",
    share=ROUNDING,
)
def cam_clay():
    soil = replace(SOFT, law=cn.LogLaw(1.8, 0.7, 0.07), strength=cn.Strength(0, 30))
    p = 100 * (1 + 1.2**2 / (0.75 * 3.75)) ** -0.9
    return 1.2 * p / 2, fem.triaxial(soil, 100, undrained=True).q[-1] / 2


@proof(
    "fem.oedometer",
    "strain of Soft Soil",
    EXACT,
    "The two slopes of the oedometer's curve",
    share=1e-9,
)
def two_slopes():
    exact = (0.07 * np.log10(1.5) + 0.7 * np.log10(400 / 75)) / 2.8
    return exact, fem.oedometer(SOFT, [50, 400]).strain[-1]


@proof(
    "fem.consolidate",
    "Soft Soil under a wide load, m",
    SEPARATE,
    "Quadrature of the oedometer's strain",
    share=0.003,
)
def confined():
    # Its top metre starts from almost no stress. The integral is for small strains too.
    warnings.filterwarnings("ignore", ".*shortens by .* between 0 and")
    exact = integrals.clay_settlement(10, 16 - 9.81, 1.8, 0.7, 0.07, 1.5, 80)
    return exact, fem.consolidate(cn.Profile([SOFT]), cn.Uniform(80), year).final


def weightless(*strength, surcharge=0):
    soil = cn.Layer(
        "soil", 10, 9.81, cn.LinearLaw(5e-5), strength=cn.Strength(*strength)
    )
    return cn.Profile([soil], surcharge=surcharge)


@proof(
    "fem.failure", "Nc of a rigid strip", EXACT, "Prandtl's (1921) 2 + π", share=0.03
)
def cohesion():
    return 2 + np.pi, fem.failure(
        weightless(10, 0), cn.Strip(1, 2), rigid=True
    ).capacity / 10


@proof(
    "fem.failure",
    "undrained capacity from c′ and φ′, kPa",
    EXACT,
    "Prandtl (1921), with the centre of Mohr's circle unchanged",
    share=0.03,
)
def effective_strength():
    sin, cos = np.sin(np.radians(25)), np.cos(np.radians(25))
    cu = 3 * cos + 40 * (1 - sin / 2) * sin
    return (2 + np.pi) * cu, fem.failure(
        weightless(3, 25, surcharge=40), cn.Strip(1, 2), rigid=True, undrained=True
    ).capacity


@proof("fem.failure", "Nq at φ = 20, 30 and 40°", EXACT, "Prandtl (1921)", share=0.03)
def surcharge():
    angles = np.array([20, 30, 40])
    exact = np.tan(np.radians(45 + angles / 2)) ** 2 * np.exp(
        np.pi * np.tan(np.radians(angles))
    )
    sites = (weightless(0, phi, phi, surcharge=10) for phi in angles)
    return exact, [
        1 + fem.failure(site, cn.Strip(1, 2)).capacity / 10 for site in sites
    ]
