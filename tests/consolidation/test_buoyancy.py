"""A fill that sinks below the water table, and the fill that reaches a level."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import consolnb as cn
from consolnb.units import day, year
from verification.ordinary import soft_site, split

MV, H = 2e-3, 8
CLAY = cn.Layer("clay", H, 15, cn.LinearLaw(MV), cv=2 / year)
ROAD = cn.Fill([(-14, 0), (-6, 4), (6, 4), (14, 0)], 18, 20)


def test_the_crust_and_then_each_lift_lose_their_own_weight():
    crust = cn.Layer("crust", 0.3, 20, drained=True, gamma_above=17)
    lifts = cn.Fill(0.2, 18, 20) + cn.Fill(0.1, 22) + cn.Fill(5, 16, 19)

    def load(sunk):
        lost = 0.3 * (17 - 10.19) + 0.2 * (18 - 10.19) + (sunk - 0.6) * (16 - 9.19)
        return 0.2 * 18 + 0.1 * 22 + 5 * 16 - lost

    expected = brentq(lambda sunk: MV * H * load(sunk) - sunk, 0.6, 5)
    site = cn.Profile([crust, CLAY], 0.3)
    run = cn.consolidate(site, lifts, 2000 * year)
    found = cn.settle(site, lifts).total, cn.settle(site, lifts, sublayers=1).total
    assert [*found, run.final, run.settlement] == approx([expected] * 4, rel=1e-4)
    assert cn.stress_change(site, lifts, 4) == approx(load(expected))
    assert run.effective_stress(4) - site.effective_stress(4) == approx(
        load(expected), rel=1e-4
    )
    assert run.excess_pressure(4) == approx(0, abs=0.01)


def test_only_the_ground_that_reaches_the_water_table_loses_weight():
    """The soil at the table settles less than the surface does."""
    site = cn.Profile([replace(CLAY, thickness=3), replace(CLAY, thickness=5)], 3)
    sunk = brentq(
        lambda r: MV * (5 * (54 - 9.81 * r) + r * (54 - 9.81 * r / 2)) - r, 0, 3
    )
    expected = MV * 54 * (3 - sunk) + sunk
    assert cn.settle(site, cn.Fill(3, 18, 20)).total == approx(expected, rel=2e-4)


def test_a_fill_in_standing_water_is_buoyant_from_the_start():
    site, fill = cn.Profile([CLAY], -1), cn.Fill(3, 18, 20)
    first = 54 - 7.81
    expected = MV * H * first / (1 + MV * H * 7.81)
    assert cn.settle(site, fill).total == approx(expected, rel=1e-6)
    assert cn.consolidate(site, fill, 0).excess_pressure(4) == approx(first, rel=1e-4)


def test_with_radial_flow_the_sinking_shortens_the_time_scale():
    site, drains = cn.Profile([CLAY], top_drained=False), cn.Drains(1.5, 0.06)
    times, feedback = np.array([5, 40, 200]) * day, 1 + MV * H * 7.81
    run = cn.consolidate(site, cn.Fill(4, 18, 20), times, drains=drains)
    expected = MV * H * 72 / feedback * drains.radial_degree(feedback * times, CLAY.cv)
    assert run.settlement == approx(expected, abs=2e-4 * run.final)


def by_strips(site, fill, x, edges):
    """The lost weight as strips, each from the settlement at its middle."""
    middles, lost = (edges[1:] + edges[:-1]) / 2, np.zeros(edges.size - 1)
    strips = [cn.Strip(1, w, x=m) for m, w in zip(middles, np.diff(edges), strict=True)]
    each = np.array([cn.settle(site, s, [*middles, *x]).total for s in strips])
    dry = cn.settle(site, replace(fill, gamma_sat=None), [*middles, *x]).total
    for _ in range(60):
        sunk = dry - lost @ each
        lost = 7.81 * np.minimum(sunk[: lost.size], fill.thickness(middles))
    return sunk[lost.size :]


def test_under_a_narrow_fill_the_lost_weight_spreads_with_depth():
    site, x = cn.Profile([replace(CLAY, thickness=20, law=cn.LinearLaw(1e-3))]), [0, 9]
    expected = by_strips(site, ROAD, x, np.linspace(-14, 14, 57))
    assert cn.settle(site, ROAD, x).total == approx(expected, rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_settle_is_the_limit_of_a_run_on_an_ordinary_site(seed):
    site, x = soft_site(seed, linear=seed < 2), [0, 8, 13]
    top = cn.Fill([(-6, 0), (-4, 1), (6, 1), (6, 0)], 19, 21)
    works = ROAD.during([(0, 0), (60 * day, 1)]) + top.during([(200 * day, 1)])
    run = cn.consolidate(site, works, 1e4 * year, x=x)
    final = cn.settle(site, works, x).total
    assert run.final == approx(final, rel=1e-3)
    assert run.settlement == approx(final, abs=2e-3 * final[0])
    assert cn.settle(split(site, 1), works, x).total == approx(final, rel=3e-4)
    assert np.all(
        final
        < cn.settle(
            site, replace(ROAD, gamma_sat=None) + replace(top, gamma_sat=None), x
        ).total
    )


def test_a_very_soft_drained_layer_converges():
    """Each metre of sinking takes off a load that would cause four."""
    clay = replace(CLAY, thickness=30, law=cn.LinearLaw(0.017), drained=True)
    site, fill, softness = cn.Profile([clay]), cn.Fill(2, 11, 11.5), 30 * 0.017
    expected = softness * 22 / (1 + softness * (11 - 1.69))
    assert cn.settle(site, fill).total == approx(expected, rel=1e-5)
    assert cn.consolidate(site, fill, day).settlement == approx(expected, rel=1e-3)


def test_a_drawdown_keeps_the_fill_out_of_the_water():
    site, fill = cn.Profile([CLAY]), cn.Fill(2, 18, 20)
    wet, dry = (
        cn.settle(site, f + cn.Drawdown(8)).total
        for f in (fill, replace(fill, gamma_sat=None))
    )
    assert wet == approx(dry)


def test_creep_sinks_the_fill_further():
    site = cn.Profile(
        [replace(CLAY, law=cn.LogLaw(2, 0.8, 0.08, pop=10, Calpha=0.03))], surcharge=10
    )
    result = cn.settle(site, cn.Fill(4, 18, 20), creep=(year, 100 * year))
    assert result.primary == approx(
        cn.settle(site, cn.Uniform(72 - 7.81 * result.total)).total, rel=1e-3
    )


def test_a_fill_that_keeps_its_weight_says_so():
    site = cn.Profile([CLAY], 0.2)
    for result in (
        cn.settle(site, cn.Fill(3, 18)),
        cn.consolidate(site, cn.Fill(3, 18), 50 * year),
    ):
        assert any("Give it gamma_sat" in note for note in result.notes)


@pytest.mark.parametrize(("seed", "by"), [(0, None), (1, None), (2, year)])
def test_a_designed_fill_ends_at_its_level_across_the_section(seed, by):
    site, drains = soft_site(seed, creep=bool(by)), cn.Drains(1.5, 0.06) if by else None
    wanted = cn.Fill([(-15, 0), (-11, 1), (-8, 1), (-4, 3), (5, 3), (11, 0)], 19, 21)
    design, x = (
        cn.design_fill(site, wanted, by, drains),
        np.array([-9.3, -4, 0, 2.2, 8.1]),
    )
    sunk = cn.settle(site, design.fill, x).total
    if by:
        sunk = cn.consolidate(site, design.fill, by, drains=drains, x=x).settlement
    assert design.fill.thickness(x) - sunk == approx(wanted.thickness(x), abs=3e-3)
    assert design.extra == approx(sunk[2], abs=1e-3)
    assert design.volume - wanted.volume == approx(
        np.trapezoid(design.settlement, design.x), rel=2e-3
    )


def test_a_level_that_cannot_be_reached_is_refused():
    site = cn.Profile([replace(CLAY, thickness=30)])
    with pytest.raises(ValueError, match="No thickness reaches"):
        cn.design_fill(site, cn.Fill(2, 20))
    with pytest.raises(ValueError, match="share of 1"):
        cn.design_fill(site, ROAD, 20 * day, history=[(0, 0), (30 * day, 1)])
    with pytest.warns(UserWarning, match="drains has no effect"):
        cn.design_fill(cn.Profile([CLAY]), cn.Fill(2, 20), drains=cn.Drains(2, 0.06))


@pytest.mark.slow
def test_a_widening_in_time_against_verticals_that_are_coupled():
    """With radial flow alone, every vertical consolidates at one rate."""
    site = cn.Profile(
        [replace(CLAY, thickness=12, law=cn.LinearLaw(1e-3))], top_drained=False
    )
    new, drains = (
        cn.Fill([(6, 0), (14, 4), (18, 4), (26, 0)], 18, 20),
        cn.Drains(1.5, 0.06),
    )
    edges, x = np.linspace(-14, 26, 41), [0.5, 9.5, 15.5, 22.5]
    at = (edges[1:] + edges[:-1]) / 2
    each = np.array([cn.settle(site, cn.Strip(1, 1, x=m), at).total for m in at])
    old, added = (
        cn.settle(site, replace(f, gamma_sat=None), at).total for f in (ROAD, new)
    )
    rate = -np.log1p(-drains.radial_degree(day, CLAY.cv)) / day

    def speed(_, sunk, dry, thickness):
        return rate * (dry - 7.81 * np.clip(sunk, 0, thickness) @ each - sunk)

    times, options = np.array([10, 60, 200]) * day, {"rtol": 1e-7, "atol": 1e-9}
    first = solve_ivp(
        speed, (0, year), 0 * at, args=(old, ROAD.thickness(at)), **options
    )
    both = old + added, ROAD.thickness(at) + new.thickness(at)
    second = solve_ivp(
        speed, (0, year), first.y[:, -1], t_eval=times, args=both, **options
    )
    run = cn.consolidate(
        site, ROAD + new.during([(year, 1)]), year + times, drains=drains, x=x
    )
    expected = second.y[np.searchsorted(at, x)].T
    assert run.settlement == approx(expected, abs=3e-3 * expected.max())


def test_a_result_beside_the_crest_says_so():
    site, fill = cn.Profile([CLAY]), replace(ROAD, x=14)
    for result in (cn.settle(site, fill), cn.consolidate(site, fill, year)):
        assert any("thickest at x = 8 m" in note for note in result.notes)
    assert not any("thickest" in note for note in cn.settle(site, fill, [0, 14]).notes)


def test_a_level_at_an_early_date_says_what_is_still_to_come():
    site = cn.Profile([CLAY])
    design = cn.design_fill(site, cn.Fill(2, 18), by=year)
    to_come = cn.settle(site, design.fill).total - design.extra
    assert any(f"{1000 * to_come:.0f} mm are still" in note for note in design.notes)
