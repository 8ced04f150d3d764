"""Nonlinear ground through time, by third-order backward differences.

Steps are chosen for their error and not for the times asked, so that an answer does not
depend on what else was asked. They are taken when first needed, and kept.
"""

import math
from collections.abc import Callable

import numpy as np
import scipy

from consolnb._checks import Array, depth_range
from consolnb._numerics.stepping import BackwardDifferences
from consolnb._numerics.time_stepper import Stage, interpolated
from consolnb.consolidation.cells import least_of
from consolnb.consolidation.flow import Forcing
from consolnb.consolidation.problem import Problem
from consolnb.consolidation.sinking import Sinking
from consolnb.consolidation.step import CellState, FiniteVolumes, Tolerances
from consolnb.units import day

_TOLERANCE = 3e-5  # of one step, as a share of the load and of the settlement
_FIRST_STEP = 1e-3  # s
_MOST_STEPS = 10_000  # between two breaks of the history


class NonlinearGround(BackwardDifferences):
    """A state is the three arrays of a `CellState`, end to end."""

    _order = 3

    def __init__(self, problem: Problem, fineness: float = 1) -> None:
        self._problem, self._tolerance = problem, _TOLERANCE / fineness**2
        self._volumes = volumes = FiniteVolumes(problem, fineness)
        cells, (z, thickness, _) = volumes.cells, volumes.mesh
        gain = cells.most_gain
        self._counted = thickness * (z > problem.datum)
        self._rest = rest = CellState(*np.zeros((3, z.size)))
        strain = volumes.state(gain, rest.plastic, None).strain
        self._size = (
            float(thickness @ strain + cells.creep @ thickness[cells.creeping]) + 1e-12
        )
        creeping = problem.profile.effective_stress(z[cells.creeping])
        self._stress = max(float(gain.max()), 0.05 * creeping.max(initial=0), 1e-6)
        self._weights = thickness * ~volumes.held * (cells.mv + cells.elastic > 0)
        self._weights /= self._weights.sum() or 1
        # After each step, by the start of its stage: a search asks for them many times.
        self._settlements: dict[float, list[float]] = {}
        self._forcings: dict[float, list[Forcing]] = {}
        self._sinking = None
        if problem.buoyancy:
            # Well below the error of a step, or the steps would shrink to follow it.
            self._sinking = Sinking(volumes, 0.15 * self._tolerance * self._size)
        histories = [case.history for case in problem.cases]
        super().__init__(np.concatenate(rest), histories, problem.breaks)

    def final(self, *shares: float) -> float:
        volumes, rest = self._volumes, self._rest
        forcing = volumes.network.forcing(np.array(shares))
        if self._sinking:
            forcing = self._sinking.final_forcing(np.array(shares))
        state = volumes.state(forcing.load, rest.plastic, None)
        if not forcing.suction:
            return float(self._counted @ state.strain)
        # Water may seep to the drains for ever, so find the steady pressures.
        tolerances = Tolerances(1e-7 * self._stress, 1e-7 * self._size)
        for _ in range(200):
            gain = volumes.with_held(state.gain, forcing)
            links = volumes.network.links(state.strain)
            found = volumes.advance(
                rest, gain, links, forcing, 1e30, tolerances, creeps=False
            )
            if found is None:
                break
            if np.abs(found.gain - gain).max() < 100 * tolerances.stress:
                return float(self._counted @ found.strain)
            state = volumes.state((found.gain + gain) / 2, rest.plastic, None)
        raise ValueError("The final state under the vacuum does not converge.")

    def most_creep_unloaded(self, time: float) -> float:
        """A bound (m) on the settlement under no load: as if the water left freely."""
        strain = self._volumes.cells.creep_at_rest(time)
        return float(self._counted @ strain)

    def doubts(self) -> list[str]:
        """Of the steps taken so far."""
        cells, mesh = self._volumes.cells, self._volumes.mesh
        least = np.min(
            [_arrays(stage).gain.min(axis=0) for stage in self.stages], axis=0
        )
        if not (lifted := mesh.z[least * cells.per_stress < -1]).size:
            return []
        return [
            "Seepage takes the effective stress to zero "
            f"{depth_range(lifted[0], lifted[-1])} for a time. Real water would escape "
            "sideways or through cracks, so early results are rough."
        ]

    def settlement(self, times: Array) -> Array:
        def settled(stage: Stage) -> Array:
            known = self._settlements.setdefault(stage.start, [])
            new = stage.states[len(known) :]
            known += [float(self._counted @ _unpacked(state).strain) for state in new]
            return np.array(known)

        return self._between(times, settled)

    def settlement_below(self, times: Array, z: Array) -> Array:
        nodes, thickness, _ = self._volumes.mesh
        deeper = np.clip(nodes + thickness / 2 - z[:, None], 0, thickness).T
        return self._between(times, lambda stage: _arrays(stage).strain @ deeper)

    def stress_gain(self, times: Array, z: Array) -> Array:
        return self._between(times, lambda stage: self._at(z, _arrays(stage).gain))

    def pressure(self, times: Array, z: Array) -> Array:
        def carried(stage: Stage) -> Array:
            gains = _arrays(stage).gain
            if self._sinking:
                gains = gains + [each.relief for each in self._forcings[stage.start]]
            return self._at(z, gains)

        # The gain of stress is monotone where the pressure is not, as under a ramp.
        loads = self._problem.shares(times) @ self._at(z, self._volumes.cells.loads)
        return np.asarray(loads - self._between(times, carried))

    def _at(self, z: Array, values: Array) -> Array:
        """From the nodes, on the last axis, to some depths."""
        nodes = self._volumes.mesh.z
        at = np.interp(z, nodes, np.arange(nodes.size))
        index = np.minimum(at.astype(int), nodes.size - 2)
        upper, lower = values[..., index], values[..., index + 1]
        return np.asarray(upper + (at - index) * (lower - upper))

    def _between(self, times: Array, values: Callable[[Stage], Array]) -> Array:
        """Interpolate between the steps, without overshoot."""
        self.reach(float(times.max()))
        owner = self.owners(times)
        parts = []
        for index in np.unique(owner):
            stage = self.stages[index]
            with np.errstate(over="ignore"):  # in the slopes of a node at rest
                curve = scipy.interpolate.PchipInterpolator(stage.times, values(stage))
            parts.append(curve(times[owner == index] - stage.start))
        return np.concatenate(parts)[np.argsort(np.argsort(owner, kind="stable"))]

    def _jump(self, stage: Stage, state: Array) -> Array:
        last, self._length = _unpacked(state), min(_FIRST_STEP, 1e-3 * stage.length)
        volumes = self._volumes

        def respond(forcing: Forcing) -> CellState:
            return volumes.state(volumes.with_held(last.gain, forcing), last.plastic, 0)

        if self._sinking:
            self._sinking.begin(stage)
            found, forcing = self._sinking.balanced(
                stage.shares, 0, last.strain, respond
            )
        else:
            forcing = volumes.network.forcing(stage.shares)
            found = respond(forcing)
        if found is None:
            raise self._failure(stage)
        self._forcings[stage.start] = [forcing]
        return np.concatenate(found)

    def _step(self, stage: Stage) -> tuple[float, Array]:
        kept = super()._step(stage)
        self._forcings[stage.start].append(self._last_tried)
        return kept

    def _resized(self, stage: Stage, length: float, error: float, cuts: int) -> float:
        if len(stage.times) == 1 and not error:
            return min(day, 0.1 * stage.length)
        order = min(max(len(stage.times) - 1, 1), self._order)
        if error > 1:
            return length * float(max(0.8 / error ** (1 / order), 0.05))
        return length * float(min(0.85 / (error + 1e-12) ** (1 / order), 3))

    def _failure(self, stage: Stage) -> ValueError:
        return ValueError(
            "The solution does not converge after day "
            f"{(stage.start + max(stage.times, default=0)) / day:.4g}. Check the units "
            "of cv or k. If a LogLaw starts at zero stress, give the ground a crust "
            "or a surcharge."
        )

    def _solve(
        self, stage: Stage, time: float, start: Array, duration: float
    ) -> tuple[Array | None, float]:
        if (count := len(stage.times)) > _MOST_STEPS:
            raise self._failure(stage)
        cells, volumes = self._volumes.cells, self._volumes
        known = slice(-(points := min(max(count - 1, 1), self._order)), None)
        gain, strain, _ = _unpacked(
            interpolated(stage.times[known], stage.states[known], time)
        )
        last, begin = _unpacked(stage.states[-1]), _unpacked(start)
        # Extrapolation must not halve the stress, nor yield where nothing does.
        halved = 1 + (2 * gain - last.gain) * cells.per_stress < 0
        guess, plastic = np.where(halved, last.gain, gain), last.plastic.copy()
        plastic[cells.creeping] = begin.plastic[cells.creeping]
        begin = begin._replace(plastic=plastic)
        links = volumes.network.links(strain, stage.start >= self._problem.drains_start)
        tolerances = Tolerances(
            30 * self._tolerance * self._stress, 0.02 * self._tolerance * self._size
        )

        def respond(forcing: Forcing) -> CellState | None:
            held = volumes.with_held(guess, forcing)
            return volumes.advance(begin, held, links, forcing, duration, tolerances)

        forcing = before = self._forcings[stage.start][-1]
        if self._sinking:
            shares = stage.shares_at(time)
            found, forcing = self._sinking.balanced(shares, time, strain, respond)
        else:
            if any(stage.rates):
                forcing = volumes.network.forcing(stage.shares_at(time))
            found = respond(forcing)
        self._last_tried = forcing
        if found is None:
            return None, math.inf
        error = 0.0  # the first step takes whatever happens at once
        if count > 1:
            moved = volumes.mesh.thickness @ np.abs(found.strain - strain) / self._size
            # Pressure has a kink wherever a cell yields, which no step would resolve.
            pressed = 0.2 * self._weights @ np.abs(found.gain - gain) / self._stress
            share = duration / (time - stage.times[-points]) if points > 2 else 0.1
            error = float(share * max(moved, pressed) / self._tolerance)
            error = max(error, self._undershoot(last, found, before, forcing))
        return np.concatenate(found), error

    def _undershoot(
        self, old: CellState, new: CellState, before: Forcing, after: Forcing
    ) -> float:
        """How far a step takes the pressure below any that could draw it there.

        A thin cell that empties fast can overshoot unseen by the mean error.
        """
        lowest = min(least_of(before.load - old.gain), -before.suction, -after.suction)
        lowest += min(least_of(after.load - before.load), 0)
        return (lowest - least_of(after.load - new.gain)) / (3e-4 * self._stress)


def _unpacked(state: Array) -> CellState:
    size = state.size // 3
    return CellState(state[:size], state[size:-size], state[-size:])


def _arrays(stage: Stage) -> CellState:
    """Each shaped (steps, nodes)."""
    return CellState(*np.hsplit(np.array(stage.states), 3))
