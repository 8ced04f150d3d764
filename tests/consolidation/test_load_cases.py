"""The solvers take a list of loads, each with its own history."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb._numerics.history import History
from consolnb.consolidation.run import make_problem, solve_and_report
from consolnb.loads.change import LoadCase, Loading
from consolnb.units import day
from verification.ordinary import soft_site

TIMES, DEPTHS = np.array([20, 80, 110, 400, 4000]) * day, [3, 5, 7]
FIRST, SECOND = [(0, 0), (30 * day, 1)], [(90 * day, 0), (100 * day, 1)]
DRAINS = cn.Drains(1.8, 0.06, length=6)


def dated(site, *works):
    problem = make_problem(
        site, sum(load for load, _ in works), None, DRAINS, False, 0, 0
    )
    cases = [
        LoadCase(History.checked("history", h), Loading(site, q)) for q, h in works
    ]
    return replace(problem, cases=(*cases, problem.cases[-1]))


@pytest.mark.parametrize("seed", range(3))
def test_on_linear_ground_the_loads_add_up(seed):
    site = soft_site(seed, linear=True)
    site = replace(
        site, layers=[site.layers[0], *(replace(c, Eu=8000) for c in site.layers[1:])]
    )
    works = (cn.Embankment(40, 14, 8), FIRST), (cn.Strip(30, 6, x=4), SECOND)
    run = solve_and_report(dated(site, *works), TIMES)
    parts = [cn.consolidate(site, load, TIMES, h, DRAINS) for load, h in works]
    assert run.settlement == approx(sum(p.settlement for p in parts))
    assert run.final == approx(sum(p.final for p in parts))
    assert run.excess_pressure(DEPTHS) == approx(
        sum(p.excess_pressure(DEPTHS) for p in parts)
    )


@pytest.mark.parametrize("seed", range(3))
def test_two_lifts_of_one_shape_are_one_history(seed):
    site = soft_site(seed)
    problem = dated(site, (cn.Strip(60, 12), FIRST), (cn.Strip(20, 12), SECOND))
    history = [(0, 0), (30 * day, 0.75), (90 * day, 0.75), (100 * day, 1)]
    run, whole = (
        solve_and_report(problem, TIMES),
        cn.consolidate(site, cn.Strip(80, 12), TIMES, history, DRAINS),
    )
    assert run.settlement == approx(whole.settlement, rel=1e-4)
    assert run.excess_pressure(DEPTHS) == approx(
        whole.excess_pressure(DEPTHS), abs=0.05
    )
    with pytest.raises(ValueError, match="one history for all the loads"):
        _ = problem.history
