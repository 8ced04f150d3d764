"""Settlement against time, for any layered site."""

from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import COORDINATE, Array, check_flag, check_kind, plain, warn_each
from consolnb._numerics.history import History, checked_times
from consolnb.consolidation import checks
from consolnb.consolidation.linear import LinearGround
from consolnb.consolidation.nonlinear import NonlinearGround
from consolnb.consolidation.problem import Problem
from consolnb.consolidation.result import Consolidation
from consolnb.drains import Drains
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load
from consolnb.loads.change import LoadCase, Loading
from consolnb.settlement.quadrature import integrate


def consolidate(
    profile: Profile,
    load: Load,
    times: ArrayLike,
    history: ArrayLike | None = None,
    drains: Drains | None = None,
    large_strain: bool = False,
    *,
    x: float = 0,
    y: float = 0,
    vacuum_history: ArrayLike | None = None,
) -> Consolidation:
    """Settlement and excess pore pressure at `times` (s), under the point x, y (m).

    The site, the load and the stresses are those of `settle`, which gives the limit
    without creep. Water flows vertically, and to any `drains`. Every layer is taken
    as saturated, and needs `cv`, `k` or `drained=True`. Linear ground is solved to
    1e-9. In nonlinear ground, settlement is right to about 1e-3 of its final value,
    and pressure to 0.5 % of the load, or 2 % just where the soil is passing σ′p.

    In a `LogLaw`, `cv` holds whichever way the stress first moves: k is set by the
    stress, and jumps at σ′p as mv does. So rebound from beyond σ′p is faster than cv
    until the stress is back there. `k` is constant, or falls with `Ck`, and is the
    better choice where rebound matters. `Calpha` adds creep by isotaches from time
    zero, with σ′p that of a test with one-day steps. A clay with an OCR below about
    1.5 then settles under no load at all: see `settlement_without_load`. And creep
    acts during consolidation too (hypothesis B), whereas `settle(creep=)` adds it only
    afterwards (hypothesis A). Under a small load this can give several times as much.

    Parameters
    ----------
    history
        (time, share of the load) pairs: nothing before the first, linear between, and
        held after the last. Give a time twice for a jump; at that instant the jump has
        happened. None applies the whole load at time zero.
    large_strain
        Let the layers thin as they compress. A `LinearLaw` is then the soil of Xie
        and Leo (2004): `mv` is on the present thickness, and k falls as its square.
    vacuum_history
        The same as `history`, for the drains' vacuum. None holds it from time zero.

    Examples
    --------
    >>> import consolnb as cn
    >>> clay = cn.Layer("clay", 4, 18, cn.LinearLaw(5e-4), cv=2 / cn.units.year)
    >>> run = cn.consolidate(cn.Profile([clay]), cn.Uniform(50), cn.units.year)
    >>> round(run.degree, 2), round(run.time_to(0.9) / cn.units.year, 1)
    (0.4, 6.8)
    """
    problem = make_problem(
        profile, load, history, drains, large_strain, x, y, vacuum_history
    )
    return solve_and_report(problem, times)


def solve_and_report(
    problem: Problem,
    times: ArrayLike,
    notes: tuple[str, ...] = (),
    *,
    warned: tuple[str, ...] | None = None,
) -> Consolidation:
    """A run for the user: solved now, with its notes and warnings.

    A caller that has checked its own times gives what it has `warned` of.
    """
    checks.refuse_overload(problem)
    if warned is None:
        warned = warn_each(checks.slips(problem, times))
    result = solve(problem, times)
    _ = result.settlement
    doubts = [*checks.doubts(problem), *result._ground.doubts()]
    doubts += result._creep_doubts(float(np.max(result.times)))
    warn_each(doubts)
    # In place, since a copy would forget the settlement.
    vars(result)["notes"] = (
        *notes,
        *checks.assumptions(problem),
        *result.notes,
        *warned,
        *doubts,
    )
    return result


def make_problem(
    profile: Profile,
    load: Load,
    history: ArrayLike | None,
    drains: Drains | None,
    large_strain: bool,
    x: float,
    y: float,
    vacuum_history: ArrayLike | None = None,
) -> Problem:
    check_kind("drains", drains, "a Drains or None", Drains, type(None))
    check_flag("large_strain", large_strain)
    if vacuum_history is not None and not (drains and drains.vacuum):
        raise ValueError("vacuum_history is given, but no drains have a vacuum.")
    loading, vacuum = Loading(profile, load), drains.vacuum if drains else 0.0
    cases = (
        LoadCase(History.checked("history", history), loading),
        LoadCase(History.checked("vacuum_history", vacuum_history), suction=vacuum),
    )
    point = COORDINATE.number("x", x), COORDINATE.number("y", y)
    problem = Problem(loading, *point, cases, drains, large_strain)
    checks.refuse_impossible(problem)
    return problem


def solve(problem: Problem, times: ArrayLike) -> Consolidation:
    when = checked_times(times)
    ground = LinearGround(problem) if problem.is_linear else NonlinearGround(problem)
    immediate = np.zeros(len(problem.cases))
    for (index, case), column in product(enumerate(problem.cases), problem.columns):
        if case.loading and column.layer.Eu:
            strain = replace(column, loading=case.loading).immediate
            immediate[index] += integrate(
                strain, column.edges[:, None], column.layer.name
            )[0]
    last, notes = last_shares(problem)
    return Consolidation(plain(when), notes, problem, ground, immediate, last)


def last_shares(problem: Problem) -> tuple[Array, tuple[str, ...]]:
    """The share of each case that the degree refers to, and any note on them."""
    last = problem.shares(problem.breaks[-1])
    middles = np.array([(piece.top + piece.bottom) / 2 for piece in problem.pieces])
    if problem.vacuum * last[-1] or (last @ problem.stresses(middles)).any():
        return last, ()
    return problem.peaks, ("No load stays, so the degree is for the greatest load.",)
