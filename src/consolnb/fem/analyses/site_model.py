"""From a site and a section of it to a mesh, supports, loads and drains."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import scipy

from consolnb._checks import LENGTH_NOISE, Array, Mask, check_flag
from consolnb._numerics.grid import even, graded, middles, refuse_size
from consolnb._numerics.sparse import Indices, Sparse
from consolnb.consolidation.problem import Problem
from consolnb.fem.analyses.section import Section
from consolnb.fem.engine.model import LoadCase, Model, no_indices
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import Material
from consolnb.fem.materials.strata import Strata
from consolnb.loads.base import PlacedLoad
from consolnb.loads.fill import Fill
from consolnb.loads.shapes import Circle, Embankment, Strip, Uniform, edges

# The greatest share of a wall's resistance that is in the soil between the skins.
_SHARE_BETWEEN = 0.15


def _near(values: Array, lines: object) -> Mask:
    gaps = np.abs(np.subtract.outer(values, np.ravel(np.asarray(lines))))
    return np.asarray(gaps.min(axis=-1, initial=math.inf) <= LENGTH_NOISE)


def _pressed(space: Space, load: PlacedLoad) -> Array:
    level = space.facets(lambda _, z: _near(z, load.depth), inside=True)
    return space.force(
        level, lambda x, _: load.stress(load.depth, x, load.y), downwards=True
    )


def _refuse_works(problem: Problem) -> None:
    drains = problem.drains
    refused = {
        "a Fill with gamma_sat, since the mesh does not follow it into the water": (
            problem.buoyancy
        ),
        "loads with different dates from during()": len(problem.cases) > 2,
        "Drains with a start": problem.drains_start,
        "Drains with membrane=False": drains and not drains.membrane,
    }
    for name, given in refused.items():
        if given:
            raise ValueError(
                f"The finite elements do not take {name}. Use consolidate."
            )


@dataclass(frozen=True)
class SiteModel:
    problem: Problem
    strata: Strata
    section: Section
    rigid: bool
    is_cell: bool  # the section is the soil round one real drain
    soonest: float  # s: the least time since a change of load that must be right

    def __post_init__(self) -> None:
        check_flag("rigid", self.rigid)
        _refuse_works(self.problem)
        loads = self.section.loads
        plate = len(loads) == 1 and isinstance(loads[0], Strip | Circle | Uniform)
        if self.rigid and not plate:
            raise ValueError("rigid=True needs one load, a Strip or a Circle.")

    @cached_property
    def _widths(self) -> list[float]:
        """Half the width of each load that has one."""
        return [float(np.ptp(x)) / 2 for x in map(edges, self.section.loads) if x]

    def depths(self, flow: bool = True) -> dict[float, float]:
        """The depths that need a line, and the size of element beside each.

        Without `flow`, the sizes need not follow the pore pressure.
        """
        problem, strata, cv = self.problem, self.strata, self.strata.rates[1]
        narrow = min(self._widths, default=math.inf)
        sizes: dict[float, float] = {}
        for piece in problem.pieces:
            length, thickness = piece.bottom - piece.top, piece.layer.thickness
            rate = cv[strata.layer_at(np.array(piece.top + length / 2))]
            for z in (piece.top, piece.bottom):
                size = length if piece.layer.law else math.inf
                if not flow:
                    size = thickness / 3
                elif rate:
                    front = math.sqrt(rate * self.soonest) / 4
                    size = thickness / (150 if problem.held(z) else 25)
                    size = max(min(size, front), size / 30)
                if problem.drains and z == problem.tip:
                    size = min(size, problem.drains.spacing / 15)
                if z in problem.loading.levels:
                    size = min(size, narrow / (100 if self.rigid else 20))
                sizes[z] = min(size, sizes.get(z, math.inf))
        return sizes

    def positions(self) -> dict[float, float]:
        """The same for x."""
        section, drains = self.section, self.problem.drains
        sizes = {section.left: math.inf, section.right: math.inf}
        if self.is_cell and drains:
            sizes = {section.left: section.left / 8, section.right: section.right / 10}
            smeared = min(drains.smear_ratio * section.left, section.right)
            sizes.setdefault(smeared, math.inf)
            return sizes
        scale = min([*self._widths, self.strata.bedrock])
        for load in section.loads:
            size = scale / (100 if self.rigid else 20)
            if isinstance(load, Embankment):
                size = max(size, min(load.slope_width, scale) / 6)
            elif isinstance(load, Fill) and edges(load):
                slopes = np.diff(load._corners[0])[np.diff(load._corners[1]) != 0]
                size = max(size, slopes.min(initial=scale) / 6)
            for x in set(edges(load)) & set(section.edges):
                sizes[x] = min(size, sizes.get(x, math.inf))
        if self._widths:
            sizes[0.0] = min(max(self._widths) / 5, sizes.get(0.0, math.inf))
        for x in np.add.outer(section.walls, [-section.skin, 0, section.skin]).flat:
            if section.left <= x <= section.right:
                sizes[x] = min(section.wall_spacing / 4, sizes.get(x, math.inf))
        return sizes

    def lines(
        self,
        fineness: float,
        elements: tuple[int, int] | None,
        x_sizes: dict[float, float] | None = None,
        z_sizes: dict[float, float] | None = None,
    ) -> tuple[Array, Array]:
        in_time = z_sizes is None
        x_sizes, z_sizes = x_sizes or self.positions(), z_sizes or self.depths()
        if elements:
            refuse_size(9 * elements[0] * elements[1])
            return even(x_sizes, elements[0]), even(z_sizes, elements[1])
        x = graded(x_sizes, self.section.right, fineness)
        # A single column of elements can afford more of them.
        fineness *= 1.5 if len(x_sizes) == 2 and not self.is_cell else 1
        z = graded(z_sizes, self.strata.bedrock / 14, fineness)
        if in_time:
            # The fine elements at a clay's drained face are not needed in the sand.
            coarse = graded(self.depths(flow=False), self.strata.bedrock / 14, fineness)
            z = np.union1d(z[~self._in_sand(z)], coarse[self._in_sand(coarse)])
        # Rock keeps only the lines at its boundaries.
        z = z[(z <= self.strata.bedrock) | _near(z, list(z_sizes))]
        refuse_size(9 * x.size * z.size)
        return x, z

    def _in_sand(self, z: Array) -> Mask:
        """Whether each depth lies within a layer that drains at once."""
        drained = np.array([layer.drained for layer in self.problem.profile.layers])
        at_boundary = _near(z, list(self.depths()))
        return np.asarray(drained[self.strata.layer_at(z)] & ~at_boundary)

    def model(self, mesh: Any, reduced: bool = False) -> Model:
        """On a scikit-fem mesh. `reduced` is as in `Space`."""
        problem, section = self.problem, self.section
        space = Space(mesh, section.axisymmetric, reduced)
        (x, z), (corner_x, corner_z) = space.nodes, space.corners
        base = z >= self.strata.bedrock - LENGTH_NOISE
        # A wall's tip is outside its skin, so it would draw more water than a drain.
        tip = problem.tip + (LENGTH_NOISE if self.is_cell else -LENGTH_NOISE)
        on_drain = _near(corner_x, section.walls) & (corner_z < tip)
        pipes, held = self._pipes(space, on_drain), problem.held(corner_z)
        drained = held | (on_drain & ((pipes is None) | (corner_z == 0)))
        force = self._force(space)
        load_cases = [LoadCase(force, np.zeros(corner_x.size), problem.history)]
        if problem.vacuum:
            low, high = np.add(section.treated, [-LENGTH_NOISE, LENGTH_NOISE])
            covered = (low <= corner_x) & (corner_x <= high)
            on_faces = covered * problem.held_vacuum(corner_z)
            suction = np.where(held, on_faces, problem.vacuum * drained)
            load_cases.append(LoadCase(0 * force, -suction, problem.vacuum_history))
        tied = no_indices()
        if self.rigid:
            (load,) = section.loads
            reach = edges(load) or [section.left, section.right]
            under = np.abs(x - np.mean(reach)) <= np.ptp(reach) / 2 + LENGTH_NOISE
            tied = np.flatnonzero(under & _near(z, load.depth))
        sides = _near(x, [section.left, section.right])
        return Model(
            space,
            partial(self._soil, space),
            np.flatnonzero(sides | base),
            np.flatnonzero(base),
            np.flatnonzero(drained),
            tuple(load_cases),
            tied,
            pipes,
            mirrored=section.left >= 0,
            view=section.view(self.strata.bedrock),
        )

    def _soil(self, space: Space, _x: Array, z: Array, element: Indices) -> Material:
        problem, section, drains = self.problem, self.section, self.problem.drains
        corners = space.mesh.p[:, space.mesh.t[:, element]]
        x, depth = corners.mean(axis=1)
        found = self.strata.material(z, depth)
        if drains is None:
            return found
        kh, kv = found.conductivity
        (low, high), factor = section.treated, np.ones(z.size)
        treated = (low < x) & (x < high) & (depth < problem.tip)
        if self.is_cell:
            smeared = x < drains.smear_ratio * section.left
            factor[treated & smeared] = 1 / drains.permeability_ratio
        else:
            in_skin = np.abs(x[:, None] - section.walls).min(axis=1) < section.skin
            factor[treated] = self._matched(z, depth, kh, in_skin)[treated]
            if section.axisymmetric:
                # The disc inside the first ring has twice the wall for its volume.
                factor[treated & (x < section.walls[0])] /= 2
            at_tip = _near(corners[1].max(axis=0), problem.tip)
            kv = np.where(in_skin & at_tip, np.minimum(kv, kh * factor), kv)
        return replace(found, conductivity=np.array([kh * factor, kv]))

    def _matched(self, z: Array, depth: Array, kh: Array, in_skin: Mask) -> Array:
        """The factor on kh with which walls draw water at the rate of the real cell.

        The match is that of Hird and others (1992). As round a real drain, most of the
        resistance is put close by; spread evenly, it would err by 6 % in the degree.
        """
        problem, section = self.problem, self.section
        assert problem.drains is not None
        owner = np.searchsorted([piece.top for piece in problem.pieces], depth) - 1
        upper, lower = np.array([piece.outlets for piece in problem.pieces])[owner].T
        well = problem.well_resistance(np.clip(z, upper, lower), upper, lower, kh)
        evenly = section.wall_spacing**2 / 12 * problem.drains._uptake(well)
        beyond = (1 - 2 * section.skin / section.wall_spacing) ** 3
        between = np.maximum(beyond * evenly / _SHARE_BETWEEN, 1)
        skin = (1 - beyond) / (1 / evenly - beyond / between)
        return np.asarray(np.where(in_skin, skin, between))

    def _force(self, space: Space) -> Array:
        force = np.zeros(space.displacements)
        for load in self.section.loads:
            force += _pressed(space, load)
        if water := self.problem.loading.water:
            # With pressure counted from the lowered water, a drawdown is a load.
            added = water.stress_change(space.z) * space.volume
            squeezed = np.outer([0, 1, 0, 0], added)
            force -= space.at_gauss.strain.T @ squeezed.ravel()
        return force

    def _pipes(self, space: Space, on_drain: Array) -> Sparse:
        """A unit cell's drain, if it resists flow along itself."""
        drains = self.problem.drains
        if not (self.is_cell and drains and math.isfinite(drains.discharge)):
            return None
        corners = np.flatnonzero(on_drain)
        corners = corners[np.argsort(space.corners[1, corners])]
        lengths = np.diff(space.corners[1, corners])
        picks = scipy.sparse.eye_array(on_drain.size, format="csr")
        drops = picks[corners[1:]] - picks[corners[:-1]]
        conductance = drains.discharge / self.problem.profile.gamma_w / lengths
        return drops.T @ scipy.sparse.diags_array(conductance) @ drops

    def earliest(self, z_lines: Array) -> float:
        """The least time after a change of load, s, that the mesh can follow."""
        cv = self.strata.rates[1][self.strata.layer_at(middles(z_lines))]
        held = self.problem.held(z_lines)
        beside = (held[:-1] | held[1:]) & (cv > 0)
        return float(2 * np.max(np.diff(z_lines)[beside] ** 2 / cv[beside], initial=0))

    @property
    def slowest(self) -> float:
        """The time for drainage to cross the whole ground at its least cv."""
        cv = self.strata.rates[1]
        return float(self.strata.bedrock**2 / cv[cv > 0].min(initial=1))

    def first_step(self, x_lines: Array, z_lines: Array) -> float:
        """The time for drainage to cross the element beside the slowest outlet."""
        ch, cv = self.strata.rates
        layers = self.strata.layer_at(middles(z_lines))
        slow = cv[layers] > 0
        crossings = np.diff(z_lines)[slow] ** 2 / cv[layers][slow]
        if self.problem.drains and ch.any():
            crossings = np.append(crossings, np.diff(x_lines).min() ** 2 / ch.max())
        slowest = self.slowest
        # A quick layer need not be followed from its first microsecond.
        quickest = max(crossings.min(initial=slowest), 1e-6 * slowest)
        return float(min(quickest, self.soonest / 4))
