"""A model through time.

Each jump of load is a step of no duration. Other steps are of Alexander's (1977)
second-order, L-stable scheme, whose two stages share one matrix. Their length grows
fourfold at a time, so that few matrices are factorised.
"""

import math
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

import numpy as np
from tqdm import tqdm

from consolnb._checks import Array
from consolnb._display import is_static
from consolnb._numerics.stages import Stage, Stages
from consolnb.fem.engine.linear_system import LinearSystem
from consolnb.fem.engine.model import Model
from consolnb.fem.engine.snapshot import Snapshot

_GAMMA = 1 - math.sqrt(0.5)
_GROWTH, _STEPS_OF_A_LENGTH = 4, 10
_STEADY = 1e25  # s
_MOST_FACTORS = 4e7  # numbers kept in factors that may be used again
_MOST_STORED = 2.5e8  # numbers kept in results: 2 GB
_QUIET_SECONDS = 3


def held_pressures(model: Model, shares: list[float]) -> Array:
    return np.asarray(np.dot(shares, [case.pressure for case in model.load_cases]))


def show_progress(
    steps: Iterator[float], total: Callable[[], int] | None = None
) -> None:
    """Take the steps, with a bar if they are slow."""
    if next(steps, None) is not None:
        count = total() if total else None
        for _ in tqdm(
            steps,
            "Time steps",
            count,
            leave=False,
            delay=_QUIET_SECONDS,
            disable=is_static(),
        ):
            pass


class LinearIntegrator:
    """States hold the displacements, the pressures, and last the water expelled."""

    def __init__(
        self,
        model: Model,
        first_step: float,
        fineness: float = 1,
        *,
        fixed: bool = False,
    ) -> None:
        """`fixed` keeps every step at `first_step`, by backward Euler."""
        self.model, self._first_step, self._fixed = model, first_step, fixed
        self._repeats = math.ceil(_STEPS_OF_A_LENGTH * fineness)
        self._swelling = model.coupling.T.tocsr()[model.drained]
        self._outflow = model.permeability[model.drained]
        self._systems: dict[float, LinearSystem] = {}
        self._breaks = np.unique(
            [0, *(t for c in model.load_cases for t in c.history.times)]
        )
        self._stages = Stages(self._breaks, self._steps())
        self._size = model.space.displacements + model.space.linear.N + 1

    def split(self, state: Array) -> tuple[Array, Array, float]:
        count = self.model.space.displacements
        return state[:count], state[count:-1], float(state[-1])

    def steady(self, shares: list[float]) -> Array:
        return self.split(self._implicit(np.zeros(self._size), shares, _STEADY))[0]

    def displacements(self, time: float) -> Array:
        return self.split(self._stages.state(time))[0]

    def snapshot(
        self, time: float, mirrored: bool, view: tuple[float, float] | None
    ) -> Snapshot:
        self.reach(time)
        model = self.model
        displacements, pressures, water = self.split(self._stages.state(time))
        held = held_pressures(
            model, [float(c.history.at(time)) for c in model.load_cases]
        )
        if time not in self._breaks:
            pressures[model.drained] = held[model.drained]
        return Snapshot(
            time, water, model, displacements, pressures, held, mirrored, view
        )

    def reach(self, time: float) -> None:
        if self._fixed and time / self._first_step * self._size > _MOST_STORED:
            raise ValueError(
                f"It takes {time / self._first_step:.3g} steps to reach {time:g} s, "
                "which are too many to keep. Give a longer step, or none."
            )
        taken = sum(len(stage.times) - 1 for stage in self._stages)
        show_progress(self._stages.reach(time), lambda: self._count(time) - taken)

    def _count(self, time: float) -> int:
        """About how many steps lead to a time."""
        count = 2
        for start, end in pairwise([*self._breaks[self._breaks <= time], math.inf]):
            for reached in accumulate(self._lengths(end - start)):
                count += 1
                if start + reached >= time:
                    break
        return count

    def _lengths(self, whole: float) -> Iterator[float]:
        length, done = self._first_step, 0.0
        while not self._fixed and 8 * length > whole:
            length /= _GROWTH
        while True:
            for _ in range(self._repeats):
                if done + length * (1 + 1e-9) >= whole:
                    rest = whole - done
                    yield length if abs(rest - length) < 1e-9 * length else rest
                    return
                yield length
                done += length
            length *= 1 if self._fixed else _GROWTH

    def _steps(self) -> Iterator[None]:
        state, histories = (
            np.zeros(self._size),
            [c.history for c in self.model.load_cases],
        )
        for start, end in pairwise([*self._breaks.tolist(), math.inf]):
            self._stages.append(stage := Stage(start, end - start))
            shares = [float(history.at(start)) for history in histories]
            if shares[0] != histories[0].before(start):
                # Only the load acts at once: a suction needs time to draw water.
                earlier = [history.before(start) for history in histories[1:]]
                state = self._implicit(state, [shares[0], *earlier], 0)
            stage.record(0, state)
            rates = [history.rate(start, end) for history in histories]

            def at(
                since: float, shares: list[float] = shares, rates: list[float] = rates
            ) -> list[float]:
                return [
                    share + rate * since
                    for share, rate in zip(shares, rates, strict=True)
                ]

            for length in self._lengths(end - start):
                now = stage.times[-1]
                if self._fixed:
                    state = self._implicit(state, at(now + length), length)
                else:
                    part = _GAMMA * length
                    middle = self._implicit(state, at(now + part), part)
                    ahead = state + (1 - _GAMMA) / _GAMMA * (middle - state)
                    state = self._implicit(ahead, at(now + length), part)
                stage.record(now + length, state)
                if sum(len(s.times) for s in self._stages) * self._size > _MOST_STORED:
                    raise ValueError(
                        "The steps of this history are too many to keep for this "
                        "mesh. Give the history fewer points, or use fewer elements."
                    )
                yield None

    def _implicit(self, start: Array, shares: list[float], duration: float) -> Array:
        model = self.model
        before, pressure, water = self.split(start)
        force = sum(
            share * force for share, force in zip(shares, model.forces, strict=True)
        )
        after, pressure = self._system(duration).solve(
            before, pressure, np.asarray(force), held_pressures(self.model, shares)
        )
        # What the equations leave over at the drained corners has gone out there.
        kept = self._swelling @ (after - before) + duration * (self._outflow @ pressure)
        return np.concatenate([after, pressure, [water - kept.sum()]])

    def _system(self, duration: float) -> LinearSystem:
        systems = self._systems
        if duration not in systems:
            while sum(system.size for system in systems.values()) > _MOST_FACTORS:
                del systems[next(iter(systems))]
            systems[duration] = LinearSystem(self.model, duration)
        return systems[duration]
