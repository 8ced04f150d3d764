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
    model = site.model(fill.raised(mesh) if fill else mesh, reduced=True)
    if options.rough:
        model = replace(model, fixed_x=np.union1d(model.fixed_x, model.tied))
    space, soil = model.space, model.material
    inclusion = (fill.layer, space.z < 0) if fill else None
    if column:
        strength = Strength(0, column.phi, column.psi) if options.stone_yields else None
        law = LinearLaw(1 / column.Eoed, column.nu)
        tip = min(column.length or np.inf, site.strata.bedrock + LENGTH_NOISE)
        inside = (space.x < column.diameter / 2) & (space.z < tip)
        inclusion = Layer("stone", 1, 20, law, strength=strength), inside
    if inclusion:  # it drains at once
        layer, inside = inclusion
        assert isinstance(layer.law, LinearLaw)
        soil.tangent[inside] = hooke(np.array(layer.law.mv), layer.law.nu)
        soil.coupled[inside], soil.conductivity[:, inside] = False, 0
    forces = model.forces @ model.freedoms
    loading = fill.loading(model) if fill else ExternalLoad(partial(np.dot, forces.T))
    ground = soils(profile, space.z, soil.tangent, options.K0, inclusion)
    largest_share = 0.125 / fineness * max(site.problem.history.shares.max(), 1e-9)
    equations, hint = Equations(model, ground, loading), plastic_checks.hint(site)
    return PlasticSolver(equations, largest_share, step_error, hint)
