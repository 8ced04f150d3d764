"""Time steps that are taken when first needed, and kept."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from consolnb._checks import Array


def through(times: list[float], states: list[Array], time: float) -> Array:
    """The polynomial through some states, at another time."""
    weights = (
        math.prod((time - t) / (own - t) for t in times if t != own) for own in times
    )
    return np.asarray(sum(w * state for w, state in zip(weights, states, strict=True)))


@dataclass
class Stage:
    """The steps from one break of the history to the next, timed from its start."""

    start: float
    length: float
    times: list[float] = field(default_factory=list)
    states: list[Array] = field(default_factory=list)

    def record(self, time: float, state: Array) -> None:
        self.times.append(time)
        self.states.append(state)


class Stages(list[Stage]):
    """Filled by `steps`, which appends each stage and yields after each step."""

    def __init__(self, breaks: Array, steps: Iterator[None]) -> None:
        super().__init__()
        self._breaks, self._steps = breaks, steps
        self._stopped: ValueError | None = None

    def owners(self, times: Array) -> NDArray[np.intp]:
        """The stage of each time. The instant of a break begins the next stage."""
        return np.searchsorted(self._breaks, times, side="right") - 1

    def state(self, time: float) -> Array:
        """At any time: a cubic through the four nearest steps."""
        for _ in self.reach(time):
            pass
        stage = self[int(self.owners(np.array(time)))]
        since, times = time - stage.start, stage.times
        after = int(np.searchsorted(times, since))
        # The pressure at a drained face jumps after the first instant.
        first = max(min(after - 2, len(times) - 4), 1)
        near = slice(2) if after <= 1 else slice(first, first + 4)
        return through(times[near], stage.states[near], since)

    def reach(self, time: float) -> Iterator[float]:
        """Step until interpolation at `time` can no longer change, telling how far."""
        index = int(self.owners(np.array(time)))
        while len(self) <= index or (
            (last := self[-1]) is self[index]
            and (len(last.times) < 4 or last.start + last.times[-2] <= time)
        ):
            if self._stopped:
                raise self._stopped
            try:
                next(self._steps)
            except StopIteration:
                raise ValueError(
                    "The solution was stopped earlier. Run it again."
                ) from None
            except ValueError as error:
                self._stopped = error
                raise
            yield self[-1].start + self[-1].times[-1]
