"""Columns of ground side by side, with the ways out for their water."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from consolnb.figures.ground import layer_colours
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK, ROCK, SAND, arrow, note
from consolnb.ground.profile import Profile

_HALF_WIDTH = 0.38


def drainage(cases: Mapping[str, Profile], *, caption: str) -> Panels:
    """Draw named profiles to one scale, with arrows towards every drained face.

    A drained top or base is drawn as sand, and a sealed one is hatched.
    """
    if not cases:
        raise ValueError("drainage needs at least one profile; got none.")
    panels = Panels(caption, height=2.5)
    deepest = max(profile.boundaries[-1] for profile in cases.values())
    face = 0.07 * deepest
    ax = panels.add(xlim=(-0.5, len(cases) - 0.5), ylim=(deepest + 1.5 * face, -face))
    ax.set_axis_off()
    for x, (name, profile) in enumerate(cases.items()):
        _draw_column(ax, x, profile, face)
        note(ax, x, -1.5 * face, name, va="bottom", parse_math=False)
    return panels


def _draw_column(ax: Axes, x: float, profile: Profile, face: float) -> None:
    edges, sides = profile.boundaries, [x - _HALF_WIDTH, x + _HALF_WIDTH]
    for index, colour in enumerate(layer_colours(profile)):
        ax.fill_between(
            sides, edges[index], edges[index + 1], fc=colour, ec=GREY, lw=0.6
        )
    for drained, top in (
        (profile.top_drained, -face),
        (profile.base_drained, edges[-1]),
    ):
        colour, hatch = (SAND, None) if drained else (ROCK, "/////")
        ax.fill_between(sides, top, top + face, fc=colour, ec=INK, lw=0.6, hatch=hatch)
    for start, outlet in _flow_paths(profile):
        arrow(ax, (x, start + 0.12 * (outlet - start)), (x, outlet), BLUE)


def _flow_paths(profile: Profile) -> list[tuple[float, float]]:
    """The depth that water leaves from and the depth it reaches, for every path."""
    paths, edges = [], profile.boundaries
    top, open_above = 0.0, profile.top_drained
    drained = [layer.drained for layer in profile.layers]
    for index in range(len(drained)):
        last = index == len(drained) - 1
        if drained[index]:
            top, open_above = edges[index + 1], True
        elif last or drained[index + 1]:
            bottom, open_below = edges[index + 1], profile.base_drained or not last
            if open_above:
                paths.append(((top + bottom) / 2 if open_below else bottom, top))
            if open_below:
                paths.append(((top + bottom) / 2 if open_above else top, bottom))
    return paths
