import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import consolnb as cn
from verification.ordinary import soft_site, split

SAND = cn.Layer("sand", 4, 20, gamma_above=18, drained=True)
CLAY = cn.Layer("clay", 6, 16)
SITE = cn.Profile([SAND, CLAY, SAND], water_depth=1, gamma_w=10)


def test_drained_soil_gets_lighter():
    change = cn.stress_change(SITE, cn.Drawdown(2), [0.5, 2, 3, 14])
    assert_allclose(change, [0, 8, 16, 16], atol=1e-12)


def test_free_water_can_fall_without_effect():
    lake = replace(SITE, water_depth=-5)
    assert not cn.stress_change(lake, cn.Drawdown(3), [0, 7]).any()


def test_falls_add_to_each_other_and_to_loads():
    load = cn.Drawdown(2) + cn.Uniform(5) + cn.Drawdown(-1, 0)
    assert_allclose(cn.stress_change(SITE, load, [4, 7, 12]), [13, 18, 23])


def test_a_drained_base_is_the_lower_aquifer():
    site = cn.Profile([CLAY], base_drained=True, gamma_w=10)
    assert_allclose(cn.stress_change(site, cn.Drawdown(0, 3), [0, 2, 6]), [0, 10, 30])
    # With the new table inside the clay, seepage starts there.
    assert_allclose(cn.stress_change(site, cn.Drawdown(2, 0), [2, 4, 6]), [20, 10, 0])


def test_the_same_flow_crosses_every_layer():
    silt = cn.Layer("silt", 2, 19, cn.LinearLaw(2e-4), cv=4e-6)  # k = 8e-9
    site = replace(SITE, layers=[SAND, replace(CLAY, k=1e-9), SAND, silt, SAND])
    relief = cn.stress_change(site, cn.Drawdown(0, 5), [4, 10, 14, 16])
    clay_loss, seam_loss, silt_loss = np.diff(relief)
    assert 1e-9 * clay_loss / 6 == pytest.approx(8e-9 * silt_loss / 2, rel=1e-8, abs=0)
    assert (seam_loss, relief[-1]) == pytest.approx((0, 50))


@pytest.mark.parametrize("index", [1, 2])
def test_splitting_a_layer_changes_nothing(index):
    site = replace(soft_site(1), base_drained=True)
    for ground in (site, replace(site, layers=[*site.layers[:2], site.layers[1]])):
        whole, parts = (
            cn.stress_change(profile, cn.Drawdown(0, 2), [3, 5, 7])
            for profile in (ground, split(ground, index, 0.3))
        )
        assert_allclose(parts, whole)


@pytest.mark.parametrize(
    ("site", "fall", "message"),
    [
        (replace(SITE, water_depth=math.inf), cn.Drawdown(1), "needs a water table"),
        (replace(SITE, layers=[SAND, CLAY]), cn.Drawdown(0, 1), "base_drained=True"),
        (SITE, cn.Drawdown(5, 0), "upper must be at most 3 m.*got 5"),
        (
            cn.Profile([CLAY, SAND], top_drained=False),
            cn.Drawdown(lower=1),
            "nothing feeds",
        ),
        (SITE, cn.Drawdown(0, 12), "negative pore pressure at 10 m"),
        (
            replace(SITE, layers=[CLAY, replace(CLAY, gamma=17.5), SAND]),
            cn.Drawdown(0, 1),
            "'clay'.*Give it k",
        ),
    ],
)
def test_bad_input(site, fall, message):
    with pytest.raises(ValueError, match=message):
        cn.stress_change(site, fall, 5)


def test_a_drawdown_has_no_stress_without_a_profile():
    with pytest.raises(ValueError, match="stress_change"):
        (cn.Uniform(5) + cn.Drawdown(1)).stress(3)
