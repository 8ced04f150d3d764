"""Steps of load and of time for equations that Newton's method may fail to solve.

A step that fails, or whose error is too large, is cut.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.history import History
from consolnb._numerics.time_stepper import (
    Stage,
    TimeStepper,
    interpolated,
    lagrange_weights,
)

_MOST_CUTS = 16
_MOST_STEPS = 5000  # between two breaks of the history
_LONGEST = 1e32  # s


class NonlinearSystem(Protocol):
    """Its state is one array. Shares are those of its histories, the load's first."""

    initial: Array
    # The most of the load to put on in one step, and the least worth trying.
    largest_share: float
    least_share: float

    def step(
        self, last: Array, start: Array, guess: Array, shares: Array, duration: float
    ) -> Array | None:
        """One backward-Euler step of the contents in `start`, or None if it fails."""

    def error(self, state: Array, predicted: Array) -> float:
        """Their difference, where 1 is as much as can be allowed."""

    def failure(self, state: Array, shares: Array, time: float | None) -> ValueError:
        """Why no step can be taken from here."""


def load_steps(
    system: NonlinearSystem,
    state: Array,
    shares_at: Callable[[float], Array],
    span: tuple[float, float],
    time: float | None = None,
) -> Iterator[tuple[float, Array]]:
    """Each share of the load that is reached in no time, and its state."""
    (now, end), size = span, system.largest_share
    slope, barrier, clear = 0 * state, math.inf, 0
    while now != end:
        left = abs(end - now)
        size = min(size, left)
        share = (
            end if size > left * (1 - 1e-9) else now + math.copysign(size, end - now)
        )
        found = system.step(state, state, state + slope * size, shares_at(share), 0)
        if found is None:
            if size <= _least(system, now):
                raise system.failure(state, shares_at(now), time)
            barrier, clear, size = size, 0, size / 2
            continue
        slope, state, now = (found - state) / size, found, share
        yield now, state
        # Close in on a share that failed by halves, and then try it again.
        barrier, clear = barrier - size, clear + 1
        if barrier < 1e-6 * size:
            barrier = math.inf
        halve = clear < 3 and barrier > _least(system, now)
        size = min(barrier / 2 if halve else barrier, 2 * size, system.largest_share)


def _least(system: NonlinearSystem, share: float) -> float:
    return system.least_share * max(
        abs(share), system.least_share * system.largest_share
    )


class BackwardDifferences(TimeStepper):
    """Backward differences (BDF) of up to `_order`, with steps chosen for their error.

    The first state of a stage is left out of the differences, since the pressure at a
    drained face jumps after it.
    """

    _order = 2
    _greatest_error = 1.0  # of a step that is kept
    _length = 0.0  # s, of the next step

    @abstractmethod
    def _solve(
        self, stage: Stage, time: float, start: Array, duration: float
    ) -> tuple[Array | None, float]:
        """A backward-Euler step from `start`, or None; and its error over the aim."""

    @abstractmethod
    def _failure(self, stage: Stage) -> ValueError:
        """Why no further step can be taken."""

    @abstractmethod
    def _resized(self, stage: Stage, length: float, error: float, cuts: int) -> float:
        """The length to try after a step with this error, which is inf if it failed."""

    def _next_time(self, stage: Stage, stop: float) -> float:
        now = stage.times[-1]
        if self._length >= stop - now:
            return stop
        return now + min(self._length, (stop - now) / 2)  # rather than leave a sliver

    def _step(self, stage: Stage) -> tuple[float, Array]:
        times, states, now = stage.times, stage.states, stage.times[-1]
        for cuts in range(_MOST_CUTS + 1):
            time = self._next_time(stage, stage.length)
            if time - now <= 1e-9 * now or now > _LONGEST:
                break
            past = slice(-min(max(len(times) - 1, 1), self._order), None)
            duration = 1 / sum(1 / (time - t) for t in times[past])
            weights = zip(lagrange_weights(times[past], time), times[past], strict=True)
            start = np.dot(
                [duration * w / (time - t) for w, t in weights], states[past]
            )
            found, error = self._solve(stage, time, start, duration)
            error = math.inf if found is None else error
            self._length = self._resized(stage, time - now, error, cuts)
            if found is not None and error <= self._greatest_error:
                return time, found
        raise self._failure(stage)


class SystemSteps(BackwardDifferences):
    """A `NonlinearSystem` through time. The steps land exactly on the `stops` (s).

    `watch` is given the state, the shares and the time after each step, and may raise.
    """

    _greatest_error = 3.0

    def __init__(
        self, system: NonlinearSystem, histories: Sequence[History], first_step: float,
        growth: float, stops: Array | None = None, longest: float = math.inf,
        watch: Callable[[Array, Array, float], None] | None = None,
    ) -> None:  # fmt: skip
        super().__init__(system.initial, histories)
        self._system, self._first_step, self._growth = system, first_step, growth
        self._stops = np.unique([] if stops is None else stops)
        self._longest, self._watch = longest, watch

    def _jump(self, stage: Stage, state: Array) -> Array:
        # Only the load acts at once: a suction needs time to draw water.
        def shares(share: float) -> Array:
            return np.append(share, stage.before[1:])

        span = stage.before[0], stage.shares[0]
        for _, reached in load_steps(self._system, state, shares, span, stage.start):
            state = reached
        self._length = min(self._first_step, stage.length / 8)
        return state

    def _next_time(self, stage: Stage, stop: float) -> float:
        speed = max(float(np.abs(stage.rates).max()), 1e-300)
        self._length = min(
            self._length, self._longest, self._system.largest_share / speed
        )
        stops = self._stops - stage.start
        later = stops[stops > stage.times[-1] * (1 + 2e-9)]
        return super()._next_time(
            stage, later[later < stop * (1 - 2e-9)].min(initial=stop)
        )

    def _step(self, stage: Stage) -> tuple[float, Array]:
        if len(stage.times) > _MOST_STEPS + self._stops.size:
            raise self._failure(stage)
        time, state = super()._step(stage)
        if self._watch:
            self._watch(state, stage.shares_at(time), stage.start + time)
        return time, state

    def _solve(
        self, stage: Stage, time: float, start: Array, duration: float
    ) -> tuple[Array | None, float]:
        times, states, system = stage.times, stage.states, self._system
        known = slice(-2 if len(times) > 2 else -1, None)
        guess = interpolated(times[known], states[known], time)
        found = system.step(states[-1], start, guess, stage.shares_at(time), duration)
        if found is None:
            # Under a rising load, a step that adds next to nothing has failed.
            added = np.abs(stage.rates).max() * (time - times[-1])
            if 0 < added < _least(system, stage.shares_at(times[-1])[0]) / 3:
                raise self._failure(stage)
        if found is None or len(times) < 4:
            return found, 0
        return found, system.error(found, interpolated(times[-3:], states[-3:], time))

    def _resized(self, stage: Stage, length: float, error: float, cuts: int) -> float:
        if error > self._greatest_error:
            return length / 3
        return length * (
            1 if cuts else min(self._growth, 0.9 * max(error, 1e-9) ** (-1 / 3))
        )

    def _failure(self, stage: Stage) -> ValueError:
        now = stage.times[-1]
        return self._system.failure(
            stage.states[-1], stage.shares_at(now), stage.start + now
        )
