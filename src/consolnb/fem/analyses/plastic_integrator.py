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
from consolnb.fem.engine.linear_integrator import held_pressures, progress_bar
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
        self._solver, self._slowest = self._make(), site.slowest
        first_step = longest or min(site.soonest / 8, 30 * site.first_step(x, z))
        growth = 1 + 1 / max(fineness, 1)
        self.model = self._solver.equations.model
        self._histories = [case.history for case in self.model.load_cases]
        self._steps = SystemSteps(
            self._solver,
            self._histories,
            first_step,
            growth,
            longest=longest or math.inf,
            watch=CollapseMonitor(self._solver),
        )

    def solve_to(self, time: float) -> None:
        with progress_bar() as bar:
            self._steps.reach(time, bar.update)

    def displacements(self, time: float) -> Array:
        return self._moved(self._steps, time)

    def _moved(self, steps: SystemSteps, time: float) -> Array:
        equations = self._solver.equations
        return np.asarray(equations.freedoms @ equations.split(steps.state(time)).moved)

    def steady(self, shares: list[float]) -> Array:
        """At the end of the history; or, if that falls, under the shares alone."""
        if any(history.falls for history in self._histories):
            time = _DRAINED * self._slowest
            ramps = [
                History.checked("history", [(0, 0), (time, share)]) for share in shares
            ]
            solver = self._make()
            steps = SystemSteps(
                solver, ramps, time / 100, 2, watch=CollapseMonitor(solver)
            )
            return self._moved(steps, time)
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
        self.solve_to(time)
        held = held_pressures(self.model, [float(h.at(time)) for h in self._histories])
        return snapshot(
            self._solver.equations, self._steps.state(time), time, held, mirrored, view
        )
