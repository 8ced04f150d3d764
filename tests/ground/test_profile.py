import math

import pytest
from numpy.testing import assert_allclose

import consolnb as cn

LAYERS = [cn.Layer("sand", 3, 20, gamma_above=17), cn.Layer("clay", 5, 16)]


@pytest.mark.parametrize(
    ("water_depth", "total", "pore"),
    [
        (2, [0, 34, 54, 134], [0, 0, 10, 60]),
        (0, [0, 40, 60, 140], [0, 20, 30, 80]),
        (-4, [40, 80, 100, 180], [40, 60, 70, 120]),
        (math.inf, [0, 34, 51, 131], [0, 0, 0, 0]),
    ],
)
def test_stresses_worked_by_hand(water_depth, total, pore):
    site, z = cn.Profile(LAYERS, water_depth, gamma_w=10), [0, 2, 3, 8]
    assert_allclose(site.total_stress(z), total)
    assert_allclose(site.pore_pressure(z), pore)
    assert_allclose(site.effective_stress(z) + pore, total)


def test_weightless_soil_carries_only_the_surcharge():
    site = cn.Profile([cn.Layer("clay", 7.3, 9.81)], surcharge=25)
    assert site.effective_stress([0, 3.1, 7.3]).tolist() == [25, 25, 25]


def test_the_base_is_reached_despite_rounding():
    site = cn.Profile([cn.Layer("thin", 0.1, 20)] * 10, gamma_w=10)
    assert site.boundaries[3] == 0.3 and site.boundaries[-1] == 1
    assert site.effective_stress(1 + 1e-15) == pytest.approx(10)


def test_a_profile_keeps_its_own_list_of_layers():
    layers = list(LAYERS)
    site = cn.Profile(layers)
    layers.clear()
    assert len(site.layers) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cn.Layer("peat", -2, 12), "Layer 'peat': thickness .* 0 m; got -2"),
        (lambda: cn.Layer("peat", 2, math.nan), "Layer 'peat': gamma .* got nan"),
        (lambda: cn.Layer(2, 12, 18), "name must be text"),
        (lambda: cn.Layer("a", 2, 18, law=1e-4), "law must be a LinearLaw"),
        (lambda: cn.Layer("a", 2, 18, cv=1e-7, k=1e-9), "at most one of cv, k"),
        (lambda: cn.Layer("a", 2, 18, cv=1e-7, Ck=0.5), "Ck = 0.5 needs both k"),
        (lambda: cn.Layer("a", 2, 18, drained="no"), "drained must be True or False"),
        (lambda: cn.Layer("a", 2, 18, drained=True, Eu=9e3), "no undrained modulus"),
        (lambda: cn.Layer("a", 2, 18, gamma_above=20), "gamma_above must be at most"),
        (lambda: cn.Profile([]), "at least one Layer"),
        (lambda: cn.Profile(LAYERS[0]), "a list of Layers"),
        (lambda: cn.Profile([LAYERS[0], "clay"]), r"layers\[1\] must be a Layer"),
        (lambda: cn.Profile(LAYERS, water_depth=math.nan), "water_depth"),
        (lambda: cn.Profile([cn.Layer("mud", 2, 6)]), "'mud' would float.*buoyant"),
        (lambda: cn.Profile(LAYERS).effective_stress(9), "at most 8 m.*got 9"),
        (lambda: cn.Profile(LAYERS).pore_pressure(-1), "measured downwards"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_fast_cv_is_suspect_in_a_clay_but_not_in_a_gravel():
    assert cn.Layer("gravel", 4, 20, cv=2, drained=True).cv == 2
    with pytest.warns(UserWarning, match="Layer 'clay': cv = 2 m²/s.*2 / year"):
        cn.Layer("clay", 4, 18, cv=2)
