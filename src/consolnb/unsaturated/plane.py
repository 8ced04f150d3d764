"""Air and water on the finite-element engine."""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import LENGTH_NOISE, Array, Values, plain
from consolnb._numerics.history import TIME, History
from consolnb._numerics.sparse import Indices, Sparse
from consolnb.consolidation.run import posed
from consolnb.fem.analyses.section import section
from consolnb.fem.analyses.site_model import SiteModel
from consolnb.fem.engine.assembly import Assembly
from consolnb.fem.engine.model import Model
from consolnb.fem.engine.snapshot import Snapshot
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import VOLUME, hooke
from consolnb.fem.materials.strata import Strata
from consolnb.ground.laws import LinearLaw
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.loads.shapes import Circle, Strip, Uniform
from consolnb.unsaturated.closed import undrained
from consolnb.unsaturated.fluids import Fluids, Network
from consolnb.unsaturated.mixture import Answer, Mixture, State
from consolnb.unsaturated.run import TwoPhase, stepped, water_pace
from consolnb.unsaturated.soil import Soil

_COARSER = 0.55  # than the mesh of a linear run, which has one pressure and no Newton
_TINY_STRAIN = 1e-7


@dataclass(frozen=True, eq=False, repr=False)
class Fields(Snapshot):
    """A `Snapshot` whose `pressure` is the gain in ua − χψ, with both fluids' own."""

    def air_pressure(self, x: ArrayLike, z: ArrayLike) -> Values:
        """In kPa above the atmosphere's."""
        return self._corner_field("air pressure", x, z)

    def water_pressure(self, x: ArrayLike, z: ArrayLike) -> Values:
        """The same, with the initial suction included."""
        return self._corner_field("water pressure", x, z)

    def saturation(self, x: ArrayLike, z: ArrayLike) -> Values:
        """The degree of saturation."""
        return self._corner_field("saturation", x, z)

    def void_ratio(self, x: ArrayLike, z: ArrayLike) -> Values:
        """The void ratio."""
        return self._corner_field("void ratio", x, z)


@dataclass(frozen=True, eq=False, repr=False)
class FootingRun(TwoPhase):
    """Volumes are in m³ round an axis, or m³ per metre for half of a plane section."""

    _model: Model
    _view: tuple[float, float]

    def at(self, time: float) -> Fields:
        """The fields at any time, s."""
        time = TIME.number("time", time)
        self._pace.check_other(self.times, time=time)
        state, soil, fluids = self._state(time), self.soil, self._mixture.fluids
        strain, air, water = state.nodal
        wetness = fluids.saturation(*state.nodal)
        carried = soil._pore_stress(air, fluids.suction(air, water), wetness)
        others = {
            "air pressure": air,
            "water pressure": water - fluids.face_suction,
            "saturation": wetness,
            "void ratio": soil._void_ratio(strain),
        }
        return Fields(
            time,
            float(state.expelled[1]),
            self._model,
            self._model.freedoms @ state.displacements,
            carried,
            0 * carried,
            True,
            self._view,
            _stresses=state.stress.reshape(-1, 4).T,
            _others=others,
        )

    def _bulk(self, state: State) -> Array:
        # Strain has no bound at the edge of a plate.
        return np.asarray(np.percentile(state.nodal[0], [10, 90]))


class _Elastic:
    """Hooke's law step by step, with the oedometer's modulus for the loss of volume."""

    def __init__(self, soil: Soil, model: Model, volume: Array) -> None:
        self._soil, self._nodes = soil, volume.size
        self._assembly = assembly = Assembly(model.space, model.freedoms)
        self.remembered = 4 * model.space.x.size
        self.largest_share = 0.25 if soil._law.exponent else 1.0
        self._unit = hooke(np.ones(1), soil.law.nu)[0]
        swelling = (model.freedoms.T @ model.coupling).tocoo()
        self.coupling: Sparse = scipy.sparse.vstack(
            [scipy.sparse.coo_array((self._nodes, self._nodes)), -swelling], "coo"
        )
        self.force = np.append(0 * volume, model.freedoms.T @ model.forces[0])
        self._strains: Sparse = scipy.sparse.hstack(
            [scipy.sparse.diags_array(volume), swelling.T], "coo"
        )
        self.rows, self.columns = (
            np.asarray(
                np.append(first, np.where(then < 0, -1, then + self._nodes)), np.intp
            )
            for first, then in (
                (self._strains.row, assembly.rows),
                (self._strains.col, assembly.columns),
            )
        )
        stiffness = (model.freedoms.T @ model.stiffness @ model.freedoms).diagonal()
        reach = np.sqrt(volume.mean() / soil.mv / stiffness)
        self.scale = np.append(1 / volume, 1 / (stiffness * reach))
        self.size = np.append(np.ones(self._nodes), reach)

    def answer(self, unknowns: Array, last: State) -> Answer:
        law, initial = self._soil._law, self._soil.effective_stress
        before = self._assembly.strain(last.displacements)
        strain = self._assembly.strain(unknowns[self._nodes :]) - before
        start, squeeze = before @ VOLUME, strain @ VOLUME
        squeeze = np.where(np.abs(squeeze) < _TINY_STRAIN, _TINY_STRAIN, squeeze)
        gain = law._gain(initial, start + squeeze)
        secant = (gain - law._gain(initial, start)) / squeeze
        shape = strain @ self._unit
        stress = last.stress.reshape(-1, 4) + secant[:, None] * shape

        def slopes() -> Array:
            stiffening = (law._modulus(initial + gain) - secant) / squeeze
            tangent = np.multiply.outer(secant, self._unit)
            tangent += np.multiply.outer(stiffening[:, None] * shape, VOLUME)
            return np.append(self._strains.data, self._assembly.stiffness(tangent))

        forces = np.append(self._strains @ unknowns, self._assembly.forces(stress))
        return Answer(forces, stress.ravel(), slopes)


def _network(space: Space, drained: Indices) -> Network:
    """The corners of rectangles, each linked to its neighbours along the sides."""
    corners = space.linear.element_dofs
    shares = (space.at_gauss.pressure * space.volume[:, None]).tocoo()
    parts = scipy.sparse.csr_array(
        (shares.data, (space.element[shares.row], shares.col))
    )
    own = parts[np.tile(np.arange(corners.shape[1]), 4), corners.ravel()].reshape(4, -1)
    ends = np.sort([corners.ravel(), np.roll(corners, -1, axis=0).ravel()], axis=0)
    links, link = np.unique(ends, axis=1, return_inverse=True)
    room = np.bincount(link.ravel(), (own + np.roll(own, -1, axis=0)).ravel())
    squares = (np.diff(space.corners[:, links], axis=1) ** 2).sum(axis=(0, 1))
    return Network(parts.sum(axis=0), links, room / squares, drained)


@dataclass(frozen=True)
class Tank:
    """The soil under a footing, and which of its faces drain."""

    depth: float
    half_width: float | None
    rigid: bool
    permeable: bool
    top_drained: bool
    side_drained: bool
    base_drained: bool


def solved(
    soil: Soil, load: Strip | Circle | Uniform, tank: Tank, times: Array,
    history: History, soaked: bool, fineness: float,
) -> FootingRun:  # fmt: skip
    sealed = undrained(soil, load.q * history.shares.max())
    # A saturated twin gives the mesh, the supports and the forces.
    twin = Layer(
        "soil", tank.depth, 20, LinearLaw(min(soil.mv, 0.02), soil.law.nu), cv=1e-7
    )
    profile = Profile([twin], base_drained=tank.base_drained)
    problem = posed(profile, load, None, None, False, 0, 0)
    plane = section(problem, tank.half_width, tank.depth)
    site = SiteModel(problem, Strata(problem, 0), plane, tank.rigid, False, np.inf)
    across = site.positions()
    if tank.side_drained:
        across[plane.right] = min(across[plane.right], plane.right / 50)
    model = site.model(*site.lines(_COARSER * fineness, None, across))
    x, z = model.space.corners
    covered = x <= max(plane.edges, default=plane.right) + LENGTH_NOISE
    drained = np.flatnonzero(
        ((z == 0) & np.where(covered, tank.permeable, True) & tank.top_drained)
        | ((x >= plane.right - LENGTH_NOISE) & tank.side_drained)
        | ((z >= tank.depth - LENGTH_NOISE) & tank.base_drained)
    )
    if not drained.size:
        raise ValueError("No face drains: the footing covers the only open one.")
    pace = water_pace(soil, tank.depth, int(tank.top_drained) + int(tank.base_drained))
    slips = pace.check(times=times, history=history)
    network = _network(model.space, drained)
    skeleton = _Elastic(soil, model, network.volume)
    fluids = Fluids(soil, network, 0 if soaked else soil.suction)
    mixture = Mixture(fluids, skeleton, load.q, 1e-2 / fineness**3)
    shortest = min(tank.depth, *plane.edges, plane.right)
    stages, end = stepped(mixture, shortest, times, history, 1 + 0.7 / fineness)
    top = model.space.probe(np.zeros(1), np.zeros(1))[0].displacement[[1]]
    sinking = np.append(0 * x, (top @ model.freedoms).toarray())
    view = plane.view(tank.depth)
    run = FootingRun(
        soil,
        plain(times),
        (*sealed.notes, *slips),
        pace,
        mixture,
        stages,
        sinking,
        end,
        model,
        view,
    )
    run._solve()
    return run
