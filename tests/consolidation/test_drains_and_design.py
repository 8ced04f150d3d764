from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

import consolnb as cn
from consolnb import terzaghi
from consolnb.units import day, ft, inch, mm, year
from verification.sites import linear, soft_layers

LOAD = cn.Uniform(100)
CLAY = linear([10], [1e-3], [1 / year])  # ch is 2 m²/year
RADIAL = replace(CLAY, top_drained=False)
BAND = cn.Drains(1.5, 0.06, smear_ratio=2, permeability_ratio=3)


def cell(n, **options):
    return cn.Drains(n / cn.Drains(1, 0.1).cell_diameter / 10, 0.1, **options)


def test_resistance():
    assert [cell(n).resistance for n in (5, 10, 20)] == pytest.approx(
        [0.936498, 1.578344, 2.253865], abs=5e-7
    )
    smeared = {"smear_ratio": 2, "permeability_ratio": 3}
    assert cell(20, **smeared).resistance == pytest.approx(3.62864, abs=5e-6)
    assert cell(20, **smeared, short_form=True).resistance == pytest.approx(
        3.63203, abs=5e-6
    )


def test_resistance_is_the_mean_of_the_radial_profile(rng):
    for n, s, ratio in rng.uniform([4, 1, 1], [40, 4, 8], (10, 3)):

        def dissipation(r, n=n, s=s, ratio=ratio):
            return (n**2 - r**2) ** 2 / r * (ratio if r < s else 1)

        exact = quad(dissipation, 1, n, points=[s])[0] / (n**2 * (n**2 - 1))
        assert cell(
            n, smear_ratio=s, permeability_ratio=ratio
        ).resistance == pytest.approx(exact)


@pytest.mark.parametrize(("spacing", "days"), [(8, 299.2), (10, 503.0)])
def test_the_fhwa_drains(spacing, days):
    site = linear([10], [1e-3], [0.1 * ft**2 / day], top_drained=False)
    # The manual rounds the cell to 1.05 spacings, which moves t90 by 2e-4.
    drains = cn.Drains(spacing * ft, 2.5 * inch, short_form=True)
    t90 = cn.consolidate(site, LOAD, 0, drains=drains).time_to(0.9)
    assert t90 / day == pytest.approx(days, rel=4e-4)


@pytest.mark.parametrize(
    ("pattern", "diameter", "F", "days"),
    [("square", 4.514, 0.8472, 143.0), ("triangular", 4.200, 0.7856, 114.9)],
)
def test_the_soummam_sand_drains(pattern, diameter, F, days):
    drains = cn.Drains(4, 1, pattern)
    site = linear([15], [1e-4], [2.01e-7], top_drained=False)
    assert drains.cell_diameter == pytest.approx(diameter, abs=5e-4)
    t90 = cn.consolidate(site, LOAD, 0, drains=drains).time_to(0.9)
    # To one unit of the last digit, since each was worked from the rounded one before.
    assert drains.resistance == pytest.approx(F, abs=1e-4)
    assert t90 / day == pytest.approx(days, abs=0.1)


@pytest.mark.filterwarnings("ignore:.*void ratio below zero")
@pytest.mark.parametrize(("length", "days"), [(None, 6616), (15, 931.6), (30, 210.8)])
def test_the_soummam_embankment(length, days):
    """The times are from a separate solution: 1200 equal cells and LSODA."""

    def clay(thickness, gamma, slope, k):
        law = cn.LogLaw(0.77, slope * np.log(10) * 1.77)
        return cn.Layer("clay", thickness, gamma, law, k=k)

    gravel = cn.Layer("gravel", 4, 22, cn.LinearLaw(0.010 / 4 / 118), drained=True)
    layers = [clay(3, 15.3, 0.047, 1e-9), clay(27, 19.5, 0.044, 5e-10), gravel]
    drains = length and cn.Drains(4, 1, "square", length)
    run = cn.consolidate(
        cn.Profile(layers, 3, gamma_w=10), cn.Uniform(118), 0, drains=drains
    )
    assert run.final == pytest.approx(1.014, abs=1e-3)
    assert run.time_to(0.9) / day == pytest.approx(days, rel=2e-3)


@pytest.mark.parametrize(
    "law", [cn.LinearLaw(1e-3), cn.LogLaw(1.5, 0.5, 0.05, ocr=1.3)]
)
def test_radial_flow_follows_barron(law):
    layer = cn.Layer("clay", 10, 9.81, law, cv=1 / year, ch=2 / year)
    site, times = (
        cn.Profile([layer], surcharge=50, top_drained=False),
        np.linspace(0, 2 * year, 9),
    )
    run = cn.consolidate(site, LOAD, times, drains=BAND)
    assert run.degree == pytest.approx(BAND.radial_degree(times, 2 / year), abs=1e-3)


def test_carrillos_rule_holds_for_one_layer_and_not_for_short_drains():
    times = np.array([0.1, 0.5, 1]) * year
    rule = 1 - (1 - terzaghi.degree(times / year / 100)) * (
        1 - BAND.radial_degree(times, 2 / year)
    )
    assert cn.consolidate(CLAY, LOAD, times, drains=BAND).degree == pytest.approx(
        rule, abs=1e-10
    )
    assert (
        cn.consolidate(CLAY, LOAD, times, drains=replace(BAND, length=5)).degree[-1]
        < 0.7 * rule[-1]
    )


@pytest.mark.parametrize(("base_drained", "reach"), [(False, 10), (True, 5)])
def test_well_resistance_is_hansbos(base_drained, reach):
    layer = cn.Layer("clay", 10, 18, cn.LinearLaw(1e-3), k=1e-16, kh=2e-9)
    drains = replace(BAND, discharge=5 / year, short_form=True)
    run = cn.consolidate(
        cn.Profile([layer], base_drained=base_drained), LOAD, 60 * day, drains=drains
    )
    z = np.linspace(0.1, 9.9, 30)
    F = drains.resistance + np.pi * z * (2 * reach - z) * 2e-9 / drains.discharge
    exact = 100 * np.exp(-8 * 2e-9 / 9.81e-3 * 60 * day / (F * drains.cell_diameter**2))
    assert run.excess_pressure(z) == pytest.approx(exact, abs=0.05)


def test_a_vacuum_settles_the_ground_as_a_load_would_and_can_be_stopped():
    times, drains = np.array([30, 199, 300]) * day, replace(BAND, length=7)
    history = [(0, 1), (200 * day, 1), (200 * day, 0)]
    for site in (CLAY, soft_layers(2)):
        pressed = cn.consolidate(site, cn.Uniform(60), times, history, drains)
        sucked = cn.consolidate(
            site,
            cn.Uniform(0),
            times,
            None,
            replace(drains, vacuum=60),
            vacuum_history=history,
        )
        assert sucked.degree == pytest.approx(pressed.degree, abs=1e-3)
        difference = pressed.excess_pressure([0, 4, 9]) - sucked.excess_pressure(
            [0, 4, 9]
        )
        assert difference == pytest.approx(np.outer([60, 60, 0], [1, 1, 1]), abs=0.3)


def test_a_vacuum_that_reaches_sand_is_warned_of():
    with pytest.warns(UserWarning, match="drains freely at 10 m"):
        cn.consolidate(
            replace(CLAY, base_drained=True), LOAD, day, drains=replace(BAND, vacuum=50)
        )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"spacing": 0.05}, "overlap"),
        ({"pattern": "hexagonal"}, "'triangular' or 'square'"),
        ({"smear_ratio": 40}, "fills the cell"),
        ({"permeability_ratio": 0.5}, "kh/ks"),
        ({"vacuum": -80}, "as positive"),
        ({"spacing": 0.1, "short_form": True}, "short_form=False"),
    ],
)
def test_bad_drains(options, message):
    with pytest.raises(ValueError, match=message):
        cn.Drains(**{"spacing": 1.5, "diameter": 0.06, **options})


def test_the_designed_spacing_meets_barrons_formula():
    design = cn.design_drains(RADIAL, LOAD, BAND, 0.9, year)
    assert design.drains.radial_degree(year, 2 / year) == pytest.approx(0.9, abs=1e-4)
    assert design.drains == replace(BAND, spacing=design.spacing)


def test_drains_that_are_not_needed_or_not_enough():
    assert cn.design_drains(CLAY, LOAD, BAND, 0.1, year).drains is None
    with pytest.raises(ValueError, match=r"cannot be reached.*lengthen the drains"):
        cn.design_drains(CLAY, LOAD, replace(BAND, length=5), 0.9, year)


def test_the_designed_surcharge_meets_the_hand_rule():
    U = BAND.radial_degree(0.5 * year, 2 / year)
    design = cn.design_preload(RADIAL, LOAD, 50 * mm, by=0.5 * year, drains=BAND)
    assert (1 + design.surcharge) * U == pytest.approx(
        0.95, abs=1e-4
    )  # of the final metre
    back = cn.design_preload(
        RADIAL, LOAD, 50 * mm, surcharge=design.surcharge, drains=BAND
    )
    assert back.removal == pytest.approx(0.5 * year, rel=1e-4)
    assert (
        cn.design_preload(RADIAL, LOAD, 50 * mm, by=9 * year, drains=BAND).surcharge
        == 0
    )


def test_rebound_counts_the_sands_at_once():
    sand = cn.Layer("sand", 5, 19, cn.LinearLaw(1e-4), drained=True)
    site = cn.Profile([sand, *CLAY.layers])
    design = cn.design_preload(site, LOAD, 50 * mm, surcharge=0.4, drains=BAND)
    assert design.rebound > 5 * 1e-4 * 40


def test_well_resistance_in_unlike_layers_is_warned_of():
    site = linear([16, 4], [5e-4, 3e-3], [1e-7, 2e-6])
    with pytest.warns(UserWarning, match="formula is for one soil"):
        cn.consolidate(site, LOAD, day, drains=replace(BAND, discharge=100 / year))


@pytest.mark.slow
def test_a_preload_on_creeping_clay_leaves_what_was_asked():
    site = soft_layers(2, Calpha=0.02, tightening=True)
    works = {"drains": BAND, "build": 30 * day, "life": 30 * year}
    design = cn.design_preload(site, cn.Uniform(60), 100 * mm, by=year, **works)
    run = cn.consolidate(site, cn.Uniform(60), [year, 31 * year], design.history, BAND)
    assert np.diff(run.settlement)[0] == pytest.approx(100 * mm, abs=1e-3 * run.final)
    with pytest.raises(ValueError, match="design life"):
        cn.design_preload(site, LOAD, 0.1, by=year)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"by": year}, "still leaves"),
        ({"surcharge": 0}, "after a century"),
        ({}, "either"),
    ],
)
def test_a_preload_out_of_reach(options, message):
    with pytest.raises(ValueError, match=message):
        cn.design_preload(CLAY, LOAD, 10 * mm, **options)
