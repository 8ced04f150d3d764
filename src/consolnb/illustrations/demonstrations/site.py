"""What the slider figures of a reader's own site have in common."""

import numpy as np

from consolnb._checks import Array, check_kind
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, placed_parts


def corner_depths(profile: Profile, *others: float) -> Array:
    """Depths between which the stresses at rest are straight lines."""
    depths = [*profile.boundaries, profile.water_depth, *others]
    return np.unique(np.clip(depths, 0, profile.boundaries[-1]))


def depth_of_interest(profile: Profile) -> float:
    """The middle of the thickest layer."""
    check_kind("profile", profile, "a Profile", Profile)
    index = int(np.argmax(np.diff(profile.boundaries)))
    return profile.boundaries[index] + profile.layers[index].thickness / 2


def centre(load: Load) -> tuple[float, float]:
    """The plan position of a load, or of the first in a sum."""
    check_kind("load", load, "a load, such as Uniform(q)", Load)
    return next(((part.x, part.y) for part in placed_parts(load)), (0, 0))
