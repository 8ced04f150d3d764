"""How fast a site consolidates, roughly: enough to tell a time in the wrong unit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import warn_each
from consolnb._numerics.history import History
from consolnb.ground.layer import Layer
from consolnb.ground.profile import Profile
from consolnb.units import day, hour

_LARGEST_SPECIMEN = 1  # m
_SLOW = 3 * day  # faster ground has real events of seconds
_NEGLIGIBLE = 0.15  # degree of consolidation
# What a date comes to as a bare number: from weeks in years to a century in days.
_BARE = 0.05, 40_000


@dataclass(frozen=True)
class TimeScales:
    """The `size` (m) of some ground, and its time scales (s).

    `vertical` is H²/cv of its slowest part, and `radial` is F De²/(8 ch) of any drains.
    """

    size: float
    vertical: float
    radial: float = math.inf

    @classmethod
    def of_layer(cls, thickness: float, cv: float, faces: int) -> "TimeScales":
        return cls(thickness, (thickness / max(faces, 1)) ** 2 / cv)

    @classmethod
    def of_site(cls, profile: Profile, uptake: float = 0) -> "TimeScales":
        """`uptake` is 8/(F De²) of the drains. Clay with no cv or k is slow."""
        layers, last = profile.layers, len(profile.layers) - 1
        vertical, least_ch = 0.0, math.inf
        for drained, group in groupby(range(last + 1), lambda i: layers[i].drained):
            if drained:
                continue
            indices, root = list(group), 0.0
            for i in indices:
                cv, ch = _rates(profile, layers[i], profile.boundaries[i])
                root += layers[i].thickness / math.sqrt(cv) if cv else math.inf
                least_ch = min(least_ch, ch)
            top = indices[0] > 0 or profile.top_drained
            base = indices[-1] < last or profile.base_drained
            vertical = max(vertical, (root / 2 if top and base else root) ** 2)
        radial = 1 / (uptake * least_ch) if uptake and least_ch else math.inf
        return cls(profile.boundaries[-1], vertical, radial)

    def could_be_a_date(self, time: float) -> bool:
        """Whether the number could be days or years. Whole hours were meant."""
        in_field = self.size > _LARGEST_SPECIMEN
        return in_field and _BARE[0] <= time <= _BARE[1] and time % hour != 0

    def too_short(self, time: float) -> bool:
        if self.vertical < _SLOW or not self.could_be_a_date(time):
            return False
        upwards = math.sqrt(4 / math.pi * time / self.vertical)
        return upwards + time / self.radial < _NEGLIGIBLE

    def slips(self, **given: ArrayLike | History | None) -> Iterator[str]:
        """A message for each named time, array of times or history that looks wrong."""
        for name, value in given.items():
            if isinstance(value, History):
                times = np.unique(value.times)
                # One time without its unit is at least 86 400 times less than the next.
                alone = times[:-1][(times[1:] >= day * times[:-1]) & (times[:-1] > 1)]
                bare = times[::-1] if times[-1] <= _BARE[1] else ()
                for time in (*bare, *alone):
                    if self.too_short(time):
                        yield (
                            f"{message(name, time)} For a sudden change, give the same "
                            "time twice."
                        )
                        break
            elif value is not None and self.too_short(last := np.max(value, initial=0)):
                yield message(name, last)

    def check(self, **given: ArrayLike | History | None) -> tuple[str, ...]:
        """Warn of the `slips`, and return them for a result's notes."""
        return warn_each(self.slips(**given))

    def check_other(self, own: ArrayLike, **given: ArrayLike) -> None:
        """The same for times asked of a run, unless its `own` already go as early."""
        first = np.min(own, where=np.greater(own, 0), initial=np.inf)
        self.check(**{k: v for k, v in given.items() if np.all(np.less(v, first))})


def message(name: str, time: float) -> str:
    return (
        f"{name}: {time:g} s is unusually short for this ground, which has only "
        "begun to consolidate by then. Times are in seconds: for days or years, write "
        f"{time:g} * day or {time:g} * year."
    )


def _rates(profile: Profile, layer: Layer, top: float) -> tuple[float, float]:
    """cv and ch at the middle of a layer, m²/s; zero if they are not given."""
    if layer.law is None:
        return math.inf, math.inf
    stress = max(profile.effective_stress(top + layer.thickness / 2), 1)
    # Over a doubling of the stress, since the load may be any.
    mv = layer.law._constant_mv or layer.law.secant(stress, 2 * stress)
    storage = profile.gamma_w * mv + 1e-30
    cv = layer.cv or (layer.k or 0) / storage
    return cv, layer.ch or (layer.kh or 0) / storage or cv
