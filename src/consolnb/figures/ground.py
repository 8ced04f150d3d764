"""Layers, water and loads, drawn onto axes whose y is depth."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from consolnb._checks import Array, Values
from consolnb._numerics.grid import middles
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.style import (
    BLUE,
    CLAYS,
    FILL,
    GREY,
    INK,
    LINE_HEIGHT,
    PALE_RED,
    SAND,
    WATER,
)
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, peak_share, placed_parts
from consolnb.loads.fill import Fill
from consolnb.loads.shapes import Force, PointLoad, Pressure, edges, half_widths, is_cut

# The tallest load is drawn at this share of the profile's depth.
LOAD_HEIGHT = 0.12


def layer_colours(profile: Profile) -> list[str]:
    return [
        SAND if layer.drained else CLAYS[index % 2]
        for index, layer in enumerate(profile.layers)
    ]


def shade_layers(ax: Axes, profile: Profile, *, alpha: float = 0.35) -> None:
    edges = profile.boundaries
    for index, colour in enumerate(layer_colours(profile)):
        ax.axhspan(*edges[index : index + 2], fc=colour, alpha=alpha, lw=0, zorder=0)


def layer_bars(ax: Axes, faces: Values, lengths: Values, **look: Any) -> None:
    """A horizontal bar between each two neighbouring depths in `faces`."""
    ax.barh(faces[:-1], lengths, np.diff(faces), align="edge", **look)


def depth_panel(panels: Panels, xlabel: str, profile: Profile, top: float = 0) -> Axes:
    """A panel against depth, shaded by layer, whose x-axis includes zero."""
    ax = panels.add(xlabel, "Depth (m)", ylim=(profile.boundaries[-1], top))
    shade_layers(ax, profile)
    (anchor,) = ax.plot([0], [0], linestyle="")
    anchor.sticky_edges.x.append(0)
    return ax


def draw_ground(ax: Axes, profile: Profile) -> None:
    shade_layers(ax, profile, alpha=1)
    for depth in profile.boundaries:
        ax.axhline(depth, color=GREY if depth else INK, linewidth=0.8, zorder=1)
    if profile.water_depth < 0:
        ax.axhspan(profile.water_depth, 0, color=WATER, linewidth=0, zorder=0)
    if profile.water_depth <= profile.boundaries[-1]:
        draw_water_table(ax, profile.water_depth)


def draw_water_table(
    ax: Axes, depth: float, *, at: float = 0.92, linestyle: str = "--"
) -> None:
    ax.axhline(depth, color=BLUE, linewidth=1, linestyle=linestyle, zorder=1.5)
    # Marker 7 is a triangle that stands on its tip.
    transform = ax.get_yaxis_transform()
    ax.plot(at, depth, marker=7, ms=8, color=BLUE, transform=transform, zorder=3)


def reach(load: Load | None) -> tuple[float, float] | None:
    """Least and greatest x under the loads that have edges."""
    found = [x for part in placed_parts(load, peak_share) for x in edges(part)]
    return (min(found), max(found)) if found else None


def fills_of(load: Load | None) -> list[Fill]:
    """Each at its greatest thickness."""
    return [p for p in placed_parts(load, peak_share) if isinstance(p, Fill)]


def fill_tops(fills: list[Fill], left: float, right: float) -> tuple[Array, Array]:
    """Some x that follow every outline, and the top of each fill at them, m."""
    corners = np.array([left, right, *(x for fill in fills for x in edges(fill))])
    beside = 1e-9 * (right - left) * np.array([[-1], [1]])
    x = np.union1d(corners + beside, np.linspace(left, right, 61))
    return x, np.cumsum([fill.thickness(x) for fill in fills], axis=0).reshape(
        -1, x.size
    )


def draw_fills(
    ax: Axes, fills: list[Fill], sunk: Callable[[Array], Values] = np.zeros_like
) -> None:
    """The lifts to scale, on ground that has `sunk` (m) at each x."""
    x, tops = fill_tops(fills, *ax.get_xlim())
    depths = sunk(x) - np.vstack([0 * x, tops])
    for index, (bottom, top) in enumerate(pairwise(depths)):
        outline = np.append(x, x[::-1]), np.append(bottom, top[::-1])
        ax.fill(*outline, fc=(FILL, PALE_RED)[index % 2], ec=INK, lw=0.7, zorder=2)


def draw_load(
    ax: Axes, load: Load | None, height: float, *, labelled: bool = True
) -> None:
    """Draw each load as a pressure diagram, the greatest `height` m tall.

    Fills are to scale, under the others. A load with dates is drawn at its greatest.
    """
    fills = fills_of(load)
    parts = [p for p in placed_parts(load, peak_share) if not isinstance(p, Fill)]
    if fills:
        draw_fills(ax, fills)
    greatest = max((abs(p.q) for p in parts if isinstance(p, Pressure)), default=0) or 1
    spans = sorted(reach(p) or (-np.inf, np.inf) for p in parts if p._magnitude > 0)
    overlap = any(first[1] > second[0] for first, second in pairwise(spans))
    # Cuts first, then from the tallest down, so that nothing is hidden.
    for part in sorted(parts, key=lambda p: (p._magnitude > 0, -p._magnitude)):
        foot = part.depth or 0 - sum(fill.thickness(part.x) for fill in fills)
        if isinstance(part, Pressure):
            tall = part.depth + height * max(abs(part.q) / greatest, 0.4)
            # Side by side, the labels have no room for the symbol.
            label = f"{'q = ' if len(spans) < 2 else ''}{part.q:.4g} kPa"
            _draw_pressure(
                ax, part, foot, tall, label if labelled and not overlap else ""
            )
        elif isinstance(part, Force):
            arrow(ax, (part.x, foot - height), (part.x, foot))
            unit = "kN" if isinstance(part, PointLoad) else "kN/m"
            label = f"{part.force:g} {unit}"
            note(ax, part.x, foot - height, label, va="bottom")


def _draw_pressure(
    ax: Axes, load: Pressure, foot: float, height: float, label: str
) -> None:
    left, right = ax.get_xlim()
    top, base = half_widths(load) or (2 * (right - left),) * 2
    x: Array = load.x + np.array([-base, -top, top, base])
    if is_cut(load):
        ax.fill(x, [0, load.depth, load.depth, 0], fc="white", ec=INK, lw=0.8, zorder=2)
        return
    level = foot - height * np.array([0, 1, 1, 0])
    ax.fill(x, level, facecolor=FILL, edgecolor=INK, linewidth=0.8, zorder=2)
    span = max(x[1], left), min(x[2], right)
    number = max(round(12 * (span[1] - span[0]) / (right - left)), 1)
    stems = np.linspace(*span, 2 * number + 1)[1::2]
    ax.vlines(stems, level[1], foot, color=INK, linewidth=0.7, zorder=2)
    # Markers 7 and 6 are carets whose tips touch the point.
    tips, caret = (foot, 7) if load.q >= 0 else (level[1], 6)
    ax.plot(stems, np.full(number, tips), ls="", marker=caret, ms=4, color=INK)
    if label:
        note(ax, (span[0] + span[1]) / 2, level[1], label, va="bottom", linespacing=1.6)


def height_for(labels: list[str]) -> float:
    """The height (inches) of a panel that has room for these labels of layers."""
    return max(2.7, 0.7 + LINE_HEIGHT * sum(text.count("\n") + 1.5 for text in labels))


def label_layers(
    ax: Axes, depths: Sequence[float], labels: list[str], height: float
) -> None:
    """Write beside each layer, and move labels apart. `height` is the panel's."""
    metres_per_line = LINE_HEIGHT * abs(np.diff(ax.get_ylim())[0]) / (height - 0.6)
    centres = middles(np.array(depths))
    halves = [metres_per_line * (label.count("\n") + 1.3) / 2 for label in labels]
    places, floor = centres.copy(), ax.get_ylim()[0] + metres_per_line / 2
    for index in range(1, len(places)):
        below_last = places[index - 1] + halves[index - 1] + halves[index]
        places[index] = max(places[index], below_last)
    for index in reversed(range(len(places))):
        places[index] = min(places[index], floor - halves[index])
        floor = places[index] - halves[index]
    beside = ax.get_yaxis_transform()
    for label, middle, place in zip(labels, centres, places, strict=True):
        leader = [1, 1.08], [middle, place]
        ax.plot(*leader, color=GREY, lw=0.6, transform=beside, clip_on=False)
        options = {"ha": "left", "color": INK, "transform": beside, "parse_math": False}
        note(ax, 1.1, place, label, **options)
