"""A plastic mesh through time."""

import math
from functools import partial

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.history import History
from consolnb._numerics.stages import Stages
from consolnb._numerics.stepping import time_steps
from consolnb.fem.march import held_pressures, show_progress
from consolnb.fem.plastic.fields import snapshot
from consolnb.fem.plastic.ground import Extras, plastic_body
from consolnb.fem.plastic.runaway import Runaway
from consolnb.fem.site_model import Site
from consolnb.fem.snapshot import Snapshot

_AT_REST = 1e-4  # of the settlement: what may still come in a fourfold of time
_DRAINED = 1e6  # times the slowest drainage: a ramp that raises no pressure


class PlasticMarch:
    def __init__(
        self, site: Site, x: Array, z: Array, extras: Extras, fineness: float,
        longest: float | None,
    ) -> None:  # fmt: skip
        """`longest` is the user's own step, s."""
        self._make = partial(
            plastic_body, site, x, z, extras, fineness, 0.02 / fineness**3
        )
        self._body, self._slowest = self._make(), site.slowest
        first_step = longest or min(site.soonest / 8, 30 * site.first_step(x, z))
        growth = 1 + 1 / max(fineness, 1)
        self.model = self._body.equations.model
        self._histories = [cause.history for cause in self.model.causes]
        self._stages = time_steps(
            self._body,
            self._histories,
            first_step,
            growth,
            longest=longest or math.inf,
            watch=Runaway(self._body),
        )

    def reach(self, time: float) -> None:
        show_progress(self._stages.reach(time))

    def displacements(self, time: float) -> Array:
        return self._moved(self._stages, time)

    def _moved(self, stages: Stages, time: float) -> Array:
        equations = self._body.equations
        return np.asarray(
            equations.freedoms @ equations.split(stages.state(time)).moved
        )

    def steady(self, shares: list[float]) -> Array:
        """At the end of the history; or, if that falls, under the shares alone."""
        if any(history.falls for history in self._histories):
            time = _DRAINED * self._slowest
            ramps = [
                History.checked("history", [(0, 0), (time, share)]) for share in shares
            ]
            body = self._make()
            stages = time_steps(body, ramps, time / 100, 2, watch=Runaway(body))
            return self._moved(stages, time)
        end = max(history.times[-1] for history in self._histories)
        wait = self._slowest / 4
        while True:
            before, now = (self.displacements(end + t) for t in (wait, 4 * wait))
            wait *= 4
            if np.abs(now - before).max() <= _AT_REST * np.abs(now).max():
                return now

    def snapshot(
        self, time: float, mirrored: bool, view: tuple[float, float] | None
    ) -> Snapshot:
        self.reach(time)
        held = held_pressures(self.model, [float(h.at(time)) for h in self._histories])
        return snapshot(
            self._body.equations, self._stages.state(time), time, held, mirrored, view
        )
