"""What a layer and a footing share: the steps of a run, and its totals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from consolnb._checks import Array, Values, plain, warn
from consolnb._display import ShownAsTable
from consolnb.consolidation.history import History, soonest
from consolnb.consolidation.stages import Stages
from consolnb.consolidation.stepping import time_steps
from consolnb.unsaturated.mixture import LIFTED, Mixture, State
from consolnb.unsaturated.soil import AIR_WEIGHT, Soil

_LARGE_STRAIN = 0.15
# "For ever" is this many times what saturated water takes to cross the soil.
_FOR_EVER = 1e8
_AT_REST = 1e-5


@dataclass(frozen=True, eq=False, repr=False)
class TwoPhase(ShownAsTable):
    """A run of `soil`. Its results are shaped like its `times` (s)."""

    soil: Soil
    times: Values
    _mixture: Mixture
    _stages: Stages
    _sinking: Array  # the settlement for a unit of each of the skeleton's unknowns
    _settling: float  # s: a time past the history, when saturated soil would be slowing

    @cached_property
    def settlement(self) -> Values:
        """In m, on the axis. Swelling is negative."""
        return self._shaped([self._settled(state) for state in self._states])

    @cached_property
    def immediate(self) -> float:
        """The settlement (m) at time zero, before anything has flowed."""
        return self._settled(self._state(0))

    @cached_property
    def final(self) -> float:
        """The settlement (m) when all flow has ended."""
        time, volume = self._settling, self._mixture.fluids.network.volume
        # The air alone can come to rest long before the water begins to move.
        while time < _FOR_EVER * self._settling / self._slowness:
            before, now = self._state(time), self._state(time := 4 * time)
            size = _AT_REST * max(volume @ np.abs(now.nodal[0]), 1e-9 * volume.sum())
            moved = volume @ np.abs(now.nodal[0] - before.nodal[0])
            if max(moved, volume @ np.abs(now.nodal[2]) * self.soil.mv) < size:
                break
        return self._settled(now)

    @property
    def _slowness(self) -> float:
        return float(
            max(self.soil.relative_permeability(self.soil.saturation)[0], 1e-9)
        )

    @property
    def degree(self) -> Values:
        """`settlement` over `final`."""
        if abs(self.final) < 1e-10:
            raise ValueError("There is no final settlement, so there is no degree.")
        return self.settlement / self.final

    @property
    def water_expelled(self) -> Values:
        """The volume that has crossed the drained faces; negative if it came in."""
        return self._shaped([state.expelled[1] for state in self._states])

    @property
    def air_expelled(self) -> Values:
        """The same for air, free and dissolved, as a volume at atmospheric pressure."""
        return self._shaped([state.expelled[0] for state in self._states])

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """Warnings on the range of the laws."""
        strain = max(np.abs(self._bulk(state)).max() for state in self._states)
        large = f"The strain reaches {strain:.0%}, and the theory is for small strains."
        lifted = any(map(self._mixture.lifted, self._states))
        found = {large: strain > _LARGE_STRAIN, LIFTED: lifted}
        return tuple(note for note, holds in found.items() if holds)

    def _bulk(self, state: State) -> Array:
        """The strains that speak for the run."""
        return np.asarray(state.nodal[0])

    @cached_property
    def _states(self) -> list[State]:
        return [self._state(time) for time in np.ravel(self.times).tolist()]

    def _state(self, time: float) -> State:
        state = self._mixture.split(self._stages.state(time))
        self.soil.retention._void_ratio(self.soil._void_ratio(state.nodal[0]))
        return state

    def _settled(self, state: State) -> float:
        return float(self._sinking @ np.append(state.nodal[0], state.displacements))

    def _shaped(self, values: object) -> Values:
        found = np.asarray(values)
        return plain(found.reshape(np.shape(self.times) + found.shape[1:]))

    def _solve(self) -> None:
        """So that any failure or warning comes from the call that made the run."""
        for note in self.notes:
            warn(note)


def stepped(
    mixture: Mixture, length: float, times: Array, history: History, growth: float
) -> tuple[Stages, float]:
    """The steps for a drainage path of this length, and the time scale of its water."""
    soil = mixture.fluids.soil
    water = soil.permeability(1)[0] / soil.gamma_w / soil.mv
    air = soil.permeability(soil.saturation)[1] / AIR_WEIGHT * soil.p_atm
    first = min(
        soonest(np.unique([0, *history.times]), times) / 100,
        1e-4 * length**2 / max(water, air),
    )
    stages = time_steps(mixture, [history], first, growth, times)
    return stages, float(history.times[-1] + length**2 / water)
