"""Nonlinear ground through time, by the second-order backward formula.

Steps are chosen for their error and not for the times asked, so that an answer does not
depend on what else was asked. They are taken when first needed, and kept.
"""

import math
from collections.abc import Callable, Generator, Iterator
from itertools import pairwise

import numpy as np
import scipy

from consolnb._checks import Array, depth_range
from consolnb._numerics.stages import Stage, Stages, through
from consolnb.consolidation.problem import Problem
from consolnb.consolidation.step import Enough, Forcing, State, Stepper
from consolnb.units import day

_TOLERANCE = 1e-5  # of one step, as a share of the load and of the settlement
_FIRST_STEP = 1e-3  # s
_MOST_STEPS = 10_000  # between two breaks of the history


class NonlinearGround:
    def __init__(self, problem: Problem, fineness: float = 1) -> None:
        self._problem, self._tolerance = problem, _TOLERANCE / fineness**3
        self._stepper = stepper = Stepper(problem, fineness)
        cells, (z, thickness, _) = stepper.cells, stepper.mesh
        peak = Forcing(
            problem.history.shares.max(), problem.vacuum_history.shares.max()
        )
        gain = np.abs(cells.load) * peak.share + problem.vacuum * peak.vacuum_share
        self._counted = thickness * (z > problem.datum)
        self._rest = rest = State(*np.zeros((3, z.size)))
        strain = stepper.state(gain, rest.plastic, None).strain
        self._size = (
            float(thickness @ strain + cells.creep @ thickness[cells.creeping]) + 1e-12
        )
        creeping = problem.profile.effective_stress(z[cells.creeping])
        self._stress = max(float(gain.max()), 0.05 * creeping.max(initial=0), 1e-6)
        self._weights = thickness * ~stepper.held * (cells.mv + cells.elastic > 0)
        self._weights /= self._weights.sum() or 1
        self._stages = Stages(problem.breaks, self._march())

    def final(self, share: float, vacuum_share: float) -> float:
        stepper, forcing, rest = self._stepper, Forcing(share, vacuum_share), self._rest
        state = stepper.state(stepper.cells.load * share, rest.plastic, None)
        if not self._problem.vacuum * vacuum_share:
            return float(self._counted @ state.strain)
        # Water may seep to the drains for ever, so find the steady pressures.
        enough = Enough(1e-7 * self._stress, 1e-7 * self._size)
        for _ in range(200):
            gain = stepper.with_held(state.gain, forcing)
            links = stepper.network.links(state.strain)
            found = stepper.advance(
                rest, gain, links, forcing, 1e30, enough, creeps=False
            )
            if found is None:
                break
            if np.abs(found.gain - gain).max() < 100 * enough.stress:
                return float(self._counted @ found.strain)
            state = stepper.state((found.gain + gain) / 2, rest.plastic, None)
        raise ValueError("The final state under the vacuum does not converge.")

    def most_creep_unloaded(self, time: float) -> float:
        """A bound (m) on the settlement under no load: as if the water left freely."""
        strain = self._stepper.cells.creep_at_rest(time)
        return float(self._counted @ strain)

    def doubts(self) -> list[str]:
        """Of the steps taken so far."""
        cells, mesh = self._stepper.cells, self._stepper.mesh
        least = np.min(
            [np.min(stage.states, axis=0)[:-1] for stage in self._stages], axis=0
        )
        if not (lifted := mesh.z[least * cells.per_stress < -1]).size:
            return []
        return [
            "Seepage takes the effective stress to zero "
            f"{depth_range(lifted[0], lifted[-1])} for a time. Real water would escape "
            "sideways or through cracks, so early results are rough."
        ]

    def settlement(self, times: Array) -> Array:
        return self._between(
            times, lambda stage: np.array([s[-1:] for s in stage.states])
        )[:, 0]

    def pressure(self, times: Array, z: Array) -> Array:
        nodes = self._stepper.mesh.z
        at = np.interp(z, nodes, np.arange(nodes.size))
        index = np.minimum(at.astype(int), nodes.size - 2)

        def at_depths(values: Array) -> Array:
            return np.asarray(
                values[index] + (at - index) * (values[index + 1] - values[index])
            )

        # The gain of stress is monotone where the pressure is not, as under a ramp.
        gains = self._between(
            times, lambda stage: np.array([*map(at_depths, stage.states)])
        )
        load = at_depths(self._stepper.cells.load)
        return np.outer(self._problem.history.at(times), load) - gains

    def _between(self, times: Array, values: Callable[[Stage], Array]) -> Array:
        """Interpolate between the steps, without overshoot."""
        for _ in self._stages.reach(float(times.max())):
            pass
        owner = self._stages.owners(times)
        parts = []
        for index in np.unique(owner):
            stage = self._stages[index]
            with np.errstate(over="ignore"):  # in the slopes of a node at rest
                curve = scipy.interpolate.PchipInterpolator(stage.times, values(stage))
            parts.append(curve(times[owner == index] - stage.start))
        return np.concatenate(parts)[np.argsort(np.argsort(owner, kind="stable"))]

    def _forcing(self, start: float, end: float) -> Callable[[float], Forcing]:
        """The shares at a time since `start`, up to just before any jump at `end`."""
        histories = self._problem.history, self._problem.vacuum_history
        first = np.array([history.at(start) for history in histories])
        rates = np.array([history.rate(start, end) for history in histories])
        return lambda since: Forcing(*(first + rates * since).tolist())

    def _march(self) -> Iterator[None]:
        state, breaks = self._rest, self._problem.breaks.tolist()
        for start, end in pairwise([*breaks, math.inf]):
            self._stages.append(stage := Stage(start, end - start))
            forcing = self._forcing(start, end)
            gain = self._stepper.with_held(state.gain, forcing(0))
            state = self._stepper.state(gain, state.plastic, 0)
            self._record(stage, 0, state)
            state = yield from self._cross(stage, forcing, state)

    def _cross(
        self, stage: Stage, forcing: Callable[[float], Forcing], state: State
    ) -> Generator[None, None, State]:
        past, length = [(0.0, state)], min(_FIRST_STEP, 1e-3 * stage.length)
        for _ in range(_MOST_STEPS):
            now = past[-1][0]
            time = now + length
            if now + 1.2 * length >= stage.length:
                time = stage.length
            if time <= now:
                break
            state, error = self._attempt(past, time, forcing(time))
            error = max(
                error, self._undershoot(past[-1][1], forcing(now), state, forcing(time))
            )
            # The first step takes whatever happens at once, and is then forgotten.
            first = len(stage.times) == 1
            if error > 1 and not (first and error < math.inf):
                length = (time - now) * max(0.8 / error ** (1 / len(past)), 0.05)
                continue
            self._record(stage, time, state)
            yield None
            if time == stage.length:
                return state
            length = (time - now) * min(0.85 / (error + 1e-12) ** (1 / len(past)), 3)
            past = [*past[-2:], (time, state)]
            if first:
                past, length = past[-1:], min(day, 0.1 * stage.length)
        raise ValueError(
            "The solution does not converge after day "
            f"{(stage.start + now) / day:.4g}. Check the units of cv or k. "
            "If a LogLaw starts at zero stress, give the ground a crust or a surcharge."
        )

    def _attempt(
        self, past: list[tuple[float, State]], time: float, forcing: Forcing
    ) -> tuple[State, float]:
        """A step to `time`, and its error over the tolerance."""
        cells, stepper = self._stepper.cells, self._stepper
        times, states = [t for t, _ in past], np.array([state for _, state in past])
        gain, strain = through(times, list(states[:, :2]), time)
        start, duration = past[-1][1], time - times[-1]
        if len(past) > 1:
            ratio = duration / (times[-1] - times[-2])
            start = State(
                *(states[-1] + ratio**2 / (1 + 2 * ratio) * (states[-1] - states[-2]))
            )
            duration *= (1 + ratio) / (1 + 2 * ratio)
        last = past[-1][1]
        # Extrapolation must not halve the stress, nor yield where nothing does.
        halved = 1 + (2 * gain - last.gain) * cells.per_stress < 0
        guess = stepper.with_held(np.where(halved, last.gain, gain), forcing)
        plastic = last.plastic.copy()
        plastic[cells.creeping] = start.plastic[cells.creeping]
        start = start._replace(plastic=plastic)
        links = stepper.network.links(strain)
        enough = Enough(
            30 * self._tolerance * self._stress, 0.02 * self._tolerance * self._size
        )
        found = stepper.advance(start, guess, links, forcing, duration, enough)
        if found is None:
            return last, math.inf
        moved = stepper.mesh.thickness @ np.abs(found.strain - strain) / self._size
        # Pressure has a kink wherever a cell yields, which no step would resolve.
        pressed = 0.2 * self._weights @ np.abs(found.gain - gain) / self._stress
        share = duration / (time - times[0]) if len(past) == 3 else 0.1
        return found, share * max(moved, pressed) / self._tolerance

    def _undershoot(
        self, old: State, before: Forcing, new: State, after: Forcing
    ) -> float:
        """How far a step takes the pressure below any that could draw it there.

        A thin cell that empties fast can overshoot unseen by the mean error.
        """
        load, vacuum = self._stepper.cells.load, self._problem.vacuum
        lowest = min(
            (load * before.share - old.gain).min(),
            -vacuum * max(before.vacuum_share, after.vacuum_share),
        )
        lowest += min((load * (after.share - before.share)).min(), 0)
        return float(lowest - (load * after.share - new.gain).min()) / (
            3e-4 * self._stress
        )

    def _record(self, stage: Stage, time: float, state: State) -> None:
        """Keep the gains, and after them the settlement."""
        stage.record(time, np.append(state.gain, self._counted @ state.strain))
