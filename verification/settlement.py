import math

import numpy as np

import consolnb as cn
from consolnb.units import ft, pcf, psf
from verification.proof import EXACT, PUBLISHED, ROUNDING, SEPARATE, proof
from verification.references import integrals


@proof(
    "Rectangle",
    "stress under the centre, kPa",
    PUBLISHED,
    "Das, example 5.1, read from a table",
    share=0.002,
)
def das():
    return 19.65, cn.Rectangle(150, 2.5, 5).stress(6.25)


@proof(
    "PointLoad LineLoad Circle Strip",
    "stress on the axis, kPa",
    EXACT,
    "Boussinesq (1885), and its integrals",
    share=ROUNDING,
)
def boussinesq():
    loads = cn.PointLoad(100), cn.LineLoad(100), cn.Circle(100, 2), cn.Strip(100, 4)
    exact = [300 / (8 * np.pi), 100 / np.pi, 100 * (1 - 0.5**1.5), 50 + 100 / np.pi]
    return exact, [load.stress(2) for load in loads]


@proof(
    "Embankment",
    "stress under axis and shoulder, kPa",
    SEPARATE,
    "Quadrature of Flamant's line loads",
    share=ROUNDING,
)
def osterberg():
    outline = [(-12, 0), (-4, 100), (4, 100), (12, 0)]
    expected = [
        integrals.vertical_stress(outline, x, z) for z in (4, 8) for x in (0, 4)
    ]
    return expected, cn.Embankment(100, 8, 8).stress([[4], [8]], [0, 4])


@proof("phases", "void ratio of a saturated soil", EXACT, "e = w Gs", share=ROUNDING)
def saturated():
    return 0.26 * 2.7, cn.phases(2.7, w=0.26, Sr=1).e


@proof(
    "stress_change Drawdown",
    "gain of σ′ from pumping below, kPa",
    EXACT,
    "Steady seepage through one layer",
    within=ROUNDING,
)
def pumping():
    sand, clay = (
        cn.Layer("sand", 4, 20, drained=True),
        cn.Layer("clay", 6, 15, cn.LogLaw(2, 0.8)),
    )
    site = cn.Profile([sand, clay, sand], 1, gamma_w=10)
    return [10, 20], cn.stress_change(site, cn.Drawdown(0, 2), [7, 10])


@proof(
    "settle",
    "clay under a fill, ft",
    PUBLISHED,
    "FHWA-NHI-16-027, chapter 5",
    within=0.005,
)
def fhwa_fill():
    clay = cn.Layer("clay", 15 * ft, 120 * pcf, cn.LogLaw(0.7, 0.25))
    site = cn.Profile([clay], gamma_w=62.4 * pcf)
    return 1.83, cn.settle(site, cn.Uniform(2500 * psf), sublayers=1).total / ft


@proof(
    "settle",
    "clay from zero stress, m",
    EXACT,
    "The integral of the logarithm",
    share=ROUNDING,
)
def from_zero_stress():
    site = cn.Profile([cn.Layer("clay", 12, 16, cn.LogLaw(1.8, 0.7))], gamma_w=10)
    exact = 0.7 / 2.8 * (12 * math.log10(15 / 12) + 3 * math.log10(15 / 3))
    return exact, cn.settle(site, cn.Uniform(18)).total


@proof(
    "settle",
    "immediate, at a raft's corner, m",
    EXACT,
    "Steinbrenner (1934)",
    share=ROUNDING,
)
def steinbrenner():
    depths = np.array([1, 5, 40])
    m, n = 3, depths / 2
    diagonal, space = math.hypot(m, 1), np.sqrt(m**2 + n**2 + 1)
    first = m * np.log((1 + diagonal) * np.hypot(m, n) / (m * (1 + space)))
    second = np.log((m + diagonal) * np.hypot(1, n) / (m + space))
    sites = (cn.Profile([cn.Layer("clay", h, 18, Eu=5000)]) for h in depths)
    found = [cn.settle(site, cn.Rectangle(100, 2, 6), x=1, y=3) for site in sites]
    assert all(result.immediate == result.total for result in found)
    ours = [result.total for result in found]
    return 100 * 2 * 0.75 / 5000 * (first + second) / np.pi, ours


@proof(
    "fit_compression",
    "Cc, Cs and σ′p by Casagrande and by Becker",
    EXACT,
    "A synthetic test with a sharp corner",
    share=ROUNDING,
)
def sharp_corner():
    stress = np.array([12.5, 25, 50, 100, 200, 400, 800])
    e = 1.5 - 0.05 * np.log10(stress / 12.5) - 0.45 * np.log10(stress / 100).clip(0)
    fit = cn.fit_compression(
        cn.OedometerTest([*stress, 200, 50], [*e, *e[-1] + 0.05 * np.log10([4, 16])])
    )
    return [0.5, 0.05, 100, 100], [
        fit.Cc,
        fit.Cs,
        fit.sigma_p["Casagrande"],
        fit.sigma_p["Becker"],
    ]
