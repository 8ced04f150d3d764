"""The results of raising a load or a head in steps."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from consolnb._checks import Array
from consolnb._display import ShownAsTable, significant
from consolnb._numerics.stepping import load_steps
from consolnb.fem.engine.plastic_solver import Collapse, NotConverged, PlasticSolver
from consolnb.fem.engine.snapshot import Snapshot

_HEAVIEST = 1e4  # times the first estimate of the collapse
_SOFTENED = 3  # the stiffness so far, over that of the last steps, near a collapse


@dataclass(frozen=True, eq=False, repr=False)
class LoadSteps(ShownAsTable, ABC):
    notes: tuple[str, ...]
    _solver: PlasticSolver
    _states: list[Array]
    _collapses: ClassVar[bool] = True  # just after its last point

    @abstractmethod
    def _when(self, index: int) -> str: ...

    @property
    def unknowns(self) -> int:
        """The size of the equations."""
        return int(self._solver.equations.size)

    @property
    def residuals(self) -> list[list[float]]:
        """For each step tried: the unbalanced force over the load, by iteration."""
        return [list(sizes) for sizes in self._solver.residuals]

    def at(self, index: int = -1) -> Snapshot:
        """The fields at one of the points of the curve; by default, the last."""
        count, solver = len(self._states), self._solver
        if not (isinstance(index, int | np.integer) and -count <= index < count):
            raise ValueError(
                f"index must be a whole number from 0 to {count - 1}; got {index!r}."
            )
        index %= count
        state, earlier = self._states[index], [solver.initial, *self._states][index]
        slip = solver.equations.split(state - earlier).moved
        if index == count - 1 and self._collapses and solver.last_try is not None:
            slip = solver.last_try
        fields = solver.equations.snapshot(state, 0, slip)
        return replace(fields, _when=self._when(index))


@dataclass(frozen=True, eq=False, repr=False)
class LoadTest(LoadSteps):
    """The `settlement` (m) on the axis, under each `pressure` (kPa)."""

    _collapses = False
    pressure: Array
    settlement: Array

    def _when(self, index: int) -> str:
        return f"under {significant(self.pressure[index])} kPa"


@dataclass(frozen=True, eq=False, repr=False)
class Failure(LoadTest):
    """A load test that starts from nothing and ends in collapse."""

    _collapses = True

    @property
    def capacity(self) -> float:
        """The greatest pressure that was carried, kPa."""
        return float(self.pressure[-1])


@dataclass(frozen=True, eq=False, repr=False)
class CriticalHead(LoadSteps):
    """At each `head` (m): the `heave` of the floor, and the `lean` of the wall.

    Both are in m. The heave is the greatest, and the lean is at the ground.
    """

    head: Array
    heave: Array
    lean: Array

    def _when(self, index: int) -> str:
        return f"at a head of {significant(self.head[index])} m"

    @property
    def critical(self) -> float:
        """The greatest head that was held, m."""
        return float(self.head[-1])


def to_collapse(
    solver: PlasticSolver, estimate: float, enough: float = math.inf
) -> tuple[Array, list[Array], list[str]]:
    """Each share that is carried, its state, and any doubts.

    The load rises in equal steps to the `estimate`, and then by equal ratios. It
    stops without a collapse once it is more than `enough`.
    """

    def share(step: float) -> Array:
        return np.array([estimate * (step if step < 1 else math.exp(step - 1))])

    shares, states = [0.0], [solver.initial]
    steps = load_steps(solver, solver.initial, share, (0, 1 + math.log(_HEAVIEST)))
    try:
        for step, state in steps:
            shares.append(share(step)[0])
            states.append(state)
            solver.least_share = solver.limits.precision / max(step, 1)
            if shares[-1] > enough:
                return np.array(shares), states, []
    except Collapse as collapse:
        return np.array(shares), states, [str(collapse)] if len(states) == 1 else []
    except NotConverged:
        moved = [np.abs(solver.equations.split(state).moved).max() for state in states]
        earlier = np.interp(0.98 * shares[-1], shares, moved)
        if moved[-1] - earlier <= _SOFTENED * 0.02 * moved[-1]:
            raise
        doubt = (
            "The ground has lost most of its stiffness, and no balance is found for a "
            "further step, but it is not seen to run away. So the true limit may be "
            "somewhat higher. Check with another fineness."
        )
        return np.array(shares), states, [doubt]
    raise ValueError(
        f"Nothing collapses under {_HEAVIEST:,.0f} times the expected capacity. The "
        "ground may be unable to spread: check half_width, or use load_test."
    )
