"""The mesh and the loads of a sheet pile with water raised on one side."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy
import skfem

from consolnb._checks import Array
from consolnb._numerics.grid import graded
from consolnb._numerics.sparse import Indices
from consolnb.fem.engine.assembly import unknown_of
from consolnb.fem.engine.contact import Contact
from consolnb.fem.engine.equations import Equations, ExternalLoad
from consolnb.fem.engine.model import Model, no_indices
from consolnb.fem.engine.space import Space
from consolnb.fem.materials.elastic import Material, hooke
from consolnb.fem.materials.zones import at_rest, soils
from consolnb.ground.conductivity import Conductivity
from consolnb.ground.laws import LinearLaw
from consolnb.ground.profile import Profile

_SPRING = 5  # times the stiffness of the thinnest element


def _nodes_of(space: Space, facets: Indices) -> Indices:
    """The two ends of each, and then its middle."""
    return np.vstack(
        [space.mesh.facets[:, facets], space.quadratic.dofs.facet_dofs[:, facets]]
    )


@dataclass(frozen=True)
class Pile:
    """The wall is at x = 0, with the high water on its left."""

    profile: Profile
    laws: list[LinearLaw]
    embedment: float
    half_width: float
    friction: float  # degrees
    fixed: bool
    K0: float | None
    supplies: dict[float, float]  # as in `seepage.supply`

    def equations(self, fineness: float) -> Equations:
        """For a share that is the head in m."""
        space = self._space(fineness)
        x, z = space.nodes
        base = z >= self.profile.boundaries[-1] * (1 - 1e-9)
        sides = np.abs(x) >= self.half_width * (1 - 1e-9)
        model = Model(
            space,
            self._material,
            np.flatnonzero(base | sides),
            np.flatnonzero(base),
            no_indices(),
            (),
        )
        # Each node of the slit belongs to the elements of one side.
        side = np.zeros(x.size)
        side[space.quadratic.element_dofs] = np.sign(
            x[space.quadratic.element_dofs].mean(axis=0)
        )
        head = self._head(space, side)
        faces = space.facets(lambda x, z: (x == 0) & (z < self.embedment))
        nodes = _nodes_of(space, faces)
        lengths = np.outer([1, 1, 4], np.abs(z[nodes[0]] - z[nodes[1]])).ravel() / 6
        facing = np.tile(side[nodes[2]], 3)
        contact = self._contact(
            model, nodes.ravel(), facing, lengths, np.tile(z[nodes[2]], 3)
        )

        count, gamma_w = contact.unknowns.max() + 1, self.profile.gamma_w
        values = space.at_gauss.displacement
        pull = -gamma_w * (space.slopes @ head) * np.tile(space.volume, 2)
        seepage = np.zeros(count)
        seepage[: model.freedoms.shape[1]] = model.freedoms.T @ (values.T @ pull)
        thrust = -facing * gamma_w * head[nodes.ravel()] * lengths
        # The forces are a polynomial in the head, since the water above pushes too.
        powers = np.array([0 * seepage, seepage, 0 * seepage, 0 * seepage])
        if not self.fixed:
            slide, _, turn = contact.unknowns[0, 2:]
            lever = 1 - z[nodes.ravel()] / self.embedment
            powers[1:3, slide] = thrust.sum(), gamma_w / 2
            powers[1:, turn] = thrust @ lever, gamma_w / 2, gamma_w / 6 / self.embedment
        force: Any = partial(np.polynomial.polynomial.polyval, c=powers, tensor=False)
        ground = soils(self.profile, space.z, model.material.tangent, self.K0)
        return Equations(model, ground, ExternalLoad(force), contact)

    def _space(self, fineness: float) -> Space:
        depth, faces = self.embedment, self.profile.boundaries
        fine = min(depth, faces[-1] - depth) / 14
        # A free wall turns about a point just above its toe.
        at_toe = fine if self.fixed else fine / 3.5
        z_sizes = dict.fromkeys(faces, math.inf) | {0: 1.5 * fine, depth: at_toe}
        half = graded({0: fine, self.half_width: math.inf}, math.inf, 0.8 * fineness)
        mesh = skfem.MeshQuad.init_tensor(
            np.append(-half[:0:-1], half), graded(z_sizes, math.inf, 0.8 * fineness)
        )
        points, corners = mesh.p, mesh.t.copy()
        slit = np.flatnonzero((points[0] == 0) & (points[1] < depth * (1 - 1e-9)))
        twin = np.arange(points.shape[1])
        twin[slit] = points.shape[1] + np.arange(slit.size)
        right = points[0, corners].mean(axis=0) > 0
        corners[:, right] = twin[corners[:, right]]
        cut = skfem.MeshQuad(np.hstack([points, points[:, slit]]).copy("C"), corners)
        return Space(cut, axisymmetric=False, reduced=True)

    def _layer(self, z: Array) -> Indices:
        return np.maximum(np.searchsorted(self.profile.boundaries, z) - 1, 0)

    def _material(self, _x: Array, z: Array, _element: Indices) -> Material:
        mv, nu = np.array([(law.mv, law.nu) for law in self.laws])[self._layer(z)].T
        return Material(hooke(mv, nu), np.zeros((2, z.size)), np.zeros(z.size, bool))

    def _head(self, space: Space, side: Array) -> Array:
        weights = Conductivity(self.profile).at(space.z) * space.volume
        flow = space.slopes.T @ scipy.sparse.diags_array(weights.ravel()) @ space.slopes
        opening = np.zeros(side.size)
        for depth, rate in self.supplies.items():
            x, z = space.mesh.p[:, space.mesh.facets]
            on_top = (x.mean(axis=0) < 0) & np.isclose(z, depth, rtol=1e-9).all(axis=0)
            nodes = _nodes_of(space, np.flatnonzero(on_top))
            lengths = np.abs(np.subtract(*space.nodes[0][nodes[:2]]))
            np.add.at(opening, nodes, rate * np.outer([1, 1, 4], lengths) / 6)
        flow = (flow + scipy.sparse.diags_array(opening)).tocsr()
        top = space.nodes[1] == 0
        given = 1.0 * (top & (side < 0))
        return np.asarray(
            skfem.solve(*skfem.condense(flow, opening, given, D=np.flatnonzero(top)))
        )

    def _contact(
        self,
        model: Model,
        nodes: Indices,
        facing: Array,
        lengths: Array,
        middles: Array,
    ) -> Contact:
        space, profile = model.space, self.profile
        z, own = space.nodes[1, nodes], model.freedoms.shape[1]
        wall = [-1, own, -1] if self.fixed else own + np.arange(3)
        unknowns = np.column_stack(
            [
                unknown_of(model.freedoms).reshape(2, -1)[:, nodes].T,
                np.tile(wall, (z.size, 1)),
            ]
        )
        # The wall's turn is counted as the lean of its top over its toe.
        zero, lever = 0 * z, 1 - z / self.embedment
        stretch = np.array(
            [
                [-facing, zero, facing, zero, facing * lever],
                [zero, zero + 1, zero, zero - 1, zero],
            ]
        )
        pressure, layers = np.empty(z.size), self._layer(middles)
        for index in np.unique(layers):
            vertical = profile.effective_stress(z[layers == index])
            pressure[layers == index] = at_rest(
                profile.layers[index], vertical, self.K0
            )[0][:, 0]
        thinnest = np.abs(space.corners[0][space.corners[0] != 0]).min()
        stiffness = _SPRING / thinnest / min(self.laws[i].mv for i in layers)
        return Contact(
            unknowns,
            stretch.transpose(2, 0, 1),
            lengths,
            pressure,
            stiffness,
            math.tan(math.radians(self.friction)),
        )
