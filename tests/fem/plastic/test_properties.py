"""What must hold on any ordinary site. The sites are synthetic."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb import fem
from consolnb.units import day, hour, year
from verification.ordinary import clay, split

pytestmark = pytest.mark.filterwarnings("ignore:.*k is held at its value")

COARSE = {"fineness": 0.6}
UNDRAINED = {"undrained": True, **COARSE}
STRIP, BANK = cn.Strip(1, 2), cn.Embankment(1, 10, 5)
CRUST = cn.Layer(
    "crust", 1.5, 18, cn.LogLaw(0.9, 0.25, 0.04, pop=60), strength=cn.Strength(8, 28)
)


def one_clay(seed, linear=True):
    rng = np.random.default_rng(seed)
    layer = clay(rng, rng.uniform(5, 10), linear=linear)
    return cn.Profile([layer], surcharge=rng.uniform(15, 40))


def changed(site, **fields):
    return replace(site, layers=[replace(layer, **fields) for layer in site.layers])


def undrained_strength(site, z):
    """In plane strain with no drainage, the centre of Mohr's circle cannot move."""
    c, phi = site.layers[0].strength.c, np.radians(site.layers[0].strength.phi)
    centre = site.effective_stress(z) * (1 - np.sin(phi) / 2)
    return c * np.cos(phi) + centre * np.sin(phi)


def in_total_stress(site):
    (layer,) = site.layers
    edges = layer.thickness * np.linspace(0, 1, 17) ** 2
    strengths = undrained_strength(site, (edges[1:] + edges[:-1]) / 2)
    slices = [
        replace(layer, thickness=thickness, strength=cn.Strength(cu, 0))
        for thickness, cu in zip(np.diff(edges), strengths, strict=True)
    ]
    return replace(site, layers=slices)


@pytest.mark.parametrize(
    ("seed", "load", "rigid"), [(0, STRIP, True), (1, BANK, False)]
)
@pytest.mark.slow
def test_effective_and_total_strength_give_one_undrained_capacity(seed, load, rigid):
    site = one_clay(seed)
    effective, total = (
        fem.failure(ground, load, rigid=rigid, **UNDRAINED).capacity
        for ground in (site, in_total_stress(site))
    )
    assert effective == approx(total, rel=0.03)


@pytest.mark.slow
def test_a_flexible_strip_tends_to_the_capacity_of_the_soil_at_its_edge():
    site = one_clay(3)
    exact = (2 + np.pi) * undrained_strength(site, 0)
    coarse, fine = (
        fem.failure(site, STRIP, undrained=True, fineness=f).capacity / exact - 1
        for f in (0.6, 1.2)
    )
    assert 0 < fine < 0.7 * coarse < 0.07


def test_no_point_changes_its_mean_effective_stress_without_drainage():
    test = fem.load_test(one_clay(0), cn.Strip(80, 2), 1, rigid=True, **UNDRAINED)
    gain = test.at().stress(*np.meshgrid(np.linspace(0, 3, 31), np.linspace(0, 3, 31)))
    assert np.abs(gain.zz).max() > 10
    assert np.abs(gain.xx + gain.yy + gain.zz).max() / 3 < 0.01 * 80


@pytest.mark.slow
def test_a_quick_load_collapses_at_the_undrained_capacity_and_a_slower_one_later():
    layer = cn.Layer(
        "clay", 8, 16, cn.LinearLaw(2e-4), k=1e-9, strength=cn.Strength(3, 25)
    )
    site, shares = cn.Profile([layer], surcharge=10), []
    for time in (0, hour, day, 10 * day):
        with pytest.raises(fem.Collapse) as caught:
            history = [(0, 0), (time, 1)]
            fem.consolidate(site, cn.Strip(100, 2), time, history, rigid=True, **COARSE)
        shares.append(caught.value.share)
    total = fem.failure(in_total_stress(site), STRIP, rigid=True, **COARSE).capacity
    assert 100 * shares[0] == approx(total, rel=0.03)
    assert shares == sorted(shares) and shares[1] < 1.1 * shares[0]


@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.slow
def test_a_load_below_the_undrained_capacity_consolidates(linear):
    site = one_clay(2, linear)
    q = 0.9 * fem.failure(site, BANK, **UNDRAINED).capacity
    run = fem.consolidate(site, replace(BANK, q=q), [0, year, 100 * year], **COARSE)
    assert np.all(np.diff(run.settlement) > 0)


@pytest.mark.filterwarnings("ignore:.*for small strains")
@pytest.mark.parametrize("undrained", [True, False])
@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.slow
def test_a_limit_load_does_not_depend_on_stiffness(linear, undrained):
    site = one_clay(4, linear)
    law = site.layers[0].law
    stiff = (
        replace(law, mv=law.mv / 64)
        if linear
        else replace(law, Cc=law.Cc / 64, Cs=law.Cs / 64)
    )
    soft, firm = (
        fem.failure(ground, BANK, undrained=undrained, fineness=0.4)
        for ground in (site, changed(site, law=stiff))
    )
    assert soft.capacity == approx(firm.capacity, rel=0.01)


def test_soft_ground_has_a_drained_capacity_and_is_warned_of():
    layer = cn.Layer("clay", 6, 16, cn.LinearLaw(3e-3), strength=cn.Strength(5, 25, 25))
    site = cn.Profile([replace(layer, gamma=9.81)], surcharge=15)
    tan = np.tan(np.radians(25))
    Nq = np.exp(np.pi * tan) * np.tan(np.radians(57.5)) ** 2
    prandtl = (Nq - 1) * (15 + 5 / tan)
    with pytest.warns(UserWarning, match="for small strains"):
        assert fem.failure(site, STRIP, **COARSE).capacity == approx(prandtl, rel=0.03)
    with pytest.warns(UserWarning, match="for small strains"):
        test = fem.load_test(site, cn.Strip(0.97 * prandtl, 2), 1, **COARSE)
    assert test.settlement[0] > 3  # half the depth, and yet no collapse


@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.slow
def test_splitting_a_layer_changes_nothing(linear):
    site = one_clay(5, linear)
    sites = site, split(site, 0, 0.3)
    whole, parts = (fem.failure(s, BANK, **UNDRAINED).capacity for s in sites)
    assert parts == approx(whole, rel=0.03)
    load, times = replace(BANK, q=whole / 2), [0.3 * year, 3 * year]
    for plastic in (True, False) if linear else (True,):
        one, two = (
            fem.consolidate(s, load, times, plastic=plastic, **COARSE) for s in sites
        )
        assert two.settlement == approx(one.settlement, rel=0.02)


@pytest.mark.parametrize("plastic", [True, False])
def test_cv_or_the_same_k_changes_nothing(plastic):
    site = one_clay(6)
    (layer,) = site.layers
    k, kh = np.array([layer.cv, layer.ch]) * layer.law.mv * site.gamma_w
    by_cv, by_k = (
        fem.consolidate(s, cn.Strip(40, 4), year, plastic=plastic, **COARSE).settlement
        for s in (site, changed(site, cv=None, ch=None, k=k, kh=kh))
    )
    assert by_k == approx(by_cv, rel=1e-6)


@pytest.mark.parametrize("linear", [True, False])
def test_no_load_causes_nothing_and_more_load_settles_more(linear):
    site = one_clay(7, linear)
    none, some, more = (
        fem.consolidate(site, replace(BANK, q=q), year, fineness=0.4).settlement
        for q in (0, 15, 20)
    )
    assert none == approx(0, abs=1e-9) and 0 < some < more


@pytest.mark.parametrize("linear", [True, False])
@pytest.mark.slow
def test_weaker_soil_carries_less(linear):
    site = one_clay(8, linear)
    c, phi = site.layers[0].strength.c, site.layers[0].strength.phi
    first, *weaker = (
        fem.failure(changed(site, strength=cn.Strength(*s)), BANK, **UNDRAINED).capacity
        for s in ((c, phi), (0, phi), (c, phi - 4))
    )
    assert max(weaker) < first


def test_wider_drains_are_slower():
    site = one_clay(9, linear=False)
    close, wide = (
        fem.unit_cell(site, cn.Uniform(40), 60 * day, cn.Drains(s, 0.06), **COARSE)
        for s in (1.2, 1.6)
    )
    assert wide.settlement < close.settlement


@pytest.mark.slow
def test_a_crust_keeps_its_cohesion_at_the_surface_on_any_mesh():
    root = np.tan(np.radians(45 + 28 / 2))
    unconfined = 2 * 8 * root - 0.8 * (root**2 - 1)  # at the tension cut-off
    assert fem.triaxial(CRUST, 0.5, undrained=True).q[-1] == approx(unconfined)
    site = cn.Profile([CRUST, *one_clay(0, linear=False).layers], water_depth=1)
    coarse, fine = (
        fem.failure(site, STRIP, rigid=True, undrained=True, fineness=f).capacity
        for f in (0.4, 0.7)
    )
    assert coarse == approx(fine, rel=0.05)


def test_cracks_do_not_consolidate_a_soft_clay():
    soft = replace(CRUST, law=replace(CRUST.law, pop=None))
    short, long = (
        fem.triaxial(soft, 0.5, e, undrained=True).q[-1] for e in (0.05, 0.5)
    )
    assert long == approx(short, rel=1e-3) and long < 4


@pytest.mark.parametrize("plastic", [True, False])
@pytest.mark.parametrize("law", [cn.LinearLaw(5.8e-3), cn.LogLaw(9, 5, 0.5)])
def test_large_strain_is_warned_of_before_it_has_happened(law, plastic):
    peat = cn.Layer("peat", 4, 11, law, k=1e-9, strength=cn.Strength(5, 30))
    with pytest.warns(UserWarning) as caught:
        run = fem.consolidate(
            cn.Profile([peat], surcharge=5), cn.Uniform(100), day, plastic=plastic
        )
    assert any("for small strains" in str(warning.message) for warning in caught)
    assert "for small strains" in run.notes[-1]


def test_a_load_test_at_no_load_does_not_move():
    test = fem.load_test(one_clay(7), cn.Strip(30, 2), [0, 0.5, 1], **UNDRAINED)
    assert test.settlement[0] == 0 and np.all(np.diff(test.settlement) > 0)


@pytest.mark.slow
def test_a_critical_head_depends_only_on_the_ground_and_its_strength():
    rng = np.random.default_rng(10)
    silt = replace(clay(rng, 8, linear=True), strength=cn.Strength(0, 28, 14), ch=None)
    site = cn.Profile([silt])

    def head(ground):
        return fem.critical_head(ground, 2, fineness=0.5).critical

    first, mv = head(site), silt.law.mv
    by_k = changed(site, cv=None, k=silt.cv * mv * site.gamma_w)
    assert head(by_k) == approx(first, rel=0.005)
    assert head(changed(site, law=cn.LinearLaw(mv / 64))) == approx(first, rel=0.005)
    assert head(split(site, 0, 0.4)) == approx(first, rel=0.03)
    assert head(changed(site, gamma=silt.gamma - 1)) < first
    assert head(changed(site, strength=cn.Strength(0, 20, 10))) < first
