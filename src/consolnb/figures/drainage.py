"""Columns of ground side by side, with the ways out for their water."""

import math
import textwrap
from collections.abc import Mapping

from matplotlib.axes import Axes

from consolnb.figures.ground import layer_colours
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK, LINE_HEIGHT, ROCK, SAND
from consolnb.ground.profile import Profile

_HALF_WIDTH = 0.38
_LETTERS_ACROSS = 48
_MOST_COLUMNS, _MOST_LINES = 9, 3


def drainage(cases: Mapping[str, Profile], *, caption: str) -> Panels:
    """Draw named profiles to one scale, with arrows towards every drained face.

    A drained top or base is drawn as sand, and an impermeable one is hatched. Profiles
    whose names do not fit in one row are drawn in several.
    """
    if not cases:
        raise ValueError("drainage needs at least one profile; got none.")
    columns, names = _arranged(list(cases))
    rows = math.ceil(len(cases) / columns)
    heading = LINE_HEIGHT * (max(name.count("\n") for name in names) + 1.6)
    tall = 1.9 if rows == 1 else 1.3  # inches, of the deepest profile
    deepest = max(profile.boundaries[-1] for profile in cases.values())
    per_inch = deepest / tall
    face = 0.13 * per_inch
    above = face + heading * per_inch
    pitch = above + deepest + 1.5 * face
    panels = Panels(caption, height=rows * pitch / per_inch + 0.1)
    spare = max(2 - columns, 0) / 2  # a single column would fill the panel
    ax = panels.add(
        xlim=(-0.5 - spare, columns - 0.5 + spare), ylim=(rows * pitch - above, -above)
    )
    ax.set_axis_off()
    for index, (name, profile) in enumerate(zip(names, cases.values(), strict=True)):
        row, x = divmod(index, columns)
        _draw_column(ax, x, row * pitch, profile, face)
        note(ax, x, row * pitch - 1.3 * face, name, va="bottom", parse_math=False)
    return panels


def _arranged(names: list[str]) -> tuple[int, list[str]]:
    """The columns of the fewest rows that hold the names, and the names wrapped."""
    for rows in range(math.ceil(len(names) / _MOST_COLUMNS), len(names) + 1):
        columns = math.ceil(len(names) / rows)
        letters = _LETTERS_ACROSS // columns - 1
        wrapped = [
            [
                line
                for given in name.split("\n")
                for line in textwrap.wrap(given, letters, break_long_words=False)
            ]
            for name in names
        ]
        widest = max((len(line) for lines in wrapped for line in lines), default=0)
        if widest <= letters and max(map(len, wrapped)) <= _MOST_LINES:
            break
    return columns, ["\n".join(lines) for lines in wrapped]


def _draw_column(
    ax: Axes, x: float, surface: float, profile: Profile, face: float
) -> None:
    edges = [surface + depth for depth in profile.boundaries]
    sides = [x - _HALF_WIDTH, x + _HALF_WIDTH]
    for index, colour in enumerate(layer_colours(profile)):
        ax.fill_between(
            sides, edges[index], edges[index + 1], fc=colour, ec=GREY, lw=0.6
        )
    for drained, top in (
        (profile.top_drained, surface - face),
        (profile.base_drained, edges[-1]),
    ):
        colour, hatch = (SAND, None) if drained else (ROCK, "/////")
        ax.fill_between(sides, top, top + face, fc=colour, ec=INK, lw=0.6, hatch=hatch)
    for start, outlet in _flow_paths(profile):
        tail = start + 0.12 * (outlet - start)
        arrow(ax, (x, surface + tail), (x, surface + outlet), BLUE)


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
