"""A boundary-value problem, and the matrices that it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy

from consolnb._checks import Array, Mask
from consolnb._numerics.history import History
from consolnb._numerics.sparse import Indices, Sparse
from consolnb.fem.engine.assembly import unknown_of
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import VOLUME, Material


class LoadCase(NamedTuple):
    """Forces, and pressures at the drained corners, that follow one history."""

    force: Array
    pressure: Array
    history: History


def no_indices() -> Indices:
    return np.zeros(0, np.intp)


@dataclass(frozen=True)
class Model:
    space: Space
    # The soil at points x, z of the given elements.
    soil: Callable[[Array, Array, Indices], Material]
    fixed_x: Indices  # nodes
    fixed_z: Indices
    drained: Indices  # corners
    load_cases: tuple[LoadCase, ...]
    tied: Indices = field(default_factory=no_indices)  # nodes that sink as one
    pipes: Sparse = None  # conductances between corners, beside the soil's
    mirrored: bool = False  # the mesh is the right half
    view: tuple[float, float] | None = None  # the x worth drawing

    @property
    def histories(self) -> list[History]:
        return [case.history for case in self.load_cases]

    def shares(self, time: float) -> Array:
        return np.array([history.at(time) for history in self.histories])

    def held_pressures(self, shares: Array) -> Array:
        """At the corners where they are given, for a share of each load case."""
        held = np.zeros(self.space.linear.N)
        for share, case in zip(shares, self.load_cases, strict=False):
            held += share * case.pressure
        return held

    @cached_property
    def material(self) -> Material:
        return self.soil(self.space.x, self.space.z, self.space.element)

    @cached_property
    def coupled(self) -> Mask:
        """Whether each element can hold a pore pressure."""
        return np.bincount(self.space.element, self.material.coupled) > 0

    @cached_property
    def stiffness(self) -> Sparse:
        """K: the forces that displacements cause."""
        weighted = self.material.tangent * self.space.volume[:, None, None]
        point, i, j = entries = weighted.nonzero()
        places = np.array([i, j]) * len(weighted) + point
        tangent = scipy.sparse.csr_array((weighted[entries], places.astype(np.intc)))
        strain = self.space.at_gauss.strain
        return (strain.T @ (tangent @ strain)).tocsr()

    @cached_property
    def coupling(self) -> Sparse:
        """L: the forces of pore pressure. Lᵀ gives the gain in volume."""
        at_gauss = self.space.at_gauss
        weights = scipy.sparse.diags_array(self.space.volume * self.material.coupled)
        weighted = weights @ at_gauss.pressure
        stresses = scipy.sparse.vstack([part * weighted for part in VOLUME])
        return (at_gauss.strain.T @ stresses).tocsr()

    @cached_property
    def forces(self) -> Array:
        """A row for each load case, with the forces of any suction in drained soil."""
        at_gauss, sand = self.space.at_gauss, self.space.volume * ~self.material.coupled
        forces, pressures, _ = zip(*self.load_cases, strict=True)
        suction = np.kron(VOLUME, sand * (np.array(pressures) @ at_gauss.pressure.T))
        return np.asarray(forces + suction @ at_gauss.strain)

    @cached_property
    def permeability(self) -> Sparse:
        """H: the outflows that pressures cause."""
        gradient = self.space.at_gauss.gradient
        weights = (self.material.conductivity * self.space.volume).ravel()
        soil = gradient.T @ (scipy.sparse.diags_array(weights) @ gradient)
        return (soil if self.pipes is None else soil + self.pipes).tocsr()

    @cached_property
    def freedoms(self) -> Sparse:
        """From the displacements that are unknown to all of them."""
        half = self.space.displacements // 2
        fixed, tied = np.append(self.fixed_x, half + self.fixed_z), half + self.tied
        if np.intersect1d(fixed, tied).size:
            raise ValueError("The rigid load touches a support, so it cannot sink.")
        self._refuse_drift(fixed, tied)
        leader = np.arange(2 * half)
        leader[tied] = tied[:1]
        free = np.setdiff1d(np.arange(2 * half), fixed)
        columns = np.unique(leader[free], return_inverse=True)[1]
        shape = 2 * half, columns.max(initial=-1) + 1
        places = np.array([free, columns], np.intc)
        return scipy.sparse.csr_array((np.ones(free.size), places), shape)

    def element_unknowns(self, pressures: Indices) -> Indices:
        """A row for each element, given the unknown of each corner's pressure."""
        nodes = self.space.quadratic.element_dofs
        displacements = unknown_of(self.freedoms).reshape(2, -1)[:, nodes]
        return np.vstack([*displacements, pressures[self.space.linear.element_dofs]]).T

    def _refuse_drift(self, fixed: Indices, tied: Indices) -> None:
        nodes = self.space.nodes
        x, z = (nodes - nodes.mean(axis=1)[:, None]) / np.ptp(nodes, axis=1).max()
        modes = {"sink": np.append(0 * x, 1 + 0 * x)}
        if not self.space.axisymmetric:
            modes["slide sideways"] = np.append(1 + 0 * x, 0 * x)
            modes["turn"] = np.append(-z, x)
        held = []
        for name, mode in modes.items():
            held.append(np.concatenate([mode[fixed], np.diff(mode[tied]), [0]]))
            if np.linalg.matrix_rank(held, tol=1e-9) < len(held):
                raise ValueError(
                    f"The model has no support: nothing stops it as a whole, and it "
                    f"can {name}. Fix more of its boundary, with fixed_x and fixed_z."
                )
