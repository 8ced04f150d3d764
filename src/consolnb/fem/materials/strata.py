"""A profile's layers as the soil of a mesh."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from consolnb._checks import Array, check_flag
from consolnb._numerics.sparse import Indices
from consolnb.consolidation.checks import refuse_overload
from consolnb.consolidation.problem import Problem
from consolnb.fem.materials.elastic import Material, hooke
from consolnb.fem.materials.zones import yields
from consolnb.ground.law import is_nonlinear
from consolnb.ground.layer import Layer
from consolnb.settlement.strain import Column

ASSUMED_NU = 0.3
_RIGID = 1e5  # times the stiffest soil


class Strata:
    def __init__(self, problem: Problem, axis: float, plastic: bool = True) -> None:
        """A LogLaw is made linear for the stress under x = `axis`, unless it yields."""
        check_flag("plastic", plastic)
        refuse_overload(problem)
        self.axis, self.problem, self._plastic = axis, problem, plastic
        self.columns = [
            replace(column, x=np.array([axis]), cases=problem.cases)
            for column in problem.columns
        ]
        self.flows = [problem.flows(index) for index in range(len(self.columns))]
        if not (soft := [column for column in self.columns if column.layer.law]):
            raise ValueError("No layer has a law, so nothing can deform.")
        self.bedrock = soft[-1].bottom
        self._stiffest = min(
            _secant(c, np.array([(c.top + c.bottom) / 2]))[0][0] for c in soft
        )
        self.yields = plastic and any(map(yields, problem.profile.layers))
        self._refuse_unloading()

    def layer_at(self, z: Array) -> Indices:
        return np.asarray(np.searchsorted([c.top for c in self.columns], z) - 1)

    def material(self, z: Array, middles: Array) -> Material:
        """At depths z, in elements whose middles are at the other depths."""
        tangent, conductivity = np.empty((z.size, 4, 4)), np.zeros((2, z.size))
        layers = self.layer_at(middles)
        for index in np.unique(layers):
            here, column = layers == index, self.columns[index]
            law = column.layer.law
            mv, tightened = np.full(here.sum(), self._stiffest), np.ones(1)
            if law:
                mv, tightened = _secant(column, z[here])
            part = hooke(mv, getattr(law, "nu", ASSUMED_NU))
            if law is None and column.top < self.bedrock:
                part[:, 1, 1] *= _RIGID
            tangent[here] = part
            for row, flow in zip((1, 0), self.flows[index], strict=True):
                conductivity[row, here] = flow.conductivity * tightened + flow.rate * mv
        coupled = ~np.array([column.layer.drained for column in self.columns], bool)
        return Material(tangent, conductivity, coupled[layers])

    @cached_property
    def rates(self) -> Array:
        """ch and cv in the middle of each layer, or zero, shaped (2, layers)."""
        z = np.array([(column.top + column.bottom) / 2 for column in self.columns])
        soil = self.material(z, z)
        slow = [bool(column.layer.law) for column in self.columns]
        return np.asarray(soil.conductivity * soil.tangent[:, 1, 1] * slow)

    def _made_linear(self, layer: Layer) -> bool:
        return is_nonlinear(layer.law) and not (self._plastic and layer.strength)

    def _refuse_unloading(self) -> None:
        for layer in self.problem.profile.layers:
            if self.problem.unloads and self._made_linear(layer):
                raise ValueError(
                    f"Layer {layer.name!r}: the mesh makes a LogLaw linear, so it "
                    "cannot take load off along Cs. Make it plastic, or use "
                    "consolidate."
                )

    def doubts(self, wide: bool) -> Iterator[str]:
        for column in self.columns:
            layer, nu = column.layer, getattr(column.layer.law, "nu", 0)
            if layer.law and self._made_linear(layer):
                creep = " Its creep is left out." if layer.law._creep else ""
                yield (
                    f"Layer {layer.name!r} is made linear: at each depth it takes the "
                    f"mv of its law over the load under x = {self.axis:g}, and a "
                    f"Poisson's ratio of {ASSUMED_NU}. Times and pressures are rough."
                    f"{creep}"
                )
            elif nu > 0.45 and not (wide or layer.strength):
                yield (
                    f"Layer {layer.name!r} has nu = {nu:g}, which with its "
                    "mv leaves it almost no stiffness in shear. Give the drained "
                    "ratio: the water supplies the undrained one."
                )
            elif layer.law is None and column.top < self.bedrock and not wide:
                yield (
                    f"Layer {layer.name!r} is rigid, so it does not shorten, but it "
                    "bends like the stiffest soil. Give it a LinearLaw of its own."
                )


def _secant(column: Column, z: Array) -> tuple[Array, Array]:
    """mv at each depth, and the share of k that is left halfway through the load."""
    law, Ck = column.layer.law, column.layer.Ck
    assert law is not None
    if law._constant_mv:
        return np.full(z.size, law._constant_mv), np.ones(z.size)
    inside = np.clip(z, column.top + 1e-6 * (column.bottom - column.top), column.bottom)
    depths, index = np.unique(inside, return_inverse=True)
    initial, final = (stress[:, 0] for stress in column.stresses(depths))
    # With Cs = 0 the secant may be zero, which would leave no stiffness to invert.
    past = law.preconsolidation(np.maximum(initial, final))
    mv = np.maximum(law.secant(initial, final), 2e-4 * law.tangent(initial, past))
    e0 = law._void_ratio(initial)
    if Ck is None or e0 is None:
        return mv[index], np.ones(z.size)
    fall = np.minimum(mv * (final - initial) * (1 + e0), e0)
    return mv[index], 10 ** (-fall[index] / 2 / Ck)
