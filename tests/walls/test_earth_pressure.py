import math
from pathlib import Path

import numpy as np
import pytest

import consolnb as cn
from consolnb import walls

# Table 6.1 of the thesis, and a separate calculation of it.
TABLE = np.genfromtxt(
    Path(__file__).with_name("bensmaine_2016.csv"), delimiter=",", names=True
)


@pytest.mark.parametrize(("delta", "slope"), [(0, 0), (20, 0), (10, 15), (10, -15)])
def test_coulomb_against_trial_wedges(delta, slope):
    phi, rough, rise = np.radians([32, delta, slope])
    for side, pick, found in zip(
        (1, -1), (max, min), walls.coulomb(32, delta, slope), strict=True
    ):
        plane = np.linspace(rise, np.pi / 2, 20_000)[1:-1]
        weight = 1 / (np.tan(plane) - np.tan(rise))
        lean = plane - side * phi
        K = weight * np.sin(lean) / np.cos(lean - side * rough) * np.cos(rough)
        assert pick(K[K > 0]) == pytest.approx(found, rel=1e-6)


def test_rankine_is_coulomb_with_the_thrust_along_the_slope():
    assert walls.rankine(35, 20).active == pytest.approx(walls.coulomb(35, 20, 20)[0])
    assert walls.characteristics(35) == pytest.approx(walls.rankine(35), rel=1e-5)


@pytest.mark.slow
def test_the_cantilever_table_with_and_without_cos_delta():
    for row in TABLE:
        delta = row["phi"] * row["delta_over_phi"]
        level = np.array(walls.characteristics(row["phi"], delta))
        inclined = level / math.cos(math.radians(delta))
        assert inclined == pytest.approx((row["Ka"], row["Kp"]), rel=0.002)
        right, slipped = (
            walls.overturning_head(*K, 10.19 / 9.81, seepage=bool(row["seepage"]))
            for K in (level, inclined)
        )
        assert right == pytest.approx(row["recomputed"], abs=0.001)
        assert slipped == pytest.approx(row["without_cos_delta"], abs=0.001)
        assert slipped == pytest.approx(row["printed"], abs=0.023)


@pytest.mark.parametrize(("ratio", "expected"), [(1, 2.041), (2, 1.059)])
@pytest.mark.slow
def test_seepage_eats_the_passive_pressure(ratio, expected):
    assert walls.characteristics(30, 0, ratio).passive == pytest.approx(expected, 0.002)


def test_at_houlsbys_sliding_head_the_forces_balance():
    r = walls.houlsby(30).translation
    active, passive = walls.characteristics(30, 0, r)
    assert (passive - active) / 2 == pytest.approx(r**2 / 2 + 2 * r / math.pi, rel=1e-4)


@pytest.mark.slow
def test_strong_rough_sand_is_lifted_before_the_wall_slides():
    limits = walls.houlsby(50, 50)
    assert limits.translation == pytest.approx(math.pi, rel=0.002)  # exit gradient of 1
    assert limits.rotation < limits.translation


@pytest.mark.parametrize(
    ("strength", "forces"),
    [
        (cn.Strength(0, 30), [130, 130, 173.33]),  # 0.65 × 200 / 3 over 3, 3 and 4 m
        (cn.Strength(34, 0), [112, 192, 256]),  # 64 kPa from 2.5 m down
        (cn.Strength(80, 0), [105, 180, 165]),  # 60 kPa from 2.5 to 7.5 m
    ],
)
def test_pecks_envelopes_by_hand(strength, forces):
    loads = walls.strut_loads(
        cn.Layer("soil", 10, 20, strength=strength), 10, [1.5, 4.5, 7.5]
    )
    assert loads.forces == pytest.approx(forces, abs=0.005)


def test_refusals():
    with pytest.raises(ValueError, match="lifts the sand"):
        walls.characteristics(30, 0, 4)
    with pytest.raises(ValueError, match="at most 30 degrees"):
        walls.coulomb(30, 35)
