"""The equations of one step of a mesh that can yield, with or without its water."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
import scipy

from consolnb._checks import Array, Mask
from consolnb._sparse import Pattern, Solver, Sparse
from consolnb.fem.assembly import Assembly
from consolnb.fem.material import VOLUME
from consolnb.fem.model import Model
from consolnb.fem.plastic.contact import Contact
from consolnb.fem.plastic.newton import Trial
from consolnb.fem.plastic.soils import Soils

_GHOST = 1e-6  # of its stiffness, for fill that is not yet placed
_NUDGE = 1e-10  # on the pressures' diagonal, so that no pivoting is needed


class State(NamedTuple):
    moved: Array  # the displacements that are unknown, and then a wall's
    pressure: Array
    stress: Array
    memory: Array
    shear: Array  # on a wall
    expelled: Array  # one number


class Loading(NamedTuple):
    """Each is a function of the shares of the loads."""

    force: Callable[[Array], Array]  # on the unknowns
    placed: Callable[[Array], Mask] | None = None  # which Gauss points exist yet


def _lumping(model: Model) -> Sparse:
    """What gathers the storage of water at the corners, as finite volumes do.

    Without it, a short step overshoots the pressure beside a drained face, and takes
    all the effective stress, and so all the strength, from the soil there.
    """
    space, material = model.space, model.material
    sizes = np.ptp(space.mesh.p[:, space.mesh.t], axis=1)[:, space.element]
    weights = sizes**2 / 6 * space.volume * material.coupled / material.tangent[:, 1, 1]
    gradient = space.at_gauss.gradient
    return (gradient.T @ scipy.sparse.diags_array(weights.ravel()) @ gradient).tocsr()


class Equations:
    """Equilibrium of the gain in stress, and the balance of water at each corner."""

    def __init__(
        self,
        model: Model,
        soils: Soils,
        loading: Loading,
        contact: Contact | None = None,
    ) -> None:
        self.model, self.soils, self.loading, self.contact = (
            model,
            soils,
            loading,
            contact,
        )
        own = model.freedoms.shape[1]
        self.count = count = max(own, contact.unknowns.max() + 1 if contact else 0)
        self.freedoms = model.freedoms.copy()
        self.freedoms.resize(model.freedoms.shape[0], count)
        self.assembly = Assembly(model.space, self.freedoms)
        self.elastic = soils.elastic(soils.stress)
        # Only the corners of soil that holds a pressure have one to find.
        wet = self.wet = np.unique(model.space.linear.element_dofs[:, model.coupled])
        self.coupling = (self.freedoms.T @ model.coupling[:, wet]).tocsr()
        self.flow = model.permeability[wet][:, wet].tocsr()
        self.lumping = _lumping(model)[wet][:, wet].tocsr()
        self.drained = np.isin(wet, model.drained)
        self.water = scipy.sparse.block_array(
            [
                [scipy.sparse.csr_array((count, count)), -self.coupling],
                [self.coupling.T, abs(self.flow) + abs(self.lumping)],
            ]
        ).tocoo()
        self.size = size = count + wet.size
        solid = np.array([self.assembly.rows, self.assembly.columns])
        solid = np.hstack([solid, contact.places]) if contact else solid
        own_diagonal = np.tile(np.arange(count, size), (2, 1))
        rows, columns = np.hstack([solid, self.water.coords, own_diagonal])
        self.pattern = Pattern(rows, columns, size, pivoting=0)

        springs = np.zeros(contact.length.size if contact else 0)
        parts = (
            np.zeros(count),
            np.zeros(wet.size),
            soils.stress.ravel(),
            soils.memory,
            springs,
        )
        self._cuts = np.cumsum([part.size for part in parts])
        self.initial = np.concatenate([*parts, [0]])
        self.springs = contact.elastic if contact else np.zeros(0)
        stiffness = np.append(self.assembly.stiffness(self.elastic), self.springs)
        self._stiffness = stiffness
        on_diagonal = (solid[0] == solid[1]) & (solid[0] >= 0)
        self.diagonal = np.bincount(
            solid[0, on_diagonal], stiffness[on_diagonal], count
        )
        self.storage = self.coupling.power(2).T @ (1 / self.diagonal)

    def restrain(self, change: Array) -> float:
        """The share of a change that keeps each strain within its law's reach."""
        squeeze = self.assembly.strain(change[: self.count]) @ VOLUME
        return float(1 / max(np.max(squeeze / self.soils.reach), 1))

    def split(self, state: Array) -> State:
        moved, pressure, stress, *rest = np.split(state, self._cuts)
        return State(moved, pressure, stress.reshape(-1, 4), *rest)

    @cached_property
    def elastic_solver(self) -> Solver:
        """With the water free to leave, and all the fill in place."""
        values = [self._stiffness, 0 * self.water.data, np.ones(self.wet.size)]
        scale = np.append(self.diagonal**-0.5, np.ones(self.wet.size))
        solve = self.pattern.factorise(np.concatenate(values), scale, scale)
        assert solve, "The supports were checked."
        return solve


class Step:
    """The equations at some shares of the loads, with water counted from `start`."""

    def __init__(
        self, whole: Equations, start: Array, shares: Array, duration: float
    ) -> None:
        self._whole, self._origin = whole, whole.split(start)
        count, loading = whole.count, whole.loading
        self._force = loading.force(shares)
        self._placed = loading.placed(shares) if loading.placed else np.array(True)
        self._held = held = whole.drained & bool(duration)
        self._given = np.zeros(held.size)
        for share, cause in zip(shares, whole.model.causes, strict=False):
            self._given += share * held * cause.pressure[whole.wet]
        self._lumping = whole.lumping * bool(duration)
        self._leaks = duration * whole.flow + self._lumping
        sizes = whole.storage + self._leaks.diagonal()
        self._scale = 1 / np.sqrt(
            np.append(whole.diagonal, np.where(sizes > 0, sizes, 1))
        )
        (rows, columns), free = whole.water.coords, np.append(np.ones(count), ~held)
        water, between = whole.water.data.copy(), (rows >= count) & (columns >= count)
        if between.any():
            water[between] = self._leaks[
                rows[between] - count, columns[between] - count
            ]
        water *= free[rows] * free[columns]
        pinned = np.where(held | (sizes == 0), 1, _NUDGE) / self._scale[count:] ** 2
        self._water = np.append(water, pinned)
        suction = np.full(held.size, self._given.min(initial=0))
        pulled = np.append(self._force + whole.coupling @ suction, 0 * suction)
        self.load = float(np.linalg.norm(pulled * self._scale))
        elastic = float(np.abs(whole.elastic_solver(pulled)).max())
        self.safe_movement = elastic * whole.soils.softening

    def bounded(self, state: Array) -> Array:
        """The unknowns of a state, with this step's pressures at the drained faces."""
        moved, pressure, *_ = self._whole.split(state)
        return np.append(moved, np.where(self._held, self._given, pressure))

    def trials(self, last: Array) -> Callable[[Array], Trial]:
        """From the stresses of `last`."""
        return partial(self._trial, self._whole.split(last))

    def elastic_solver(self, state: Array) -> Solver | None:
        """As if nothing yielded from the stresses of a state."""
        whole = self._whole
        tangent = whole.soils.elastic(whole.split(state).stress)
        softer = tangent[:, 1, 1] < whole.elastic[:, 1, 1]
        tangent[softer] = whole.elastic[softer]
        return self._factorise(tangent, whole.springs)

    def _factorise(self, tangent: Array, wall: Array) -> Solver | None:
        whole = self._whole
        if whole.loading.placed:
            tangent[~self._placed] = _GHOST * whole.elastic[~self._placed]
        values = np.concatenate([whole.assembly.stiffness(tangent), wall, self._water])
        return whole.pattern.factorise(values, self._scale, self._scale)

    def _trial(self, before: State, unknowns: Array) -> Trial:
        whole, placed = self._whole, self._placed
        moved, pressure = np.split(unknowns, [whole.count])
        strain = whole.assembly.strain(moved - before.moved) * placed[..., None]
        soil = whole.soils.update(before.stress, before.memory, strain)
        gain = soil.stress - whole.soils.stress
        left = whole.assembly.forces(gain) - self._force - whole.coupling @ pressure
        shear = before.shear
        if whole.contact:
            pushed, shear, springs = whole.contact.update(before.moved, shear, moved)
            left += pushed
        kept = (moved - self._origin.moved) @ whole.coupling
        kept += self._leaks @ pressure - self._lumping @ self._origin.pressure

        def factorise(damping: float) -> Solver | None:
            wall = springs(damping) if whole.contact else np.zeros(0)
            return self._factorise(soil.tangent() + damping * whole.elastic, wall)

        def state() -> Array:
            expelled = self._origin.expelled - kept[self._held].sum()
            return np.concatenate(
                [unknowns, soil.stress.ravel(), soil.memory, shear, expelled]
            )

        residual = np.append(left, kept * ~self._held)
        return Trial(
            residual, float(np.linalg.norm(residual * self._scale)), factorise, state
        )
