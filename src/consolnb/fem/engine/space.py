"""A mesh's shape functions, as sparse matrices from nodal values to any points.

The second coordinate is depth. Strains are (xx, zz, out of plane, xz), with extension
positive and the engineer's shear.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import scipy
import skfem

from consolnb._checks import Array
from consolnb._numerics.grid import refuse_size
from consolnb._numerics.sparse import Indices, Sparse

# Which of the points x, z are meant.
Where: TypeAlias = Callable[[Array, Array], Any]

_POINTS_AT_ONCE = 200


class Operators(NamedTuple):
    """Each has a block of rows for each component, and in it a row for each point."""

    displacement: Sparse
    strain: Sparse
    pressure: Sparse
    gradient: Sparse


class Space:
    def __init__(self, mesh: Any, axisymmetric: bool, reduced: bool = False) -> None:
        """`reduced` quadrilaterals do not lock: eight nodes, four points."""
        self.mesh, self.axisymmetric = mesh, axisymmetric
        self.is_quad = mesh.t.shape[0] == 4
        refuse_size(9 * mesh.nvertices)
        kinds = skfem.ElementTriP2(), skfem.ElementTriP1()
        if self.is_quad:
            quadratic = skfem.ElementQuadS2() if reduced else skfem.ElementQuad2()
            kinds = quadratic, skfem.ElementQuad1()
        self.quadratic, self.linear = (
            skfem.Basis(mesh, kind, intorder=3 if reduced else 4) for kind in kinds
        )
        self.nodes: Array = self.quadratic.doflocs
        self.corners: Array = self.linear.doflocs
        self.centres: Array = mesh.p[:, mesh.t].mean(axis=1)  # of the elements
        x, z = np.asarray(self.quadratic.global_coordinates())
        self.x, self.z = x.ravel(), z.ravel()
        self.element = np.repeat(np.arange(mesh.nelements), x.shape[1])
        self.volume = self.quadratic.dx.ravel() * self._girth(self.x)
        self.at_gauss = self._operators(self.element, self.x, None)

    @property
    def displacements(self) -> int:
        """How many: those along x at every node come first, then those along z."""
        return 2 * int(self.quadratic.N)

    def _girth(self, x: Array) -> Array:
        return 2 * np.pi * x if self.axisymmetric else np.ones_like(x)

    def _operators(self, element: Indices, x: Array, local: Array | None) -> Operators:
        """At `local` coordinates in the elements, or else at all the Gauss points."""

        def matrices(basis: Any) -> list[Sparse]:
            shapes = basis.basis
            if local is not None:
                at_points = partial(basis.elem.gbasis, basis.mapping, local)
                shapes = [at_points(i, tind=element) for i in range(basis.Nbfun)]
            columns = basis.element_dofs[:, element].T.ravel()
            starts = np.arange(x.size + 1, dtype=np.intc) * len(shapes)
            values = np.array([(np.asarray(one), *one.grad) for (one,) in shapes])
            parts = values.reshape(len(shapes), 3, -1).transpose(1, 2, 0).reshape(3, -1)
            shape = x.size, basis.N
            return [scipy.sparse.csr_array((v, columns, starts), shape) for v in parts]

        value, by_x, by_z = matrices(self.quadratic)
        pressure, *gradient = matrices(self.linear)
        hoop = scipy.sparse.csr_array(value.shape)
        if self.axisymmetric:
            # On the axis, displacement over radius tends to its own slope.
            on_axis = x <= 1e-9 * self.nodes[0].max()
            over_radius = ~on_axis / np.where(on_axis, 1, x)
            hoop = over_radius[:, None] * value + on_axis[:, None] * by_x
        blocks = [[by_x, None], [None, by_z], [hoop, None], [by_z, by_x]]
        return Operators(
            scipy.sparse.block_diag([value, value], format="csr"),
            scipy.sparse.block_array(blocks, format="csr"),
            pressure,
            scipy.sparse.vstack(gradient, format="csr"),
        )

    def probe(self, x: Array, z: Array) -> tuple[Operators, Indices]:
        """The operators at any points, and the element of each."""
        cuts = range(_POINTS_AT_ONCE, x.size, _POINTS_AT_ONCE)
        parts = map(self._locate, np.hsplit(np.array([x, z]), cuts))
        element, local = map(np.hstack, zip(*parts, strict=True))
        return self._operators(element, x, local), element

    def _locate(self, points: Array) -> tuple[Indices, Array]:
        """Elements and local coordinates, even where elements are very thin."""
        nodes = self.nodes[:, self.quadratic.element_dofs]
        low, high = nodes.min(axis=1), nodes.max(axis=1)
        middle, reach = (low + high) / 2, 0.6 * (high - low)
        near = np.abs(points[..., None] - middle[:, None]) <= reach[:, None]
        point, element = np.nonzero(near.all(axis=0))
        mapping, local = self.quadratic.mapping, np.full((2, point.size, 1), 0.4)
        for _ in range(6 if point.size else 0):
            miss = points[:, point, None] - mapping.F(local, tind=element)
            inverse = mapping.invDF(local, tind=element)
            local = np.clip(local + np.einsum("ijkl,jkl->ikl", inverse, miss), -1, 2)
        beyond = local.max(axis=0) - 1 if self.is_quad else local.sum(axis=0) - 1
        outside = np.maximum(beyond, -local.min(axis=0))[:, 0]
        # On a boundary between layers, take the lower.
        order = np.lexsort((-high[1, element], outside > 1e-7, point))
        best = order[np.unique(point[order], return_index=True)[1]]
        lost = np.delete(points, point[outside <= 1e-7], axis=1)
        if lost.size:
            x, z = lost[:, 0]
            raise ValueError(f"The point x = {x:g} m, z = {z:g} m is outside the mesh.")
        return element[best], local[:, best]

    def means(self, values: Array) -> Array:
        """Of values at the Gauss points, for each element."""
        sums = np.bincount(self.element, values * self.volume)
        return np.asarray(sums / np.bincount(self.element, self.volume))

    def at_corners(self, means: Array) -> Array:
        """A value for each element, averaged over those that meet at each corner."""
        corners = self.mesh.t.T.ravel()
        sums = np.bincount(corners, np.repeat(means, len(self.mesh.t)))
        return np.asarray(sums / np.bincount(corners))

    def at_nodes(self, at_corners: Array) -> Array:
        corners = at_corners[self.linear.element_dofs]
        sides = (corners + np.roll(corners, -1, axis=0)) / 2
        values = np.array([*corners, *sides, corners.mean(axis=0)])
        found = np.empty(self.quadratic.N)
        found[self.quadratic.element_dofs] = values[: self.quadratic.Nbfun]
        return found

    def between_gauss(self, values: Array, at: Operators, element: Indices) -> Array:
        """Rows of values at the Gauss points, fitted within each probed element."""
        shapes = np.array([np.asarray(field[0])[0] for field in self.linear.basis])
        own = values.reshape(len(values), self.mesh.nelements, -1)[:, element]
        corners = self.linear.element_dofs[:, element].T
        rows = np.repeat(np.arange(element.size), corners.shape[1])
        weights = at.pressure[rows, corners.ravel()].reshape(corners.shape)
        return np.asarray(np.sum(own @ np.linalg.pinv(shapes) * weights, axis=-1))

    def facets(self, where: Where, *, inside: bool = False) -> Indices:
        """The sides whose middles are meant: on the boundary, unless `inside`."""
        middles = self.mesh.p[:, self.mesh.facets].mean(axis=1)
        found = np.flatnonzero(np.broadcast_to(where(*middles), middles[0].shape))
        return found if inside else np.intersect1d(found, self.mesh.boundary_facets())

    def nodes_on(self, facets: Indices) -> Indices:
        return np.asarray(self.quadratic.get_dofs(facets).all(), int)

    def force(self, facets: Indices, pressure: Where, *, downwards: bool) -> Array:
        """Nodal forces of a pressure on facets: straight down, or normal to them."""
        basis = skfem.FacetBasis(
            self.mesh, self.quadratic.elem, facets=facets, intorder=5
        )
        x, z = np.asarray(basis.global_coordinates())
        size = pressure(x, z) * self._girth(x)
        directions = (0, 1) if downwards else -np.asarray(basis.normals)
        form = skfem.LinearForm(lambda test, known: known.push * test)
        return np.concatenate([form.assemble(basis, push=size * d) for d in directions])
