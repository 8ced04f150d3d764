import warnings

import numpy as np

import consolnb as cn
from consolnb import terzaghi
from consolnb.units import day, ft, minute, mm, year
from verification.proof import EXACT, PUBLISHED, SEPARATE, proof
from verification.sites import four_layers, linear

LOAD, TV = cn.Uniform(100), np.array([0.1, 0.2, 0.5, 1])


def weightless(law, **flow):
    layer = cn.Layer("clay", 1, 9.81, law, **(flow or {"cv": 1 / year}))
    return cn.Profile([layer], surcharge=100)


@proof(
    "terzaghi.time_factor",
    "Tv at 50, 60, 90 and 95 %",
    SEPARATE,
    "Terzaghi's series",
    within=5e-7,
)
def time_factors():
    return [0.196731, 0.286399, 0.848085, 1.129007], terzaghi.time_factor(
        [0.5, 0.6, 0.9, 0.95]
    )


@proof(
    "terzaghi.pressure",
    "in the middle of a specimen, kPa",
    PUBLISHED,
    "Hamriche and Boukercha (2018)",
    share=1e-5,
)
def specimen():
    Tv = 1.265e-8 / 0.0095**2 * np.array([480, 3600, 14400])
    return [5.014893, 1.862307, 0.04445393], 5.08 * terzaghi.pressure(1, Tv)


@proof(
    "terzaghi.degree terzaghi.local_degree",
    "early and late",
    EXACT,
    "The parabola, and the first term",
    within=1e-9,
)
def two_ends():
    last = np.exp(-(np.pi**2) / 2)
    exact = [np.sqrt(0.04 / np.pi), 1 - 8 / np.pi**2 * last, 1 - 4 / np.pi * last]
    return exact, [*terzaghi.degree([0.01, 2]), terzaghi.local_degree(1, 2)]


@proof(
    "fit_cv",
    "cv by three methods, m²/year",
    EXACT,
    "Synthetic readings on Terzaghi's curve",
    share=0.03,
)
def three_methods():
    time = (
        np.array([0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440]) * minute
    )
    readings = cn.Readings(time, terzaghi.degree(2 / year * time / 0.01**2) * mm)
    return [2] * 3, [cv * year for cv in cn.fit_cv(readings, 0.01).cv.values()]


@proof(
    "consolidate",
    "pressure in four layers, % of the load",
    SEPARATE,
    "The case of Schiffman and Stein (1970)",
    within=5e-5,
)
def schiffman_and_stein():
    run = cn.consolidate(four_layers(), LOAD, np.array([740, 2930, 7195]) * day)
    expected = [
        [48.6856, 83.1401, 94.7754, 98.1979, 99.9591, 93.4796],
        [27.3864, 51.7586, 64.0015, 70.5880, 85.7995, 55.8128],
        [13.4294, 25.5491, 31.8351, 35.4593, 44.7146, 25.5971],
    ]
    return expected, run.excess_pressure(np.array([5, 10, 20, 30, 45, 60]) * ft)


@proof("consolidate", "degree under a rising load", EXACT, "Olson (1977)", within=5e-6)
def olson():
    site, times = linear([1], [1e-3], [1 / year]), np.array([0.05, 0.1, 0.5, 1]) * year
    run = cn.consolidate(site, LOAD, times, [(0, 0), (0.1 * year, 1)])
    return [0.08410, 0.23788, 0.73227, 0.92204], run.degree


@proof(
    "consolidate",
    "pressure and degree in nonlinear clay, as shares",
    EXACT,
    "Davis and Raymond (1965)",
    within=1e-3,
)
def davis_and_raymond():
    k = 1 / year * 0.5 / (np.log(10) * 2.5 * 100) * 9.81
    sites = (
        weightless(cn.LogLaw(1.5, 0.5), **flow) for flow in ({}, {"k": k, "Ck": 0.5})
    )
    runs = [cn.consolidate(site, LOAD, TV * year) for site in sites]
    exact = [0.96424, 0.82904, 0.45327, 0.14422], terzaghi.degree(TV)
    return [exact] * 2, [(run.excess_pressure(1) / 100, run.degree) for run in runs]


@proof(
    "consolidate",
    "settlement at large strain, m",
    EXACT,
    "Xie and Leo (2004)",
    share=2e-3,
)
def xie_and_leo():
    run = cn.consolidate(
        weightless(cn.LinearLaw(4e-3)), LOAD, TV * year, large_strain=True
    )
    return -np.expm1(-0.4) * terzaghi.degree(TV), run.settlement


@proof("consolidate", "creep in a late decade, m", EXACT, "Cα / (1 + e0)", share=0.01)
def creep():
    site = weightless(cn.LogLaw(1.5, 0.5, 0.05, Calpha=0.02))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Creep would settle this ground")
        run = cn.consolidate(site, LOAD, [1e3 * year, 1e4 * year])
    return 0.02 / 2.5, np.diff(run.settlement)
