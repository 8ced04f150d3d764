"""What the slider figures of a reader's own site have in common."""

import functools

import numpy as np
from matplotlib.axes import Axes

from consolnb._checks import Array, check_kind
from consolnb.explore.frames import Draw
from consolnb.figures.ground import shade_layers
from consolnb.figures.panels import Panels
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, placed_parts


def depth_panel(panels: Panels, xlabel: str, profile: Profile, top: float = 0) -> Axes:
    """A panel against depth, shaded by layer, whose x-axis takes in zero."""
    ax = panels.add(xlabel, "Depth (m)", ylim=(profile.boundaries[-1], top))
    shade_layers(ax, profile)
    (anchor,) = ax.plot([0], [0], linestyle="")
    anchor.sticky_edges.x.append(0)
    return ax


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


def showing_refusals(draw: Draw) -> Draw:
    """A slider can reach a state that the site does not allow; say so in that state."""

    @functools.wraps(draw)
    def guarded(**values: object) -> object:
        try:
            return draw(**values)
        except ValueError as refusal:
            return f"⚠ {refusal}"

    return guarded
