"""What every result in time offers: settlement, degree, and the time to a degree."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import scipy
from numpy.typing import ArrayLike

from consolnb._checks import Array, Range, Values, plain
from consolnb._display import ShownAsTable, time_unit
from consolnb._numerics.history import TIME
from consolnb.ground.time_scales import TimeScales

DEGREE = Range(at_least=0, at_most=5, hint="It is a fraction, not a percentage.")
_LAST_DECADE = 17  # of seconds: longer than the Earth has had
# A degree that only tends to 1 must not seem to reach it by the solver's error.
_CLEARLY_PAST = 1e-4
NIL = 1e-12  # m


@dataclass(frozen=True, eq=False, repr=False)
class TimeResult(ShownAsTable, ABC):
    times: Values

    if TYPE_CHECKING:  # a subclass gives each as a field or as a property

        @property
        def final(self) -> float: ...

        @property
        def _time_scales(self) -> TimeScales: ...

    @cached_property
    def settlement(self) -> Values:
        """Settlement (m) of the surface or a buried footing, shaped like `times`.

        It is what a plate would measure, whether or not the load is its cause.
        """
        found = self._settled(self.times)
        if isinstance(found, np.ndarray):
            found.flags.writeable = False
        return found

    def settlement_at(self, times: ArrayLike) -> Values:
        """Settlement (m) at other times (s)."""
        when = TIME.array("times", times)
        self._time_scales.check_other(self.times, times=when)
        return self._settled(when)

    @property
    def degree(self) -> Values:
        """`settlement` over `final`."""
        return self.settlement / self._need_final()

    def time_to(self, degree: ArrayLike) -> Values:
        """The first time (s) at which the degree is reached, even beyond `times`."""
        return self._times_to(self._degree, degree)

    @abstractmethod
    def _settled(self, times: Values) -> Values:
        """The settlement (m), shaped like the times."""

    @property
    def _breaks(self) -> Array:
        """The times at which the loading jumps or changes its rate."""
        return np.zeros(1)

    def _degree(self, times: Values) -> Values:
        return self._settled(times) / self._need_final()

    def _times_to(
        self, measure: Callable[[Values], Values], degree: ArrayLike
    ) -> Values:
        targets = DEGREE.array("degree", degree)
        found = [self._time_to(measure, target) for target in targets.ravel().tolist()]
        return plain(np.reshape(found, targets.shape))

    @property
    def _time_unit(self) -> tuple[str, float]:
        return time_unit(float(np.max(self.times)))

    def _need_final(self) -> float:
        return not_nil(self.final)

    def _time_to(self, measure: Callable[[Values], Values], target: float) -> float:
        earlier, greatest = 0.0, 0.0

        def lead(times: Values) -> Values:
            return measure(times) - target

        for times in self._scan():
            leads = lead(times)
            greatest = max(greatest, leads.max() + target)
            reached = np.flatnonzero(leads >= (_CLEARLY_PAST if target >= 1 else 0))
            short = np.flatnonzero(leads[: reached[0] if reached.size else None] < 0)
            earlier = times[short[-1]] if short.size else earlier
            if reached.size:
                later = float(times[reached[0]])
                if later - earlier <= 1e-12 * later:
                    return later
                return float(scipy.optimize.brentq(lead, earlier, later, rtol=1e-13))
        raise ValueError(
            f"A degree of {target:g} is never reached: the most is {greatest:.4g}"
            + (", and 1 takes for ever." if target == 1 else ".")
        )

    def _scan(self) -> Iterator[Array]:
        """Times in order, close enough to find the first crossing, a few at once."""
        breaks = self._breaks
        number = min(max(200 // breaks.size, 2), 45)
        early = np.geomspace(1e-6, 0.02, number // 2)
        shares = np.concatenate([[0], early, np.linspace(0, 1, number + 1)[1:]])
        starts, ends = breaks[:-1, None], breaks[1:, None]
        times = np.minimum(
            starts + (ends - starts) * shares, np.nextafter(ends, 0)
        ).ravel()
        yield from np.array_split(times, times.size // 100 + 1) if times.size else ()
        yield breaks[-1] + np.append(0, np.geomspace(1, 1e5, 21))
        for decade in range(5, _LAST_DECADE):
            yield breaks[-1] + np.logspace(decade, decade + 1, 13)[1:]


def not_nil(final: float) -> float:
    if abs(final) < NIL:
        raise ValueError(
            "The load gives no final settlement, so there is no degree of "
            "consolidation. Use the settlement itself."
        )
    return final
