"""The lasting change of effective stress that a load causes in a profile."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from consolnb._checks import Array, Values, check_kind, plain
from consolnb._numerics.history import History
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, LoadSum, placed_parts, points
from consolnb.loads.drawdown import Drawdown, new_water
from consolnb.loads.shapes import is_cut


def check_site(profile: Profile, load: Load) -> None:
    check_kind("profile", profile, "a Profile", Profile)
    check_kind("load", load, "a load, such as Uniform(q); loads add with +", Load)
    base = profile.boundaries[-1]
    for part in placed_parts(load):
        if part.depth >= base:
            raise ValueError(
                f"{type(part).__name__}: depth must be less than {base:g} m, the "
                f"base of the profile; got {part.depth:g}."
            )


class Loading:
    """A load on a given profile, sorted into what presses and what pumps."""

    def __init__(self, profile: Profile, load: Load) -> None:
        check_site(profile, load)
        placed = placed_parts(load)
        falls = [part for part in load.parts if isinstance(part, Drawdown)]
        self.profile = profile
        self.applied = LoadSum(tuple(placed))
        self.water = new_water(profile, falls) if falls else None
        self.cuts = list(filter(is_cut, placed))
        self.levels = {part.depth for part in placed}
        self.water_tables = {profile.water_depth}
        if self.water:
            self.water_tables.add(self.water.after.water_depth)

    def floor(self, x: Array, y: Array) -> Array:
        """The depth of the deepest cut over each point, or zero."""
        floor = np.zeros(x.shape)
        for cut in self.cuts:
            # The very edge of a cut feels half its pressure, and is left standing.
            inside = cut.stress(cut.depth, x, y) / cut._magnitude > 0.501
            floor[inside] = np.maximum(floor[inside], cut.depth)
        return floor

    def stress_change(self, z: Array, x: Array, y: Array) -> Array:
        change = np.asarray(self.applied.stress(z, x, y))
        return change + self.water.stress_change(z) if self.water else change


class LoadCase(NamedTuple):
    """A part of the works with its own history: a load, or a vacuum's suction (kPa)."""

    history: History
    loading: Loading | None = None
    suction: float = 0

    def stress_change(self, z: Array, x: Array, y: Array) -> Array:
        """Under a share of 1, without the suction."""
        if self.loading is None:
            return np.zeros(np.broadcast(z, x, y).shape)
        return self.loading.stress_change(z, x, y)


def stress_change(
    profile: Profile, load: Load, z: ArrayLike, x: ArrayLike = 0, y: ArrayLike = 0
) -> Values:
    """Change of vertical effective stress (kPa) once consolidation is over.

    It is `load.stress(z, x, y)` plus the effect of any `Drawdown`. Lengths are in m.
    """
    return plain(Loading(profile, load).stress_change(*points(z, x, y)))
