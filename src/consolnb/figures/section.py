"""A labelled cross-section of a site and its loads."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from consolnb._checks import check_kind
from consolnb.drains import Drains
from consolnb.figures.descriptions import describe_layer, describe_site
from consolnb.figures.ground import (
    LOAD_HEIGHT,
    draw_ground,
    draw_load,
    draw_water_table,
    height_for,
    label_layers,
    reach,
)
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, RED, ROCK, SAND
from consolnb.ground.profile import Profile
from consolnb.loads.base import Load, LoadSum, placed_parts
from consolnb.loads.change import check_site
from consolnb.loads.drawdown import Drawdown


def section(
    profile: Profile,
    load: Load | None = None,
    *,
    caption: str | None = None,
    verticals: Mapping[str, float] | None = None,
    points: Mapping[str, tuple[float, float]] | None = None,
    show_base: bool = False,
    drains: Drains | None = None,
) -> Panels:
    """Draw a site and its loads, seen along y. The loads' heights are not to scale.

    `verticals` names positions x, and `points` names positions (x, z), all in m.
    The caption describes the loads and the water table, unless one is given.
    `show_base` adds a band under the profile that says whether its base drains. Of
    `drains`, a few are drawn to their depth, but not at their spacing.
    """
    verticals, points = verticals or {}, points or {}
    for name, marks in (("verticals", verticals), ("points", points)):
        check_kind(f"section: {name}", marks, "a dict of names and positions", Mapping)
    check_site(profile, load or LoadSum(()))
    labels = [describe_layer(layer) for layer in profile.layers]
    height = height_for(labels)
    scale = " The height of a load is not to scale." if reach(load) else ""
    panels = Panels(caption or describe_site(profile, load) + scale, height=height)
    marked = [*verticals.values(), *(x for x, _ in points.values())]
    ax = add_section(panels, profile, load, marked)
    base = profile.boundaries[-1]
    if show_base:
        _draw_base(ax, profile)
    check_kind("section: drains", drains, "a Drains", Drains, type(None))
    if drains:
        positions = np.linspace(*(reach(load) or ax.get_xlim()), 15)[1:-1]
        ax.vlines(positions, 0, min(drains.length or base, base), color=BLUE, lw=1.2)
    draw_load(ax, load, LOAD_HEIGHT * base)
    if load and (fall := sum(p.upper for p in load.parts if isinstance(p, Drawdown))):
        draw_water_table(ax, profile.water_depth + fall, at=0.84, linestyle=":")
        x = float(np.interp(0.76, [0, 1], ax.get_xlim()))
        arrow(ax, (x, profile.water_depth), (x, profile.water_depth + fall), BLUE)
    for name, x in verticals.items():
        ax.plot([x, x], [0, base], color=RED, linestyle="-.", linewidth=1)
        upright = {"rotation": 90, "ha": "right", "va": "bottom"}
        note(ax, x, 0.97 * base, name, parse_math=False, **upright)
    for name, (x, z) in points.items():
        ax.plot(x, z, "o", color=RED, markersize=5)
        # On the side with more room, clear of the layers' labels.
        if x > np.interp(0.6, [0, 1], ax.get_xlim()):
            note(ax, x, z, f"{name} \N{EN SPACE}", ha="right", parse_math=False)
        else:
            note(ax, x, z, f"\N{EN SPACE} {name}", ha="left", parse_math=False)
    label_layers(ax, profile.boundaries, labels, height)
    return panels


def add_section(
    panels: Panels, profile: Profile, load: Load | None, marked: list[float]
) -> Axes:
    """Add a panel with the ground drawn, framed to hold the load and the marked x."""
    edges, base = reach(load), profile.boundaries[-1]
    ax = panels.add("x (m)" if edges else "", "Depth (m)")
    shown = [*(edges or ()), *marked] or [0]
    left, right = min(shown), max(shown)
    margin = max(0.15 * (right - left), 0.25 * base)
    sky = (2 * LOAD_HEIGHT if placed_parts(load) else 0.08) * base
    top = min(-sky, profile.water_depth - 0.08 * base)
    ax.set(xlim=(left - margin, right + margin), ylim=(base, top))
    ticks = [0.0]
    for depth in profile.boundaries[1:]:
        if depth - ticks[-1] > 0.08 * base:
            ticks.append(depth)
    ax.set_yticks(ticks, [f"{depth:.4g}" for depth in ticks])
    ax.spines["left"].set_bounds(0, base)
    ax.grid(False)
    if edges:
        ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    else:
        ax.set_xticks([])
    draw_ground(ax, profile)
    return ax


def _draw_base(ax: Axes, profile: Profile) -> None:
    base = profile.boundaries[-1]
    colour, word = (SAND, "drained") if profile.base_drained else (ROCK, "impermeable")
    ax.axhspan(base, 1.1 * base, color=colour, linewidth=0)
    ax.set_ylim(bottom=1.1 * base)
    note(ax, 0.5, 1.05 * base, f"{word} base", transform=ax.get_yaxis_transform())
