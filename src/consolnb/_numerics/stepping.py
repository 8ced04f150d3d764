"""Steps of load and of time for equations that Newton's method may fail to solve.

Time is stepped by second-order backward differences. A step that fails, or whose error
is too large, is cut.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.history import History
from consolnb._numerics.stages import Stage, Stages, through

_MOST_CUTS = 16
_MOST_STEPS = 5000  # between two breaks of the history
_LONGEST = 1e30  # s


class Body(Protocol):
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
    body: Body,
    state: Array,
    shares_at: Callable[[float], Array],
    span: tuple[float, float],
    time: float | None = None,
) -> Iterator[tuple[float, Array]]:
    """Each share of the load that is reached in no time, and its state."""
    (now, end), size = span, body.largest_share
    slope, barrier, clear = 0 * state, math.inf, 0
    while now != end:
        left = abs(end - now)
        size = min(size, left)
        share = (
            end if size > left * (1 - 1e-9) else now + math.copysign(size, end - now)
        )
        found = body.step(state, state, state + slope * size, shares_at(share), 0)
        if found is None:
            if size <= _least(body, now):
                raise body.failure(state, shares_at(now), time)
            barrier, clear, size = size, 0, size / 2
            continue
        slope, state, now = (found - state) / size, found, share
        yield now, state
        # Close in on a share that failed by halves, and then try it again.
        barrier, clear = barrier - size, clear + 1
        if barrier < 1e-6 * size:
            barrier = math.inf
        halve = clear < 3 and barrier > _least(body, now)
        size = min(barrier / 2 if halve else barrier, 2 * size, body.largest_share)


def _least(body: Body, share: float) -> float:
    return body.least_share * max(abs(share), body.least_share * body.largest_share)


def time_steps(
    body: Body,
    histories: Sequence[History],
    first_step: float,
    growth: float,
    stops: Array | None = None,
    longest: float = math.inf,
    watch: Callable[[Array, Array, float], None] = lambda *_: None,
) -> Stages:
    """The lazy steps of a history, which land exactly on each of the `stops` (s).

    `watch` is given the state, the shares and the time after each step, and may raise.
    """
    breaks = np.unique([0, *(t for history in histories for t in history.times)])

    def steps() -> Iterator[None]:
        state = body.initial
        for start, end in pairwise([*breaks.tolist(), math.inf]):
            # Only the load acts at once: a suction needs time to draw water.
            before = np.array([history.before(start) for history in histories])
            shares = np.array([float(history.at(start)) for history in histories])

            def jumped(share: float, before: Array = before) -> Array:
                return np.append(share, before[1:])

            for _, reached in load_steps(
                body, state, jumped, (before[0], shares[0]), start
            ):
                state = reached
            stages.append(stage := Stage(start, end - start))
            stage.record(0, state)
            rates = np.array([history.rate(start, end) for history in histories])
            inside = np.zeros(0) if stops is None else np.unique(stops) - start
            ends = np.append(
                inside[(inside > 0) & (inside < stage.length)], stage.length
            )
            for _ in _fill(
                body, stage, shares, rates, first_step, growth, ends, longest
            ):
                since = stage.times[-1]
                watch(stage.states[-1], shares + rates * since, start + since)
                yield None
            state = stage.states[-1]

    stages = Stages(breaks, steps())
    return stages


def _fill(
    body: Body, stage: Stage, shares: Array, rates: Array, length: float, growth: float,
    ends: Array, longest: float,
) -> Iterator[None]:  # fmt: skip
    times, states, cuts = stage.times, stage.states, 0
    speed = float(np.abs(rates).max())
    length = min(length, stage.length / 8)
    longest = min(longest, body.largest_share / speed if speed else math.inf)
    while (now := times[-1]) < stage.length and now < 10 * _LONGEST:
        stop = ends[np.searchsorted(ends, now, side="right")]
        length = min(length, longest)
        if length < stop - now < 2 * length:  # rather than leave a sliver
            length = (stop - now) / 2
        length = min(length, stop - now)
        then = stop if length >= stop - now else now + length
        last = start = guess = states[-1]
        duration = then - now
        # The first state is left out: the pressure at a drained face jumps after it.
        if len(times) > 2:
            ratio = duration / (now - times[-2])
            start = last + ratio**2 / (1 + 2 * ratio) * (last - states[-2])
            guess = last + ratio * (last - states[-2])
            duration *= (1 + ratio) / (1 + 2 * ratio)
        found = body.step(last, start, guess, shares + rates * then, duration)
        error = 0.0
        if found is not None and len(times) > 3:
            error = body.error(found, through(times[-3:], states[-3:], then))
        if found is None or error > 3:
            cuts += 1
            reached = shares + rates * now
            # Under a rising load, a step that adds next to nothing has failed.
            spent = found is None and 0 < speed * length < _least(body, reached[0]) / 3
            if spent or cuts > _MOST_CUTS or length < 1e-9 * now:
                raise body.failure(last, reached, stage.start + now)
            length /= 3
            continue
        if len(times) > _MOST_STEPS + ends.size:
            raise body.failure(last, shares + rates * now, stage.start + now)
        stage.record(then, found)
        yield None
        length *= 1 if cuts else min(growth, 0.9 * max(error, 1e-9) ** (-1 / 3))
        cuts = 0
