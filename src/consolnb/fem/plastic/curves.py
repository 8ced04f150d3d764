"""The results of raising a load or a head in steps."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from consolnb._checks import Array
from consolnb._display import ShownAsTable
from consolnb.consolidation.stepping import load_steps
from consolnb.fem.plastic.body import Body, Collapse
from consolnb.fem.plastic.fields import snapshot
from consolnb.fem.snapshot import Snapshot

_HEAVIEST = 1e4  # times the first estimate of the collapse


@dataclass(frozen=True, eq=False, repr=False)
class Steps(ShownAsTable):
    notes: tuple[str, ...]
    _body: Body
    _states: list[Array]
    _mirrored: bool
    _view: tuple[float, float]
    _collapses: ClassVar[bool] = True  # just after its last point

    @property
    def unknowns(self) -> int:
        """The size of the equations."""
        return int(self._body.equations.size)

    @property
    def residuals(self) -> list[list[float]]:
        """For each step tried: the unbalanced force over the load, by iteration."""
        return [list(sizes) for sizes in self._body.residuals]

    def at(self, step: int = -1) -> Snapshot:
        """The fields at one of the points of the curve; by default, the last."""
        count = len(self._states)
        if not (isinstance(step, int | np.integer) and -count <= step < count):
            raise ValueError(
                f"step must be a whole number from 0 to {count - 1}; got {step!r}."
            )
        step %= count
        equations = self._body.equations
        earlier = self._states[step - 1] if step else equations.initial
        slip = equations.split(self._states[step] - earlier).moved
        if step == count - 1 and self._collapses and self._body.last_try is not None:
            slip = self._body.last_try
        held = np.zeros(equations.model.space.linear.N)
        return snapshot(
            equations, self._states[step], 0, held, self._mirrored, self._view, slip
        )


@dataclass(frozen=True, eq=False, repr=False)
class LoadTest(Steps):
    """The `settlement` (m) on the axis, under each `pressure` (kPa)."""

    _collapses = False
    pressure: Array
    settlement: Array


@dataclass(frozen=True, eq=False, repr=False)
class Failure(LoadTest):
    """A load test that starts from nothing and ends in collapse."""

    _collapses = True

    @property
    def capacity(self) -> float:
        """The greatest pressure that was carried, kPa."""
        return float(self.pressure[-1])


@dataclass(frozen=True, eq=False, repr=False)
class CriticalHead(Steps):
    """At each of the `heads` (m): the `heave` of the floor, and the `lean` of the wall.

    Both are in m. The heave is the greatest, and the lean is at the ground.
    """

    heads: Array
    heave: Array
    lean: Array

    @property
    def head(self) -> float:
        """The greatest head that was held, m."""
        return float(self.heads[-1])


def to_collapse(body: Body, estimate: float) -> tuple[Array, list[Array]]:
    """Each share that is carried, and its state. Steps lengthen past the `estimate`."""

    def share(step: float) -> Array:
        return np.array([estimate * (step if step < 1 else math.exp(step - 1))])

    shares, states = [0.0], [body.initial]
    try:
        for step, state in load_steps(
            body, body.initial, share, (0, 1 + math.log(_HEAVIEST))
        ):
            shares.append(share(step)[0])
            states.append(state)
            if np.abs(body.equations.split(state).moved).max() > body.furthest:
                break
    except Collapse:
        return np.array(shares), states
    if body.spent:
        return np.array(shares), states
    raise ValueError(
        "Nothing collapses before the ground has moved by half its depth. It may be "
        "unable to spread, or so soft that settlement governs: use load_test."
    )
