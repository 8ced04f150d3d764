"""`consolidate` in two dimensions, and the cell round one drain."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import skfem
from numpy.typing import ArrayLike

from consolnb._checks import (
    FINENESS,
    Array,
    check_kind,
    count,
    plain,
    warn,
    warn_each,
)
from consolnb._numerics.history import checked_times, soonest
from consolnb.consolidation import checks
from consolnb.consolidation.problem import Problem
from consolnb.consolidation.result import Consolidation
from consolnb.consolidation.run import last_shares, make_problem
from consolnb.drains import Drains
from consolnb.fem.analyses import plastic_checks, small_strain
from consolnb.fem.analyses.fill import checked_fill
from consolnb.fem.analyses.general import STEP
from consolnb.fem.analyses.plastic_site import COARSER, PlasticSite
from consolnb.fem.analyses.section import Section, section
from consolnb.fem.analyses.site_model import SiteModel
from consolnb.fem.engine.linear_integrator import LinearIntegrator
from consolnb.fem.engine.plastic_integrator import PlasticIntegrator
from consolnb.fem.engine.snapshot import Integrator, Snapshot, Solution
from consolnb.fem.materials.strata import Strata
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, placed_parts
from consolnb.loads.fill import Fill
from consolnb.loads.shapes import Uniform


@dataclass(frozen=True, eq=False, repr=False)
class Coupled(Consolidation):
    """A finite-element run: what `consolidate` returns, and whole fields.

    It has no `primary_degree`, and no creep.
    """

    _solution: Solution
    _earliest: float

    @property
    def unknowns(self) -> int:
        return self._solution.unknowns

    def at(self, time: float) -> Snapshot:
        """Displacement, pressure and stress everywhere, at any time (s)."""
        fields = self._solution.at(time)
        self._problem.time_scales.check_other(self.times, time=time)
        if _soonest(self._problem, time) < self._earliest:
            warn(_too_soon(self._earliest))
        return fields


class _Vertical:
    """The values that a one-dimensional result needs: weighted means over some x."""

    def __init__(
        self, integrator: Integrator, x: Array, weights: Array, datum: float
    ) -> None:
        self._integrator, self._x = integrator, x
        self._weights = weights / weights.sum()
        surface = integrator.model.space.probe(x, 0 * x + datum)[0].displacement
        self._sinking = self._weights @ surface[x.size :]

    def doubts(self) -> list[str]:
        return []

    def final(self, *shares: float) -> float:
        used = np.array(shares[: len(self._integrator.model.load_cases)])
        return float(self._sinking @ self._integrator.steady(used))

    def settlement(self, times: Array) -> Array:
        self._integrator.solve_to(float(times.max()))
        moved = map(self._integrator.displacements, times)
        return np.array([self._sinking @ displacements for displacements in moved])

    def pressure(self, times: Array, z: Array) -> Array:
        x, depths = np.meshgrid(self._x, z)
        at = self._integrator.snapshot
        probe = at(0)._probe(x, depths)
        return np.array([at(t)._pressure(*probe) @ self._weights for t in times])

    def stress_gain(self, times: Array, z: Array) -> Array:
        x, depths = np.meshgrid(self._x, z)
        fields = map(self._integrator.snapshot, times)
        return np.array([at.stress(x, depths).zz @ self._weights for at in fields])

    def settlement_below(self, times: Array, z: Array) -> Array:
        x, depths = np.meshgrid(self._x, z)
        fields = map(self._integrator.snapshot, times)
        return np.array([at.displacement(x, depths).z @ self._weights for at in fields])


def consolidate(
    profile: Profile,
    load: Load,
    times: ArrayLike,
    history: ArrayLike | None = None,
    drains: Drains | None = None,
    large_strain: bool = False,
    half_width: float | None = None,
    *,
    rigid: bool = False,
    vacuum_history: ArrayLike | None = None,
    fineness: float = 1,
    elements: tuple[int, int] | None = None,
    step: float | None = None,
    fill: Layer | None = None,
    K0: float | None = None,
    plastic: bool = True,
) -> Coupled:
    """`consolidate` in plane strain, or round the axis of a `Circle`.

    Settlement and `excess_pressure` are on x = 0, and `.at(time)` has the rest. They
    include the undrained part, which follows from each law's `nu`, not from `Eu`. The
    base is fixed, and the sides slide and are sealed. The mesh and steps are chosen
    for 1 % of the final settlement and of the load, away from a load's edge and from
    the first of the `times` onwards.

    A layer with a `strength` is plastic: Mohr–Coulomb on a `LinearLaw`, and Soft Soil
    on a `LogLaw`. The mesh and steps are then chosen for 3 %, permeability is constant,
    and a load that cannot be carried raises `fem.Collapse`. Any other `LogLaw` is made
    linear, with a warning.

    `drains` stand under the load, as walls with a matched permeability; x = 0 lies
    between two, and the pressure there only indicates the mean between real drains.
    All loads must have the same dates, and a `Fill` no `gamma_sat`.
    `large_strain` must be False, and a strain of over 30 % is warned of.

    Parameters
    ----------
    half_width
        From x = 0 to the side of the mesh, m. By default, five depths past the load.
    rigid
        One `Strip` or `Circle` is a smooth plate that sinks without tilting.
    fineness
        2 halves the elements and the steps, to check a result. A mesh of over 300 000
        unknowns is refused.
    elements, step
        Your own instead: numbers of equal elements across and down, and the length (s)
        of equal backward-Euler steps. The 1 % is then yours to check. On plastic
        ground, `step` is only the longest.
    fill
        Mesh the `Embankment` as this soil, as high as the layer is thick. Each rise of
        the `history` places a lift. Any part of q beyond its weight presses on the
        crest.
    K0
        Horizontal over vertical stress at the start, in Mohr–Coulomb layers; by default
        1 − sin φ. Soft Soil always takes that, with 20° for a φ below 5°.
    plastic
        False ignores every `strength`.

    Examples
    --------
    >>> import consolnb as cn
    >>> clay = cn.Layer("clay", 4, 18, cn.LinearLaw(5e-4), cv=2 / cn.units.year)
    >>> run = cn.fem.consolidate(cn.Profile([clay]), cn.Uniform(50), cn.units.year)
    >>> round(run.degree, 2)
    0.4
    """
    problem = make_problem(
        profile, load, history, drains, large_strain, 0, 0, vacuum_history
    )
    if large_strain:
        raise ValueError("large_strain must be False here. Use consolidate for it.")
    parts = placed_parts(problem.loading.applied)
    heaviest = max(parts, key=lambda part: abs(part._magnitude), default=Uniform(0))
    covered = any(part.stress(part.depth, 0, part.y) for part in parts)
    strata = Strata(problem, 0 if covered else heaviest.x, plastic)
    plane = section(problem.loading.applied, problem.drains, half_width, strata.bedrock)
    extent = f"in {plane.kind}, out to {plane.right:g} m"
    notes = [f"Finite elements {extent}; results are on x = 0."]
    if any(isinstance(part, Fill) for part in parts):
        notes.append("A Fill acts as a pressure, with no stiffness and no strength.")
    if drains:
        low, high = plane.treated
        notes.append(
            f"The drains are walls {plane.wall_spacing:.3g} m apart, with kh matched, "
            f"from x = {round(low, 6) + 0:.3g} to {min(high, plane.right):.3g} m."
        )
    site = SiteModel(problem, strata, plane, rigid, False, _soonest(problem, times))
    if fill is not None and not plastic:
        raise ValueError("fill needs plastic=True. For elastic soil, give no strength.")
    return _run(site, times, notes, fineness, elements, step, fill, K0)


def unit_cell(
    profile: Profile,
    load: Uniform,
    times: ArrayLike,
    drains: Drains,
    history: ArrayLike | None = None,
    *,
    rigid: bool = False,
    vacuum_history: ArrayLike | None = None,
    fineness: float = 1,
    plastic: bool = True,
) -> Coupled:
    """The cylinder of soil round one drain, free to strain as it will.

    Settlement and `excess_pressure` are means over the cell, as in Barron's solution,
    and x is the radius. The smeared zone and the flow up the drain are meshed, and the
    drain has no stiffness. `rigid` keeps the surface level. See `fem.consolidate`.
    """
    check_kind("load", load, "a Uniform load, since every cell is alike", Uniform)
    check_kind("drains", drains, "a Drains", Drains)
    problem = make_problem(profile, load, history, drains, False, 0, 0, vacuum_history)
    inner, outer = drains.diameter / 2, drains.cell_diameter / 2
    plane = Section(inner, outer, True, [load], np.array([inner]), 2 * outer)
    strata = Strata(problem, 0, plastic)
    site = SiteModel(problem, strata, plane, rigid, True, _soonest(problem, times))
    notes = ["Finite elements round one drain; results are means over its cell."]
    return _run(site, times, notes, fineness)


def _soonest(problem: Problem, times: ArrayLike) -> float:
    return soonest(problem.breaks, checked_times(times))


def _too_soon(earliest: float) -> str:
    return (
        f"For {earliest:.2g} s after a change of load, the mesh is too coarse for the "
        "pressure beside a drained face. An early first time and a greater fineness "
        "both refine it."
    )


def _run(
    site: SiteModel,
    times: ArrayLike,
    notes: list[str],
    fineness: float,
    elements: tuple[int, int] | None = None,
    step: float | None = None,
    fill: Layer | None = None,
    K0: float | None = None,
) -> Coupled:
    problem, plane = site.problem, site.section
    fineness = FINENESS.number("fineness", fineness)
    plastic = fill is not None or site.strata.yields
    if K0 is not None and not plastic:
        raise ValueError("K0 is only for plastic soil, and no layer here yields.")
    meshed_fill = None if fill is None else checked_fill(fill, problem, fineness)
    if elements is not None:
        if np.shape(elements) != (2,):
            raise ValueError(
                f"elements must be two numbers, across and down; got {elements!r}."
            )
        across, down = (count("elements", number, 10**6) for number in elements)
        elements = across, down
    x, z = site.lines(fineness * (COARSER if plastic else 1), elements)
    step = None if step is None else STEP.number("step", step)
    integrator: Integrator
    if plastic:
        ground = PlasticSite(site, K0, meshed_fill)
        make = partial(ground.solver, x, z, fineness, 0.03 / fineness**3)
        first = step or min(site.soonest / 8, 30 * site.first_step(x, z))
        longest = step or math.inf
        integrator = PlasticIntegrator(make, first, fineness, longest, site.slowest)
    else:
        model = site.model(skfem.MeshQuad.init_tensor(x, z))
        first = step or site.first_step(x, z)
        integrator = LinearIntegrator(
            model, first, fineness, fixed=bool(step), soonest=site.soonest
        )
    where, weights = np.zeros(1), np.ones(1)
    if site.is_cell:
        gauss = np.array([[0.5 - 12**-0.5], [0.5 + 12**-0.5]])
        where = (x[:-1] + gauss * np.diff(x)).ravel()
        weights = where * np.tile(np.diff(x), 2)
    last, more = last_shares(problem)
    if problem.datum:
        notes.append(f"Settlement is at {problem.datum:g} m, where the load acts.")
    if any(layer.Eu for layer in problem.profile.layers):
        notes.append("Eu is not used: the undrained stiffness follows from mv and nu.")
    doubts = [*checks.slips(problem, times), *site.strata.doubts(wide=not plane.edges)]
    if plastic:
        notes += plastic_checks.assumptions(problem.profile)
        doubts += plastic_checks.doubts(site, meshed_fill)
    earliest = 0.0 if elements else site.earliest(z)
    if site.soonest < earliest:
        doubts.append(_too_soon(earliest))
    warn_each(doubts)
    solution, when = Solution(integrator), checked_times(times)
    vertical = _Vertical(integrator, where, weights, problem.datum)
    told = (*notes, *more, *doubts)
    run = Coupled(plain(when), told, problem, vertical, 0, last, solution, earliest)
    _ = run.settlement  # so that any failure happens here
    deepest = solution.at(float(when.flat[np.argmax(run.settlement)]))
    axis = where[-1] if site.is_cell else site.strata.axis
    strained = small_strain.doubts(
        site.strata, deepest, axis, "Under this load", in_the_end=True
    )
    # In place, since a copy would forget the settlement.
    vars(run)["notes"] += warn_each(strained)
    return run
