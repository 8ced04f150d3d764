import warnings

import numpy as np

import consolnb as cn
from consolnb import terzaghi
from consolnb.units import day, ft, minute, mm, year
from verification.proof import EXACT, PUBLISHED, ROUNDING, SEPARATE, proof
from verification.references import layers, series
from verification.sites import SCHIFFMAN_STEIN, four_layers, linear

LOAD, TV = cn.Uniform(100), np.array([0.1, 0.2, 0.5, 1])


def weightless(law, **flow):
    layer = cn.Layer("clay", 1, 9.81, law, **(flow or {"cv": 1 / year}))
    return cn.Profile([layer], surcharge=100)


@proof(
    "terzaghi.time_factor",
    "Tv at 50, 60, 90 and 95 %",
    SEPARATE,
    "Roots of Terzaghi's series, with 400 terms",
    within=ROUNDING,
)
def time_factors():
    degrees = [0.5, 0.6, 0.9, 0.95]
    return [series.time_factor(U) for U in degrees], terzaghi.time_factor(degrees)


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
    within=ROUNDING,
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
    readings = cn.Readings(time, series.degree(2 / year * time / 0.01**2) * mm)
    return [2] * 3, [cv * year for cv in cn.fit_cv(readings, 0.01).cv.values()]


@proof(
    "consolidate",
    "pressure in four layers, % of the load",
    SEPARATE,
    "Finite differences, on the case of Schiffman and Stein (1970)",
    within=2e-8,
)
def schiffman_and_stein():
    days, feet = np.array([740, 2930, 7195]), np.array([5, 10, 20, 30, 45, 60])
    rows = [(h, mv, cv, 0) for h, cv, mv in SCHIFFMAN_STEIN.T]
    expected = layers.solve(
        rows, [(0, 100)], days, feet, base_drained=True, cells_per_unit=2
    )
    run = cn.consolidate(four_layers(), LOAD, days * day)
    return expected[:, :-1], run.excess_pressure(feet * ft)


@proof(
    "consolidate",
    "degree under a rising load",
    SEPARATE,
    "Olson's (1977) case, by quadrature of Terzaghi's curve",
    within=1e-9,
)
def olson():
    site, Tv = linear([1], [1e-3], [1 / year]), np.array([0.05, 0.1, 0.5, 1])
    run = cn.consolidate(site, LOAD, Tv * year, [(0, 0), (0.1 * year, 1)])
    return [series.ramp_degree(T, 0.1) for T in Tv], run.degree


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
    exact = 2 * (1 - 0.5 ** series.pressure(1, TV)), series.degree(TV)
    return [exact] * 2, [(run.excess_pressure(1) / 100, run.degree) for run in runs]


@proof(
    "consolidate",
    "settlement at large strain, m",
    EXACT,
    "Xie and Leo (2004)",
    share=1e-3,
)
def xie_and_leo():
    run = cn.consolidate(
        weightless(cn.LinearLaw(4e-3)), LOAD, TV * year, large_strain=True
    )
    return -np.expm1(-0.4) * series.degree(TV), run.settlement


@proof("consolidate", "creep in a late decade, m", EXACT, "Cα / (1 + e0)", share=0.01)
def creep():
    site = weightless(cn.LogLaw(1.5, 0.5, 0.05, Calpha=0.02))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Creep would settle this ground")
        run = cn.consolidate(site, LOAD, [1e3 * year, 1e4 * year])
    return 0.02 / 2.5, np.diff(run.settlement)
