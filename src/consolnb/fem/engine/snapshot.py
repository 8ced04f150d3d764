"""The ground at one time."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import COORDINATE, Array, Values, broadcast, plain
from consolnb._numerics.history import TIME
from consolnb._numerics.sparse import Indices
from consolnb.fem.engine.model import Model
from consolnb.fem.engine.space import Operators


class Displacement(NamedTuple):
    """Along `x`, and down `z`, in m."""

    x: Values
    z: Values


class Stress(NamedTuple):
    """In kPa, with compression positive. `yy` is out of the plane."""

    xx: Values
    zz: Values
    yy: Values
    xz: Values


@dataclass(frozen=True, eq=False, repr=False)
class Snapshot:
    """Fields at a `time` (s), for points x, z (m) that broadcast together.

    `water_expelled` is the volume that has crossed the drained faces of the mesh, in
    m³, or m³ per metre in plane strain. Soil that drains at once is not counted.
    """

    time: float
    water_expelled: float
    _model: Model
    _displacements: Array
    _pressures: Array
    _: KW_ONLY
    # Of a soil that is not linear: the change of stress, shaped (4, Gauss points).
    _stresses: Array | None = None
    _others: Mapping[str, Array] = field(default_factory=dict)  # fields at the corners
    _when: str = ""  # in words, for fields that belong to a load and not to a time
    _arrows: Array | None = None  # a mechanism's displacements, of about 1

    def __repr__(self) -> str:
        return f"<Finite-element fields {self._when or f'at {self.time:g} s'}>"

    def displacement(self, x: ArrayLike, z: ArrayLike) -> Displacement:
        """Along x and downwards, m."""
        at, _, side = self._probe(x, z)
        moved = (at.displacement @ self._displacements).reshape(2, *side.shape)
        return Displacement(plain(side * moved[0]), plain(moved[1]))

    def pressure(self, x: ArrayLike, z: ArrayLike) -> Values:
        """Excess pore pressure, kPa."""
        return self._pressure(*self._probe(x, z))

    @property
    def _held(self) -> Array:
        """The pressures in soil that drains at once."""
        return self._model.held_pressures(self._model.shares(self.time))

    def _pressure(self, at: Operators, element: Indices, side: Array) -> Values:
        clay, sand = at.pressure @ self._pressures, at.pressure @ self._held
        found = np.where(self._model.coupled[element], clay, sand)
        return plain(found.reshape(side.shape))

    def stress(self, x: ArrayLike, z: ArrayLike) -> Stress:
        """Change of effective stress, kPa, with compression positive.

        `yy` is out of the plane, or round the axis. Stress is a slope of the
        displacement, and is several times less exact. Rigid ground at the base shows
        none.
        """
        at, element, side = self._probe(x, z)
        if self._stresses is None:
            horizontal, vertical = (at.pressure @ self._model.space.corners.T).T
            strain = (at.strain @ self._displacements).reshape(4, -1)
            found = -self._model.soil(horizontal, vertical, element).stress(strain)
        else:
            found = self._model.space.between_gauss(self._stresses, at, element)
        xx, zz, yy, xz = found.reshape(4, *side.shape)
        return Stress(*map(plain, (xx, zz, yy, side * xz)))

    def _corner_field(self, name: str, x: ArrayLike, z: ArrayLike) -> Values:
        at, _, side = self._probe(x, z)
        return plain((at.pressure @ self._others[name]).reshape(side.shape))

    def _probe(self, x: ArrayLike, z: ArrayLike) -> tuple[Operators, Indices, Array]:
        x, z = broadcast(x=COORDINATE.array("x", x), z=COORDINATE.array("z", z))
        if not x.size:
            raise ValueError("x and z must hold at least one point; got none.")
        side = np.where(self._model.mirrored & (x < 0), -1.0, 1.0)
        at, element = self._model.space.probe((side * x).ravel(), z.ravel())
        return at, element, side

    def _at_nodes(self) -> tuple[Array, Array]:
        """The displacements, shaped (2, nodes), and the pressure, at every node."""
        space, coupled = self._model.space, self._model.coupled
        pressure = space.at_nodes(self._pressures)
        # At the faces of a drained layer, its pressure is the one shown.
        sand = space.quadratic.element_dofs[:, ~coupled]
        pressure[sand] = space.at_nodes(self._held)[sand]
        return self._displacements.reshape(2, -1), pressure

    def _by_element(self) -> Array:
        """The mean change of effective stress, shaped (4, elements)."""
        space, stress = self._model.space, self._stresses
        if stress is None:
            strain = (space.at_gauss.strain @ self._displacements).reshape(4, -1)
            stress = -self._model.material.stress(strain)
        return np.array([space.means(part) for part in stress])


class Integrator(Protocol):
    """A model that steps through time as far as it is asked."""

    @property
    def model(self) -> Model: ...
    def solve_to(self, time: float) -> None: ...
    def displacements(self, time: float) -> Array: ...
    def snapshot(self, time: float) -> Snapshot: ...
    def steady(self, shares: Array) -> Array:
        """The displacements that constant shares of the load cases lead to."""


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A finite-element model, which steps as far as it is asked."""

    _integrator: Integrator

    def __repr__(self) -> str:
        return f"<Finite-element model of {self.unknowns} unknowns>"

    @property
    def unknowns(self) -> int:
        """Displacements and pressures, before the supports take any away."""
        space = self._integrator.model.space
        return space.displacements + int(space.linear.N)

    def at(self, time: float) -> Snapshot:
        """The fields at any time, s. At the instant of a jump they are undrained."""
        return self._integrator.snapshot(TIME.number("time", time))
