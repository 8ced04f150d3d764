"""From a site to the equations of its plastic mesh."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import skfem

from consolnb._checks import FINENESS, LENGTH_NOISE, Array
from consolnb.consolidation.problem import Problem
from consolnb.fem.analyses import plastic_checks
from consolnb.fem.analyses.fill import MeshedFill, checked_fill
from consolnb.fem.analyses.site_model import SiteModel
from consolnb.fem.engine.equations import Equations, ExternalLoad
from consolnb.fem.engine.plastic_solver import PlasticSolver
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import hooke
from consolnb.fem.materials.zones import soils, yields
from consolnb.ground.column_grid import Grid
from consolnb.ground.laws import LinearLaw, Strength
from consolnb.ground.layer import Layer

# A plastic mesh's fineness over a linear one's: it is factorised at every iteration.
COARSER = 0.6


@dataclass(frozen=True)
class PlasticOptions:
    K0: float | None = None
    fill: MeshedFill | None = None
    column: Grid | None = None
    rough: bool = False
    stone_yields: bool = True


def plastic_options(
    problem: Problem,
    plastic: bool,
    K0: float | None,
    fill: Layer | None,
    fineness: float,
) -> PlasticOptions | None:
    """None if the linear engine will do."""
    if fill is None and not (plastic and any(map(yields, problem.profile.layers))):
        if K0 is not None:
            raise ValueError("K0 is only for plastic soil, and no layer here yields.")
        return None
    if not plastic:
        raise ValueError("fill needs plastic=True. For elastic soil, give no strength.")
    fineness = FINENESS.number("fineness", fineness)
    return PlasticOptions(
        K0, None if fill is None else checked_fill(fill, problem, fineness)
    )


def plastic_solver(
    site: SiteModel,
    x: Array,
    z: Array,
    options: PlasticOptions,
    fineness: float,
    step_error: float,
) -> PlasticSolver:
    profile, fill, column = site.problem.profile, options.fill, options.column
    mesh = skfem.MeshQuad.init_tensor(x, z)
    space = Space(
        fill.raised(mesh) if fill else mesh, site.section.axisymmetric, reduced=True
    )
    model, inclusion = site.model_on(space), None
    if options.rough:
        model = replace(model, fixed_x=np.union1d(model.fixed_x, model.tied))
    if fill:
        model, inclusion = fill.within(model), (fill.layer, space.z < 0)
    if column:
        strength = Strength(0, column.phi, column.psi) if options.stone_yields else None
        stone = Layer(
            "stone", 1, 20, LinearLaw(1 / column.Eoed, column.nu), strength=strength
        )
        tip = column.length or np.inf
        inclusion = (
            stone,
            (space.x < column.diameter / 2)
            & (space.z < min(tip, site.strata.bedrock + LENGTH_NOISE)),
        )
        model.material.coupled[inclusion[1]] = False
        model.material.tangent[inclusion[1]] = hooke(
            np.array(1 / column.Eoed), column.nu
        )
    forces = np.array([force @ model.freedoms for force in model.forces])
    loading = fill.loading(model) if fill else ExternalLoad(partial(np.dot, forces.T))
    ground = soils(profile, space.z, model.material.tangent, options.K0, inclusion)
    largest_share = 0.125 / fineness * max(site.problem.history.shares.max(), 1e-9)
    return PlasticSolver(
        Equations(model, ground, loading),
        largest_share,
        step_error,
        plastic_checks.hint(site),
    )
