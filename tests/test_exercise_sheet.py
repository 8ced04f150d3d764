"""The fifteen exercises, against values from a separate calculation.

Expected values are strings, and are met to half a unit of their last digit.
"""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest

import consolnb as cn
from consolnb.terzaghi import degree, local_degree, time_factor
from consolnb.units import day, minute, mm

YEAR = 3.15e7  # s, as the sheet rounds it


def agree(values, expected):
    for value, text in zip(np.atleast_1d(values), expected.split(), strict=True):
        half_unit = 10.0 ** Decimal(text).as_tuple().exponent / 2
        assert value == pytest.approx(float(text), abs=half_unit)


def site(*layers, water_depth=0):
    return cn.Profile(layers, water_depth, gamma_w=10)


def clay(thickness, gamma, e0, Cc, **history):
    return cn.Layer("clay", thickness, gamma, cn.LogLaw(e0, Cc, **history))


def sand(thickness):
    return cn.Layer("sand", thickness, 20, drained=True)


def by_hand(ground, load, *position):
    return cn.settle(ground, load, *position, sublayers=1)


def test_time_factors():
    U = [0.1, 0.3, 0.4, 0.5, 0.9, 0.99]
    agree(time_factor(U), "0.00785 0.07069 0.12567 0.19673 0.84809 1.78129")
    agree(100 * degree(2), "99.42")


def test_1_falling_water_table():
    ground = site(sand(4), clay(10, 16, 0.7, 0.7), water_depth=1)
    agree(by_hand(ground, cn.Drawdown(1)).total, "0.2106")
    agree(cn.settle(ground, cn.Drawdown(1)).total, "0.2202")
    agree(time_factor([0.1, 0.5, 0.9]) * 10**2 / 8e-7 / day, "11.36 284.6 1227")


def test_2_settlement_curve():
    Tv = 1e-7 * np.array([100, 500, 1000]) * day / 3**2
    agree(60 * degree(Tv), "20.98 45.12 55.45")


def test_3_ranking():
    path = np.array([2, 1, 2, 0.5, 1, 0.5, 2, 2, 1])
    cv = np.array([1, 1, 1, 1, 1, 4, 2, 4, 4])
    U = degree(0.05 * cv / path**2).round(12)
    ranks = [(np.flatnonzero(value == U) + 1).tolist() for value in np.unique(U)]
    assert ranks == [[1, 3], [7], [2, 5, 8], [4, 9], [6]]


def test_4_drainage_and_new_tests():
    ground, load = site(clay(6, 18, 1, 0.3)), cn.Uniform(50)
    retested = site(clay(6, 18, 1, 0.8 * 0.3))
    final = 20 * by_hand(retested, load).total / by_hand(ground, load).total
    agree(final, "16.000")
    cv = time_factor(8 / 20) * 0.5**2 / 3  # thickness² per year
    agree(time_factor(8 / 20) / cv * np.array([1, 12 / 6**2]), "12.000 4.000")
    years = time_factor(8 / final) / (0.7 * cv) * np.array([1 / 2, 1 / 6]) ** 2
    agree(years * [1, 12], "6.709 8.945")


def test_5_thicker_layer():
    agree(12 * degree(time_factor(0.3) / 1.2**2), "3.000")


def index_between(e0, stresses, strain):
    """The index that gives a measured strain between two stresses."""
    return strain / cn.LogLaw(e0, Cc=1).strain(*stresses)


def test_6_oedometer():
    agree(index_between(1.5, (80, 300), (3.7 - 1.4) / 20), "0.50")
    agree(index_between(1.5, (5, 15), (0.3 - 0.1) / 20), "0.052")
    agree(site(clay(10, 16, 1.5, 0.5)).effective_stress(5), "30.00")


def test_7_sublayers():
    ground, load = site(clay(12, 16, 1.8, 0.7)), cn.Uniform(18)
    totals = [cn.settle(ground, load, sublayers=n).total for n in (1, 2, 4)]
    agree(totals, "0.5283 0.6390 0.7157")
    with pytest.warns(UserWarning, match="void ratio below zero"):
        agree(cn.settle(ground, load).total, "0.8150")


def test_8_four_layers():
    ground = site(
        clay(2, 19, 1.0, 0.5, Cs=0.05, sigma_p=50),
        clay(3, 12, 5.0, 2.5),
        clay(5, 16, 1.6, 0.6),
        clay(4, 17, 1.3, 0.5),
    )
    result = by_hand(ground, cn.Uniform(200))
    agree([layer.total for layer in result.layers], "0.3478 1.2777 0.9085 0.5179")
    agree(result.total, "3.0519")


def test_9_stockpile():
    ground = site(sand(12.5), clay(5, 18, 0.8, 0.25), sand(10), clay(5, 19, 0.7, 0.25))
    clays, shares = by_hand(ground, cn.Uniform(150)).total, np.array([0.5, 0.9])
    agree(clays + 0.04, "0.3883")
    years = 2.5**2 / 1e-8 / YEAR
    agree(years * time_factor((shares * (clays + 0.04) - 0.04) / clays), "3.054 15.95")
    agree(years * time_factor(shares), "3.903 16.83")


def test_10_axis_and_shoulder():
    bank = cn.Embankment(100, 8, 8)
    agree(bank.stress([[4], [8]], [0, 4]).ravel(), "94.28 84.40 79.09 70.48")
    agree(by_hand(site(clay(8, 20, 0.7, 0.17)), bank, [0, 4]).total, "0.4207 0.3942")


def test_11_void_ratio_falling_with_depth():
    ground = site(*(clay(4, 16, 1.3 - 0.01 * z, 0.2) for z in range(2, 20, 4)))
    agree(by_hand(ground, cn.Embankment(100, 12, 9), [0, 6]).total, "0.8428 0.7885")


def test_12_from_the_water_content():
    e0 = cn.phases(2.7, w=0.26, Sr=1, gamma_w=10).e
    bed = clay(5, 20, e0, 0.25)
    agree(e0, "0.702")
    agree(
        by_hand(site(sand(12.5), bed, sand(10), bed), cn.Uniform(150)).total, "0.3504"
    )
    agree(time_factor([0.5, 0.9]) * 2.5**2 / 4e-8 / YEAR, "0.976 4.207")


def test_13_cut_then_fill():
    saturated = cn.phases(2.68, e=0.47, Sr=1, gamma_w=10).gamma
    cover = cn.Layer("sand", 7, saturated, gamma_above=18.5)
    ground = site(cover, clay(4, 19.5, 0.65, 0.19), water_depth=4)
    cut = cn.Strip(-18.5 * 1.5, 16, depth=1.5)
    bank = cn.Embankment(120, 8, 4, depth=1.5)
    initial, added = ground.effective_stress(9), (cut + bank).stress(9)
    agree([initial, cut.stress(9)], "127.29 -23.26")
    agree(-6 * cut.stress(9) / bank.stress(9), "1.595")
    agree(100 * by_hand(ground, cut + bank).total, "8.17")
    Tv, ratio = 2e-7 * np.array([91 * day, YEAR]) / 4**2, 1 + added / initial
    agree(initial * ratio ** degree(Tv), "147.1 169.0")
    agree(initial + added * local_degree(0.5, Tv), "144.0 169.6")
    agree(initial * ratio ** local_degree(0.5, Tv), "141.6 166.6")


def test_14_raft():
    agree(index_between(0.55, (160, 640), (0.572 - 0.536) / 1.55), "0.0598")
    parts = [replace(clay(h, 21, 0.55, 0.06), gamma_above=20) for h in (5, 5, 10, 12)]
    result = by_hand(
        site(*parts, water_depth=3), cn.Rectangle(80, 10, 40), [5, 0], [20, 0]
    )
    agree(result.total / mm, "57.55 145.27")
    scaled = 3.5 * minute * (32 / (24 * mm)) ** 2
    agree(scaled * time_factor(0.9) / time_factor(0.5) / YEAR, "51.09")


def test_15_one_aquifer_or_both():
    ground = site(sand(4), clay(6, 15, 2, 0.8), sand(3), water_depth=1)
    z = [4, 7, 10]
    agree(cn.stress_change(ground, cn.Drawdown(2), z), "20.000 20.000 20.000")
    agree(cn.stress_change(ground, cn.Drawdown(0, 2), z), "0.000 10.000 20.000")
    agree(cn.stress_change(ground, cn.Drawdown(2, 0), z), "20.000 10.000 0.000")
