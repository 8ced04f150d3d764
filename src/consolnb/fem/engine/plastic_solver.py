"""A mesh that can yield, as the steps of load and time see it."""

import math
from collections.abc import Callable

import numpy as np

from consolnb._checks import Array
from consolnb._display import significant, time_unit
from consolnb.fem.engine.equations import Equations, StepEquations
from consolnb.fem.engine.newton import NewtonResult, newton

# The force left unbalanced, as a share of the greatest load so far.
_TOLERANCE, _RELAXED_TOLERANCE, _LOOSEST = 1e-5, 1e-4, 1e-2
_MOST_ITERATIONS, _MOST_RELAXATIONS, _REFACTORISE = 40, 1200, 100
# A step is cut if it moves the ground this many times as far as all the steps before
# it, with the movement of ground that does not fail added.
_TOO_FAR = 6
_SPENT = 50  # how far the ground's stiffness has fallen when it counts as gone
# A step of load that adds this many per cent of movement for each per cent of load is
# part of the collapse, although a mesh may find a balance for it.
_RUNNING = 100


class Collapse(ValueError):
    """The ground cannot carry the load. `share` is the most of it that was carried."""

    def __init__(self, message: str, *, share: float = 0) -> None:
        super().__init__(message)
        self.share = share


class NotConverged(ValueError):
    """No balance was found, but the ground was not seen to run away."""


class PlasticSolver:
    least_share = 0.005

    def __init__(
        self,
        equations: Equations,
        largest_share: float,
        step_error: float = math.inf,
        hint: str = "",
    ) -> None:
        """`step_error` is a share of the movement. `hint` ends a collapse's message."""
        self.equations, self.initial = equations, equations.initial
        self.largest_share, self._step_error, self._hint = (
            largest_share,
            step_error,
            hint,
        )
        # Equilibrium need be no more exact than the time steps are.
        self._tolerance = _TOLERANCE
        if math.isfinite(step_error):
            self._tolerance = float(np.clip(step_error / 3, _TOLERANCE, _LOOSEST))
        self.residuals: list[list[float]] = []  # of Newton's method, in each step tried
        self.last_try: Array | None = None  # how the last step that failed moved
        self._load = self._safe = 0.0
        self._spent = self._ran_away = False

    def step(
        self, last: Array, start: Array, guess: Array, shares: Array, duration: float
    ) -> Array | None:
        step = StepEquations(self.equations, start, shares, duration)
        load, moved = max(self._load, step.load), self.equations.split(last).moved
        so_far = np.abs(moved).max() + step.safe_movement
        reach = _TOO_FAR * so_far

        def distance(unknowns: Array) -> float:
            return float(np.abs(unknowns[: moved.size] - moved).max())

        def diverged(unknowns: Array) -> bool:
            return not distance(unknowns) <= reach

        first, tolerance = step.bounded(guess), self._tolerance * load
        with np.errstate(all="ignore"):
            found = newton(
                step.trials(last),
                first,
                tolerance,
                _MOST_ITERATIONS,
                diverged,
                self.equations.restrain,
            )
            self.residuals.append([size / (load or 1) for size in found.sizes])
            if not (found.trial.size <= tolerance or diverged(found.unknowns)):
                tolerance = max(tolerance, _RELAXED_TOLERANCE * load)
                found = _relax(step, last, first, tolerance, diverged)
        gained, gone = step.safe_movement - self._safe, distance(found.unknowns)
        far = gone > so_far / 4
        soft = gone * self._safe > _RUNNING * gained * so_far > 0
        running = far and soft and not duration
        if found.trial.size <= tolerance and gone <= reach and not running:
            self._load, self._safe = load, step.safe_movement
            self._spent = 0 < _SPENT * gained < gone
            return found.trial.state()
        self.last_try = found.unknowns[: moved.size] - moved
        self._ran_away = (self._spent and not duration) or far
        return None

    def error(self, state: Array, predicted: Array) -> float:
        moved, foreseen = (self.equations.split(s).moved for s in (state, predicted))
        size = max(np.abs(moved).max(), 1e-12)
        return float(np.abs(moved - foreseen).max() / size / self._step_error)

    def failure(self, state: Array, shares: Array, time: float | None) -> ValueError:
        if self._ran_away:
            return self.collapse(shares, time)
        return NotConverged(
            f"The equations do not converge at {_when(shares, time)}. The ground may "
            "be close to collapse, but is not seen to run away. Try another fineness."
        )

    def collapse(self, shares: Array, time: float | None) -> Collapse:
        message = f"The ground collapsed at {_when(shares, time)}. {self._hint}"
        return Collapse(message.strip(), share=float(shares[0]))


def _when(shares: Array, time: float | None) -> str:
    name, unit = time_unit(time or 0)
    after = f", after {significant(time / unit)} {name}" if time else ""
    return f"{100 * shares[0]:.3g} % of the load{after}"


def _relax(
    step: StepEquations, state: Array, unknowns: Array, tolerance: float,
    diverged: Callable[[Array], bool],
) -> NewtonResult:  # fmt: skip
    """Let the soil move under its unbalanced force, until it rests or runs away.

    Where soil dilates less than its friction, one step may have no solution though the
    load can be carried. So take many, each kept, with the elastic stiffness for a mass.
    The speed is dropped whenever it works against the force.
    """
    now, last, since, solve = step.trials(state)(unknowns), unknowns, 0, None
    for iteration in range(_MOST_RELAXATIONS):
        if not now.size > tolerance or diverged(unknowns):
            break
        state = now.state()
        if iteration % _REFACTORISE == 0:
            solve = step.elastic_solver(state)
        if solve is None:
            break
        reached = unknowns - solve(now.residual)
        speed, last = reached - last, reached
        since = 0 if speed @ now.residual > 0 else since + 1
        unknowns = reached + since / (since + 3) * speed
        now = step.trials(state)(unknowns)
    return NewtonResult(unknowns, now, [])
