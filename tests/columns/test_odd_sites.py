"""Choices of depth and width that must not switch a check off."""

from dataclasses import replace

import pytest

import consolnb as cn
from consolnb import columns
from consolnb.units import day, year
from verification.ordinary import split

CLAY = cn.Layer("clay", 8, 18, cn.LinearLaw(1 / 2500, 1 / 3), cv=1 / year)
SITE, GRID = cn.Profile([CLAY]), columns.Grid(0.8, 2)
WIDE, PAD = cn.Uniform(100), cn.Rectangle(150, 2, 2)


def test_a_crust_does_not_hide_the_stress_in_the_clay():
    def spacing(thickness):
        crust = cn.Layer("sand", thickness, 18, cn.LinearLaw(1 / 40_000), drained=True)
        site = cn.Profile([crust, CLAY], water_depth=1)
        allowed = {"column_allowable": 300, "soil_allowable": 100}
        return columns.design(site, WIDE, GRID, 0.25, **allowed).grid.spacing

    assert spacing(3.3) == pytest.approx(spacing(3.1), rel=0.02)


@pytest.mark.parametrize("parts", [1, 2, 20])
def test_the_stress_in_a_column_is_the_greatest_at_any_depth(parts):
    layer = cn.Layer("clay", 10 / parts, 16, cn.LinearLaw(1e-3))
    grid = columns.Grid(0.8, 2.2)
    found = columns.priebe(cn.Profile([layer] * parts, 1), WIDE, grid)
    # By hand at the base, with Priebe's depth factor for its 71.7 kPa of overburden.
    steps, a = found.layers[0].steps, grid.area_ratio
    n2 = steps["n1"] / (1 - steps["y"] * (16 + 9 * 6.19) / 100)
    assert found.column_stress == pytest.approx(100 * (1 - (1 - a) / n2) / a, 1e-6)


@pytest.mark.filterwarnings("ignore:Layer 'clay'")
def test_a_log_law_at_the_surface_may_be_logged_in_any_number_of_layers():
    def results(parts):
        layer = replace(CLAY, thickness=12 / parts, law=cn.LogLaw(2, 0.7, 0.07, pop=20))
        site = cn.Profile([layer] * parts, 1)
        stresses = [r.column_stress for r in columns.compare(site, PAD, GRID).values()]
        return [*stresses, *columns.han_ye(site, PAD, GRID, [day, year]).settlement]

    assert results(20) == pytest.approx(results(1), rel=1e-3)


def test_a_slight_load_elsewhere_changes_nothing():
    for load in (cn.Rectangle(150, 4, 4, depth=4), cn.Circle(100, 15)):
        alone = columns.compare(SITE, load, GRID)
        both = columns.compare(SITE, load + cn.Rectangle(1, 1, 1, x=500), GRID)
        for name, result in alone.items():
            assert both[name].total == pytest.approx(result.total, rel=1e-4)
            assert both[name].column_stress == pytest.approx(result.column_stress, 1e-4)


@pytest.mark.parametrize("options", [{}, {"sublayers": 1}, {"x": 1, "y": 1}])
def test_bearing_is_checked_against_the_contact_pressure(options):
    allowed = {"column_allowable": 400, "soil_allowable": 50}
    assert columns.design(SITE, PAD, GRID, 0.1, **allowed, **options).capacity >= 150


def test_coarse_slices_do_not_miss_the_stress_at_the_head():
    fine, coarse = (columns.priebe(SITE, PAD, GRID, sublayers=n) for n in (None, 1))
    assert coarse.column_stress == pytest.approx(fine.column_stress)
    assert "small group" in " ".join(fine.notes)


def test_han_ye_needs_the_greatest_load_and_keeps_the_notes():
    with pytest.raises(ValueError, match="peak at a share of 1"):
        columns.han_ye(SITE, WIDE, GRID, year, [(0, 0), (day, 2)])
    run = columns.han_ye(SITE, WIDE, replace(GRID, length=6), year)
    assert "punching" in " ".join(run.notes)


def test_a_borehole_must_cover_the_ground_under_the_base():
    stiff_top = [2000] + [200] * 6
    borehole = columns.Pressuremeter(
        range(1, 8), stiff_top, [0] * 7, [10 * p for p in stiff_top]
    )
    even = columns.Pressuremeter(range(1, 8), [200] * 7, [0] * 7, [2000] * 7)
    assert borehole.moduli(1, 1.1) == even.moduli(1, 1.1)
    with pytest.warns(UserWarning, match="tests end at 7 m"):
        borehole.bearing(20, 20, 1, 18)
    deep = columns.Pressuremeter([10, 11, 12], [200] * 3, [0] * 3, [2000] * 3)
    with pytest.warns(UserWarning, match="No test lies within a width"):
        deep.moduli(2, 1)


def test_rounding_of_the_pressure_does_not_call_for_columns():
    sand = cn.Layer("sand", 1, 19, drained=True)
    site = cn.Profile([sand, cn.Layer("clay", 10, 17, cn.LinearLaw(5e-4))], 1)
    load, grid = cn.Embankment(90, 12, 8), cn.columns.Grid(0.8, 2, length=8)
    for ground in (site, split(split(site, 1), 0)):
        found = cn.columns.design(
            ground, load, grid, 0.6, column_allowable=550, soil_allowable=90
        )
        assert found.grid is None
