"""Time integration of a plastic site."""

import math
from functools import partial

import numpy as np

from consolnb._checks import Array
from consolnb._numerics.history import History
from consolnb._numerics.stepping import SystemSteps
from consolnb.fem.analyses.plastic_site import PlasticOptions, plastic_solver
from consolnb.fem.analyses.site_model import SiteModel
from consolnb.fem.engine.collapse_monitor import CollapseMonitor
from consolnb.fem.engine.linear_integrator import reach_with_progress
from consolnb.fem.engine.plastic_fields import snapshot
from consolnb.fem.engine.snapshot import Snapshot

# Movement has ended if it grows by less than this share between the times t and 4 t.
_AT_REST = 1e-4
_DRAINED = 1e6  # a ramp this many times the drainage time raises no pressure


class PlasticIntegrator:
    def __init__(
        self,
        site: SiteModel,
        x: Array,
        z: Array,
        options: PlasticOptions,
        fineness: float,
        longest: float | None,
    ) -> None:
        """`longest` is the user's own step, s."""
        self._make = partial(
            plastic_solver, site, x, z, options, fineness, 0.03 / fineness**3
        )
        self._solver = solver = self._make()
        self.model, self._slowest = solver.equations.model, site.slowest
        first = longest or min(site.soonest / 8, 30 * site.first_step(x, z))
        growth, longest = 1 + 1 / max(fineness, 1), longest or math.inf
        histories, watch = self.model.histories, CollapseMonitor(solver)
        self._steps = SystemSteps(
            solver, histories, first, growth, None, longest, watch
        )

    def solve_to(self, time: float) -> None:
        reach_with_progress(self._steps, time)

    def displacements(self, time: float) -> Array:
        return self._moved(self._steps, time)

    def _moved(self, steps: SystemSteps, time: float) -> Array:
        equations = self._solver.equations
        return np.asarray(equations.freedoms @ equations.split(steps.state(time)).moved)

    def steady(self, shares: Array) -> Array:
        """At the end of the history; or, if that falls, under the shares alone."""
        if any(history.falls for history in self.model.histories):
            time, solver = _DRAINED * self._slowest, self._make()
            ramps = [History.checked("history", [(0, 0), (time, s)]) for s in shares]
            watch = CollapseMonitor(solver)
            steps = SystemSteps(solver, ramps, time / 100, 2, watch=watch)
            return self._moved(steps, time)
        end = self._steps.breaks[-1]
        wait = self._slowest / 4
        while True:
            before, now = (self.displacements(end + t) for t in (wait, 4 * wait))
            wait *= 4
            if np.abs(now - before).max() <= _AT_REST * np.abs(now).max():
                return now

    def snapshot(self, time: float) -> Snapshot:
        self.solve_to(time)
        return snapshot(self._solver.equations, self._steps.state(time), time)
