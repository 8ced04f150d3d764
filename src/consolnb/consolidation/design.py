"""The drain spacing, or the surcharge, that meets a date."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, check_kind, warn_each
from consolnb._display import ShownAsTable
from consolnb._numerics.grid import middles
from consolnb._numerics.history import History
from consolnb._numerics.roots import safe_root
from consolnb.consolidation import checks
from consolnb.consolidation.problem import Problem
from consolnb.consolidation.result import FOR_EVER, Consolidation
from consolnb.consolidation.run import make_problem, solve, solve_and_report
from consolnb.consolidation.time_result import DEGREE
from consolnb.drains import Drains
from consolnb.ground.profile import Profile
from consolnb.ground.time_scales import TimeScales
from consolnb.loads.base import DatedLoad, Load
from consolnb.loads.change import check_site
from consolnb.units import day, mm, year

DATE = Range("s", above=0, at_most=1e13, hint="A month is 30 * day.")
_NOISE = 1e-5  # m: a residual that is only tended to is not reached
_WIDEST = 30.0  # m
_DELAYED = 0.15  # of the load: the pressure that creep may add without a warning
_LONGEST_WAIT = 100 * year

Points: TypeAlias = tuple[tuple[float, float], ...]


class _Design(ShownAsTable):
    """The arguments of `consolidate` that every design hands back."""

    run: Consolidation

    @property
    def vacuum_history(self) -> Points | None:
        """For `consolidate`: when the vacuum is on. None if there is no vacuum."""
        problem = self.run._problem
        return problem.vacuum_history.points if problem.vacuum else None

    @property
    def large_strain(self) -> bool:
        """For `consolidate`, as it was given."""
        return self.run._problem.large_strain

    @property
    def x(self) -> float:
        """For `consolidate`: the plan position (m) for which the design holds."""
        return self.run._problem.x

    @property
    def y(self) -> float:
        """As `x`."""
        return self.run._problem.y


@dataclass(frozen=True, eq=False, repr=False)
class DrainDesign(_Design):
    """The widest `spacing` (m) that reaches a `degree` `by` a time (s).

    The degree is a share of `final`. `drains` are at that spacing, and `run` is their
    result. Where the degree is reached `without` drains, they are None and the spacing
    is infinite. With a vacuum, `without` is not worked out, and is zero.

    `drains`, `history`, `vacuum_history`, `large_strain`, `x` and `y` give `run` again
    in `consolidate`.
    """

    spacing: float
    drains: Drains | None
    degree: float
    by: float
    without: float
    run: Consolidation

    @property
    def history(self) -> Points | None:
        """For `consolidate`: the (time, share) pairs. None if all loads have dates."""
        problem = self.run._problem
        pairs = zip(problem.load.parts, problem.owners, strict=True)
        cases = (case for part, case in pairs if not isinstance(part, DatedLoad))
        return next((problem.cases[case].history.points for case in cases), None)

    @property
    def final(self) -> float:
        """The settlement (m) of which `degree` is a share.

        It is the final primary settlement under the load and any vacuum that stay on:
        no creep, no immediate settlement and no surcharge.
        """
        return self.run._ground.final(*self.run._last_shares)


@dataclass(frozen=True, eq=False, repr=False)
class PreloadDesign(_Design):
    """A `surcharge`, as a share of the load, and the time (s) of its `removal`.

    `residual` is the net settlement (m) from just after it, and `rebound` the greatest
    rise from just before. `history`, `drains`, `vacuum_history`, `large_strain`, `x`
    and `y` describe the works to `consolidate`, and `run` is their result.
    """

    surcharge: float
    removal: float
    residual: float
    rebound: float
    history: tuple[tuple[float, float], ...]
    run: Consolidation

    @property
    def drains(self) -> Drains | None:
        """For `consolidate`, as they were given."""
        return self.run._problem.drains


def design_drains(
    profile: Profile,
    load: Load,
    drains: Drains,
    degree: float,
    by: float,
    *,
    history: ArrayLike | None = None,
    closest: float = 0.8,
    large_strain: bool = False,
    x: float = 0,
    y: float = 0,
    vacuum_history: ArrayLike | None = None,
) -> DrainDesign:
    """The widest spacing of such `drains` that reaches a `degree` `by` a time (s).

    The degree is a share of the final primary settlement under the load and any vacuum
    that stay on, which is the design's `final`. Creep and immediate settlement do not
    count, so `Calpha` and `Eu` never widen the spacing. It warns if creep leaves much
    more pressure in the water. With a surcharge, a degree below 1 also means that no
    more than the rest of `final` is still to come.

    The drains' own spacing is ignored. A target that `closest` (m) would not meet
    raises a ValueError with the best that can be had. The other arguments are
    `consolidate`'s.

    Parameters
    ----------
    vacuum_history
        To design for the load's own final settlement, stop the pumps at the date:
        `[(0, 1), (by, 1), (by, 0)]`. None keeps them on for ever, with a warning. That
        gives the closer spacing, since the vacuum's settlement must be reached too.
    """
    check_kind("drains", drains, "a Drains, with any spacing", Drains)
    fraction = replace(DEGREE, above=0, at_least=None)
    degree, by = fraction.number("degree", degree), DATE.number("by", by)
    filled = drains.spacing * drains.smear_ratio / drains.spacing_ratio
    closest = Range("m", above=0, below=_WIDEST).number("closest", closest)
    closest = max(closest, 1.001 * filled, 2.5 * drains.diameter)
    problem = make_problem(
        profile, load, history, drains, large_strain, x, y, vacuum_history
    )
    checks.refuse_overload(problem)
    scales = TimeScales.of_site(profile)
    warned = scales.check(
        by=by, vacuum_history=problem.vacuum_history, start=drains.start
    )
    for case in problem.cases[:-1]:
        warned += scales.check(history=case.history)
    if drains.start >= by:
        raise ValueError(
            f"The drains start on day {drains.start / day:.4g}, so they cannot help by "
            f"day {by / day:.4g}."
        )
    primary = problem.primary()

    def with_spacing(works: Problem, spacing: float) -> Problem:
        grid = replace(drains, spacing=spacing) if math.isfinite(spacing) else None
        return replace(works, drains=grid)

    @cache
    def consolidated(spacing: float) -> float:
        run = solve(with_spacing(primary, spacing), by)
        found = float(run._degree(by))
        if primary.unloads and degree < 1:
            # Soil that a surcharge took past its final stress does not make up for
            # soil that has yet to reach it.
            end = run._degree(primary.breaks[-1] + FOR_EVER)
            found -= max(end - 1, 0)
        return found

    @cache
    def reached(spacing: float) -> float:
        """Creep can also lessen the settlement, if only in the first days."""
        if profile == primary.profile:
            return consolidated(spacing)
        measured = solve(with_spacing(problem, spacing), by)._degree(by)
        return min(consolidated(spacing), float(measured))

    def widest(measure: Callable[[float], float], limit: float) -> float:
        if measure(limit) >= degree:
            return limit
        if measure(closest) < degree:
            short = problem.tip < profile.boundaries[-1]
            raise ValueError(
                f"A degree of {degree:g} by day {by / day:.4g} cannot be reached: at "
                f"{closest:.3g} m, the closest spacing, it is {measure(closest):.6g}. "
                "Allow more time, or add a "
                f"surcharge{', or lengthen the drains' if short else ''}."
            )
        return safe_root(lambda s: degree - measure(s), closest, limit)

    has_outlet = problem.held(np.array(profile.boundaries)).any()
    without = reached(math.inf) if has_outlet and not drains.vacuum else 0.0
    spacing = math.inf
    if without < degree:
        spacing = widest(reached, widest(consolidated, _WIDEST))
    chosen = with_spacing(problem, spacing)
    doubts = warn_each(_target_doubts(chosen, by))
    run = solve_and_report(
        chosen, np.linspace(0, 2, 41) * by, warned=(*warned, *doubts)
    )
    return DrainDesign(spacing, chosen.drains, degree, by, without, run)


def _target_doubts(problem: Problem, by: float) -> Iterator[str]:
    """Where the degree may be a share of something else than the user thinks."""
    run = solve(problem, by)
    shares, vacuum_share = run._last_shares[:-1], run._last_shares[-1]
    own, whole = (run._ground.final(*shares, v) for v in (0, vacuum_share))
    if problem.vacuum and not problem.vacuum_history.given and own:
        yield (
            f"The degree is a share of {whole / mm:.0f} mm, the final settlement with "
            f"the vacuum on for ever. The load alone gives {own / mm:.0f} mm. To "
            "design for that, stop the pumps: vacuum_history=[(0, 1), (by, 1), "
            "(by, 0)]. To keep them on, give [(0, 1)]."
        )
    if np.any(problem.shares(by)[:-1] > shares * (1 + 1e-9)):
        yield (
            f"The surcharge is still on at day {by / day:.4g}, and the degree is a "
            f"share of {whole / mm:.0f} mm, the final settlement without it. Under "
            "the load that it then carries, the ground is less consolidated. To design "
            "for that load, end the history with the surcharge on."
        )
    if problem.vacuum and problem.vacuum_history.at(by) > vacuum_share * (1 + 1e-9):
        yield (
            f"The pumps stop after day {by / day:.4g}, so the settlement that they "
            "have yet to cause counts as still to come. That can need much closer "
            f"drains than a share of {whole / mm:.0f} mm would. Stop them at that date."
        )
    z = _slow_depths(problem)
    if problem.creeps and (loaded := shares @ problem.stresses(z)[:-1]).any():
        with_creep, without = (
            each.excess_pressure(z).mean() / loaded.mean()
            for each in (run, solve(problem.primary(), by))
        )
        if with_creep - without > _DELAYED:
            yield (
                f"Creep delays the dissipation: at day {by / day:.4g} the mean excess "
                f"pressure is {with_creep:.0%} of the load, against {without:.0%} "
                "without creep. The degree does not count this. If the strength or "
                "the later settlement matters, use closer drains, or design_preload."
            )


def _slow_depths(problem: Problem) -> Array:
    """Evenly spaced, where the ground can hold a pressure."""
    z = middles(np.linspace(problem.surface, problem.profile.boundaries[-1], 201))
    return np.asarray(z[~problem.held(z)])


def design_preload(
    profile: Profile,
    load: Load,
    residual: float,
    *,
    by: float | None = None,
    surcharge: float | None = None,
    drains: Drains | None = None,
    build: float = 0,
    life: float | None = None,
    most: float = 1,
    large_strain: bool = False,
    x: float = 0,
    y: float = 0,
) -> PreloadDesign:
    """The surcharge and removal that leave a `residual` settlement (m) under the load.

    Give `by` (s) for the least surcharge that can come off then, or `surcharge` for
    its earliest removal. It has the shape of the load and is a share of it. Both rise
    together over `build` (s), and it comes off at once, with any vacuum. The ground's
    stability is not checked. A target out of reach raises a ValueError.

    Parameters
    ----------
    life
        Time (s) after removal over which the residual counts. Without it, until
        consolidation is over; creep never is, and needs it. The residual includes all
        the creep in that time, whether or not the load is its cause.
    most
        The greatest surcharge to try.
    """
    in_metres = Range("m", at_least=0, usual=(0, 2), hint="Give it in m: 50 * mm.")
    residual = in_metres.number("residual", residual)
    build = Range("s", at_least=0, below=_LONGEST_WAIT).number("build", build)
    share = Range(at_least=0, at_most=9, hint="It is a share of the load, not kPa.")
    if (by is None) == (surcharge is None):
        raise ValueError("design_preload needs either by= or surcharge=, and not both.")
    check_site(profile, load)
    if dated := [part.load for part in load.parts if isinstance(part, DatedLoad)]:
        raise ValueError(
            f"design_preload sets the dates itself, but a {type(dated[0]).__name__} "
            "has its own from during(). Leave them out and give build=, or use "
            "consolidate."
        )
    problem = make_problem(profile, load, [(0, 1), (0, 0)], drains, large_strain, x, y)
    if life is None and problem.creeps:
        raise ValueError(
            "Creep never ends, so give a design life, as in life=50 * year."
        )
    span = FOR_EVER if life is None else DATE.number("life", life)
    if by is not None:
        by = replace(DATE, above=None, at_least=max(build, 1)).number("by", by)
    warned = problem.time_scales.check(by=by, build=build, start=problem.drains_start)
    # Creep is slow however fast the ground drains.
    lasting = (
        TimeScales(problem.time_scales.size, math.inf)
        if problem.creeps
        else problem.time_scales
    )
    warned += lasting.check(life=span)

    def works(extra: float, removal: float) -> tuple[tuple[float, float], ...]:
        return (0, 0), (build, 1 + extra), (removal, 1 + extra), (removal, 1)

    def with_works(extra: float, removal: float) -> Problem:
        return problem.during(
            History.checked("history", works(extra, removal)),
            History.checked(
                "vacuum",
                [(min(problem.drains_start, removal), 1), (removal, 1), (removal, 0)],
            ),
        )

    @cache
    def left(extra: float, removal: float) -> float:
        run = solve(with_works(extra, removal), [removal, removal + span])
        return float(np.diff(run.settlement)[0])

    if by is not None:
        most = share.number("most", most)
        checks.refuse_overload(with_works(most, by))
        if left(most, by) > residual:
            raise ValueError(
                f"A residual of {residual / mm:g} mm by day {by / day:.4g} cannot be "
                f"reached: a surcharge of {most:g} times the load still leaves "
                f"{left(most, by) / mm:.0f} mm. Allow more time, or use closer or "
                "longer drains."
            )
        extra, removal = 0.0, by
        if left(0.0, by) > residual:
            extra = safe_root(lambda s: left(s - 1, by) - residual, 1, 1 + most) - 1
    else:
        extra, removal = share.number("surcharge", surcharge), max(build, 1.0)
        checks.refuse_overload(with_works(extra, removal))
        if (slowest := left(extra, _LONGEST_WAIT)) > residual - _NOISE:
            raise ValueError(
                f"A residual of {residual / mm:g} mm cannot be reached with a "
                f"surcharge of {extra:g}: after a century, {slowest / mm:z.1f} mm are "
                "still to come. Use more surcharge, or drains."
            )
        if left(extra, removal) > residual:
            removal = safe_root(
                lambda t: left(extra, t) - residual, removal, _LONGEST_WAIT
            )
    chosen = with_works(extra, removal)
    run = solve_and_report(chosen, np.linspace(0, 2, 41) * removal, warned=warned)
    before = run._settled(np.nextafter(removal, 0))
    after = run._settled(removal + np.append(0, np.geomspace(1e-10 * span, span, 200)))
    return PreloadDesign(
        extra,
        removal,
        float(after[-1] - after[0]),
        max(float(before - after.min()), 0),
        works(extra, removal),
        run,
    )
