"""Whole meshes. The collapse loads and the sources' studies are among the proofs."""

from dataclasses import replace

import meshio
import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb import explore, fem, figures
from consolnb.fem.analyses import heave
from consolnb.fem.engine import plastic_solver
from consolnb.units import day, year

FIRM = cn.Layer(
    "firm", 6, 19, cn.LinearLaw(1e-4), cv=2 / year, strength=cn.Strength(30, 0)
)
SOFT = cn.Layer(
    "soft",
    8,
    16,
    cn.LogLaw(1.8, 0.7, 0.07, pop=20),
    k=1e-9,
    strength=cn.Strength(3, 24),
)
FILL = cn.Layer("fill", 2, 20, cn.LinearLaw(5e-5), strength=cn.Strength(5, 32))
SAND = cn.Layer(
    "sand", 5, 20, cn.LinearLaw(2e-5), k=1e-4, strength=cn.Strength(0, 30, 30)
)
STRIP, COARSE = cn.Strip(100, 2), {"fineness": 0.6}


@pytest.mark.filterwarnings("ignore:.*void ratio below zero")
@pytest.mark.parametrize("past", [{}, {"ocr": 2}, {"sigma_p": 150}])
@pytest.mark.parametrize("drains", [None, cn.Drains(1.5, 0.06)])
@pytest.mark.slow
def test_confined_soft_soil_consolidates_as_in_one_dimension(past, drains):
    site = cn.Profile(
        [replace(SOFT, law=cn.LogLaw(1.8, 0.7, 0.07, **past))], surcharge=5
    )
    case = site, cn.Uniform(60), np.array([0.1, 1, 10, 100]) * year, None, drains
    run, simple = fem.consolidate(*case), cn.consolidate(*case)
    # Beside a drain the clay settles first, and is sheared a little for good.
    allowed = 0.01 if drains else 0.005
    assert run.final == approx(cn.settle(site, cn.Uniform(60)).total, rel=allowed)
    assert run.settlement == approx(simple.settlement, abs=0.03 * run.final)
    assert "Soft Soil: soft." in run.notes


def test_a_surcharge_comes_off_along_the_swelling_line():
    history = [(0, 1.5), (300 * year, 1.5), (300 * year, 1)]
    case = (
        cn.Profile([SOFT], surcharge=5),
        cn.Uniform(60),
        [299 * year, 400 * year],
        history,
    )
    run, simple = fem.consolidate(*case), cn.consolidate(*case)
    assert np.diff(run.settlement) == approx(np.diff(simple.settlement), rel=0.01)
    assert run.final == approx(simple.final, rel=0.005)


@pytest.mark.parametrize("load", [STRIP, cn.Circle(100, 1), cn.Strip(100, 2, x=1)])
@pytest.mark.slow
def test_strong_soil_gives_the_elastic_run_and_its_water_balances(load):
    site = cn.Profile([replace(FIRM, strength=cn.Strength(4000, 0))])
    times = np.array([0, 30, 300]) * day
    run, elastic = (
        fem.consolidate(site, load, times, plastic=p) for p in (True, False)
    )
    assert run.settlement == approx(elastic.settlement, abs=0.015 * run.final)
    assert run.time_to(0.9) == approx(elastic.time_to(0.9), rel=0.05)
    ours, theirs = run.at(times[2]), elastic.at(times[2])
    assert ours.stress(0.3, 2) == approx(theirs.stress(0.3, 2), abs=1)
    space = ours._model.space
    lost = -(space.at_gauss.strain @ ours._displacements).reshape(4, -1)[:3].sum(axis=0)
    assert ours.water_expelled == approx(lost @ space.volume, rel=1e-4)


def test_a_vacuum_and_a_drawdown_load_plastic_ground_too():
    site = cn.Profile([SOFT], surcharge=5)
    for load, drains in (
        (cn.Uniform(10), cn.Drains(1.5, 0.06, vacuum=50)),
        (cn.Drawdown(2), None),
    ):
        ours = fem.consolidate(site, load, year, drains=drains).final
        assert ours == approx(
            cn.consolidate(site, load, year, drains=drains).final, rel=0.03
        )


@pytest.mark.parametrize(
    ("soil", "q"),
    [(FIRM, 90), (SOFT, 25), (replace(SAND, strength=cn.Strength(10, 30, 5)), 150)],
)
def test_newton_converges_quadratically(soil, q, monkeypatch):
    monkeypatch.setattr(plastic_solver, "_TOLERANCE", 1e-12)
    test = fem.load_test(cn.Profile([soil], surcharge=20), cn.Strip(q, 2), 1, **COARSE)
    sizes = np.array(test.residuals[-1])
    assert sizes[-1] < 1e-12 and sizes[0] > 1e-4
    # From 1e-5, halving would take 23 iterations, and squaring takes two.
    assert np.sum((sizes < 1e-5) & (sizes > 1e-12)) <= 2


def test_collapse_is_an_error_that_gives_the_share():
    site, load = cn.Profile([FIRM]), cn.Strip(300, 2)
    exact = (2 + np.pi) * 30 / 300
    for call in (
        lambda: fem.load_test(site, load, **COARSE),
        lambda: fem.consolidate(site, load, year, **COARSE),
        lambda: fem.consolidate(site, load, year, [(0, 0), (day, 1)], **COARSE),
    ):
        with pytest.raises(
            fem.Collapse, match=r"collapsed at 5\d\.?\d? % of the load"
        ) as caught:
            call()
        assert caught.value.share == approx(exact, rel=0.03)


def test_a_collapse_after_the_last_time_is_told_whenever_it_matters():
    history = [(0, 0), (100 * day, 1)]
    run = fem.consolidate(
        cn.Profile([FIRM]), cn.Strip(300, 2), 10 * day, history, **COARSE
    )
    assert "The ground collapsed" in repr(run)
    with pytest.raises(fem.Collapse):
        _ = run.final


def test_waiting_between_lifts_lets_clay_carry_what_it_cannot_at_once():
    site, load = cn.Profile([SOFT], surcharge=10), cn.Strip(90, 4)
    with pytest.raises(fem.Collapse):
        fem.consolidate(site, load, 0, fineness=0.5)
    slowly = fem.consolidate(
        site, load, 200 * year, [(0, 0), (200 * year, 1)], fineness=0.5
    )
    assert slowly.settlement > cn.settle(site, load).total


def test_fill_weighs_what_its_load_does_and_comes_in_lifts(tmp_path):
    site, load = (
        cn.Profile([replace(FIRM, strength=None, drained=True)]),
        cn.Embankment(50, 60, 4),
    )
    history = [(0, 0.4), (day, 0.4), (day, 0.8), (2 * day, 0.8), (3 * day, 1)]
    run = fem.consolidate(site, load, np.array([0, 1, 3]) * day, history, fill=FILL)
    assert run.settlement == approx(6e-4 * np.array([20, 40, 50]), rel=0.005)
    first, last = run.at(0), run.at(3 * day)
    assert first.stress(0, [-1.5, -0.25]).zz == approx([0, 15], abs=0.1)
    assert last.stress(0, [-1.5, -0.25]).zz == approx([20, 45], abs=0.2)
    saved = meshio.read(cn.write_vtk(last, tmp_path / "fill.vtu"))
    assert "quad8" in saved.cells_dict and saved.points[:, 1].max() == approx(2)


def test_a_load_test_unloads_elastically_and_can_be_shown():
    site = cn.Profile([FIRM])
    test = fem.load_test(site, STRIP, [0.1, 1.3, 1.2], rigid=True, **COARSE)
    first, peak, back = test.settlement
    assert peak - back == approx(first, rel=0.01) and peak > 1.3 * 13 * first
    assert test.at(1).displacement(0.9, 0).z == approx(peak) and "Drained" in repr(test)
    assert "How the soil moves" in figures.plot(test.at(1), "mechanism", "yield").html()
    assert figures.plot(test).axes and "kPa" in explore.yielding(test).html()


@pytest.mark.slow
def test_a_critical_head_scales_with_the_wall_and_the_weight():
    def head(scale, gamma):
        site = cn.Profile([replace(SAND, thickness=5 * scale, gamma=gamma)], gamma_w=10)
        return fem.critical_head(site, scale, fineness=0.6)

    small, large = head(1, 20), head(4, 18)
    assert large.critical == approx(4 * 0.8 * small.critical, rel=0.01)
    assert (
        not small.lean.any() and "fails at" in repr(small) and figures.plot(small).axes
    )


@pytest.mark.slow
def test_a_critical_head_does_not_depend_on_the_length_of_the_steps(monkeypatch):
    sand = replace(SAND, law=cn.LinearLaw(2e-5, 2 / 7), strength=cn.Strength(0, 30, 15))
    site = cn.Profile([sand], gamma_w=10)

    def head():
        return fem.critical_head(
            site, 1, 20, fixed=False, K0=0.5, fineness=0.8
        ).critical

    usual, limits = head(), plastic_solver.EXHAUSTIVE._replace(precision=0.001)
    monkeypatch.setattr(heave, "EXHAUSTIVE", limits)
    assert usual == approx(head(), rel=0.005)


def test_what_soft_soil_leaves_out_is_told():
    law, strength = replace(SOFT.law, Calpha=0.02), cn.Strength(3, 24, 5)
    site = cn.Profile([replace(SOFT, law=law, strength=strength)], surcharge=5)
    with pytest.warns(UserWarning, match="creep|psi") as caught:
        fem.load_test(site, cn.Uniform(10))
    assert len(caught) == 2


SOFTER = replace(SOFT, k=None, cv=1 / year)


@pytest.mark.parametrize(
    ("layers", "load", "words"),
    [
        ([replace(FIRM, thickness=1, strength=None), FIRM], STRIP, "like a membrane"),
        ([FIRM], replace(STRIP, depth=1), "bonded to it"),
        ([replace(SAND, drained=True)], cn.Strip(1, 2), "edge of a flexible load"),
        ([replace(SOFT, strength=cn.Strength(20, 0))], cn.Uniform(5), "cap can govern"),
        ([replace(FIRM, strength=cn.Strength(5, 25, 5))], cn.Uniform(5), "dilates"),
        ([SOFTER], cn.Uniform(5), "may be 10 % out"),
    ],
)
def test_a_model_that_misleads_is_warned_of(layers, load, words):
    with pytest.warns(UserWarning, match=words):
        run = fem.consolidate(cn.Profile(layers), load, 0, **COARSE)
    assert words in " ".join(run.notes)


@pytest.mark.slow
def test_a_collapse_that_moves_far_is_still_a_collapse():
    sand = cn.Profile([replace(SAND, thickness=10, gamma=18)], water_depth=10)
    exact = 18 * 7.65  # γ B Nγ / 2, with Martin's Nγ for a smooth strip
    with pytest.warns(UserWarning, match="half as fine .* depends on it"):
        test = fem.failure(sand, STRIP, rigid=True, **COARSE)
    assert test.capacity == approx(exact, rel=0.1)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:With no cohesion")
def test_the_check_of_the_mesh_stops_once_the_mesh_plainly_matters():
    with pytest.warns(UserWarning, match="gives at least .* depends on it"):
        test = fem.failure(cn.Profile([SAND]), STRIP, **COARSE)
    coarse = float(test.notes[-1].split("at least ")[1].split()[0])
    assert coarse > 1.25 * test.capacity


def test_steps_that_stall_give_a_limit_only_near_a_collapse(monkeypatch):
    site, exact = cn.Profile([FIRM]), (2 + np.pi) * 30
    step = plastic_solver.PlasticSolver.step

    def stall_above(share):
        def stalling(self, last, start, guess, shares, duration):
            if 120 * shares[0] < share * exact:  # the estimate is 4 c
                return step(self, last, start, guess, shares, duration)
            self._ran_away = False
            return None

        monkeypatch.setattr(plastic_solver.PlasticSolver, "step", stalling)
        return fem.failure(site, STRIP, **COARSE)

    with pytest.raises(ValueError, match="do not converge"):
        stall_above(0.5)
    with pytest.warns(UserWarning, match="true limit may be somewhat higher"):
        assert 0.98 * exact < stall_above(0.99).capacity < 0.99 * exact


BANK = cn.Embankment(50, 10, 4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: fem.load_test(s, STRIP, K0=0.1), "fails under its own weight"),
        (lambda s: fem.failure(s, replace(STRIP, depth=1)), "bonded to it"),
        (lambda s: fem.consolidate(s, STRIP, 0, K0=1, plastic=False), "K0 is only for"),
        (lambda s: fem.load_test(s, STRIP, rough=True), "needs rigid"),
        (lambda s: fem.load_test(s, STRIP, [[1]]), "list of numbers"),
        (
            lambda s: fem.load_test(s, STRIP, column=cn.columns.Grid(1, 2)),
            "needs a Circle",
        ),
        (lambda s: fem.load_test(s, cn.Uniform(1), 1).at(5), "from 0 to 0"),
        (
            lambda s: fem.failure(cn.Profile([replace(FIRM, strength=None)]), STRIP),
            "nothing can fail",
        ),
        (lambda s: fem.failure(s, STRIP, half_width=1, **COARSE), "Nothing collapses"),
        (lambda s: fem.consolidate(s, STRIP, 0, fill=FILL), "one Embankment"),
        (
            lambda s: fem.consolidate(s, replace(BANK, q=30), 0, fill=FILL),
            "weighs 40 kPa",
        ),
        (
            lambda s: fem.consolidate(s, BANK, 0, [(0, 1), (9, 0.5)], fill=FILL),
            "takes fill away",
        ),
        (
            lambda s: fem.critical_head(cn.Profile([SOFT]), 1),
            "needs a LinearLaw, a strength and k",
        ),
        (
            lambda s: fem.critical_head(cn.Profile([SAND]), 5),
            "above the profile's base",
        ),
        (lambda s: fem.critical_head(cn.Profile([SAND]), 1, 35), "cannot exceed phi"),
        (
            lambda s: fem.critical_head(cn.Profile([SAND], water_depth=1), 2),
            "under water",
        ),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(ValueError, match=words):
        call(cn.Profile([replace(FIRM, strength=cn.Strength(5, 20))]))
