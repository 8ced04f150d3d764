"""A section in time, a fill at its level, slip circles and stages."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from consolnb._display import significant, time_unit
from consolnb.consolidation.level import FillDesign
from consolnb.consolidation.section import SectionRun
from consolnb.figures.consolidation import spread_times
from consolnb.figures.ground import draw_ground, draw_load, fill_tops
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, FILL, GREY, INK, RED
from consolnb.ground.profile import Profile
from consolnb.loads.base import LoadSum
from consolnb.stability.circle import SlipCircle
from consolnb.stability.in_time import Safety
from consolnb.stability.stages import StageDesign
from consolnb.units import day, mm

_MOST_CURVES = 6


def trough_panel(panels: Panels, run: SectionRun) -> None:
    ax = panels.add("x (m)", "Settlement (mm)", down=True)
    times, order = np.ravel(run.times), np.argsort(run.x)
    name, unit = time_unit(times.max())
    shown = spread_times(times, _MOST_CURVES)
    colours = colormaps["viridis"](np.linspace(0, 0.8, shown.size))
    for index, colour in zip(shown, colours, strict=True):
        row = run.settlement.reshape(times.size, -1)[index, order]
        label = f"{significant(times[index] / unit)} {name}"
        ax.plot(run.x[order], row / mm, ".-", ms=4, color=colour, label=label)


def level_panel(panels: Panels, design: FillDesign) -> None:
    ax = panels.add("x (m)", "Height (m)")
    x, sunk = design.x, design.settlement
    if x.size == 1:
        x, sunk = np.array([-10.0, 10]), np.repeat(sunk, 2)
    outline, (placed,) = fill_tops([design.fill], x[0], x[-1])
    ground = -np.interp(outline, x, sunk)
    ax.fill_between(
        outline, ground, ground + placed, label="settled", fc=FILL, ec=INK, lw=0.8
    )
    ax.plot(outline, placed, "--", color=RED, label="thickness to place")
    ax.axhline(0, color=GREY, linewidth=0.8)


def slip_axes(
    panels: Panels, profile: Profile, left: float, right: float, top: float
) -> Axes:
    """The ground between two x, to scale, with room up to a height of `top` m."""
    depths = profile.boundaries[-1], -top
    ax = panels.add(
        "x (m)", "Depth (m)", aspect="equal", xlim=(left, right), ylim=depths
    )
    ax.grid(False)
    draw_ground(ax, profile)
    return ax


def draw_circle(ax: Axes, found: SlipCircle, colour: str = RED) -> None:
    """The arc, with any crack at its ends."""
    (xc, yc), radius = found.centre, found.radius
    ends = np.array([found.head, found.toe])
    start, end = np.arcsin(np.clip((ends - xc) / radius, -1, 1))
    angles = np.linspace(start, end, 60)
    x, y = xc + radius * np.sin(angles), yc - radius * np.cos(angles)
    first, last = found._slope.surface(ends)
    ax.plot(np.pad(x, 1, "edge"), -np.r_[first, y, last], color=colour, lw=2, zorder=4)


def circle_panel(panels: Panels, found: SlipCircle) -> None:
    slope, (xc, yc) = found._slope, found.centre
    left, right = sorted((found.head, found.toe))
    size = max(right - left, 2 * slope.height)
    # The centre of a flat circle is too far away to show.
    near = yc < size and left - size / 4 < xc < right + size / 4
    top = max(yc * near, slope.height + size / 12) + size / 12
    ax = slip_axes(panels, slope.profile, left - size / 4, right + size / 4, top)
    ax.set_ylim(bottom=min(ax.get_ylim()[0], max(found.depth, 0) + size / 4))
    ax.set_title(f"F = {found.factor:.2f}")
    draw_load(ax, LoadSum(tuple(slope.parts)), size / 15, labelled=False)
    draw_circle(ax, found)
    if near:
        ends = np.array([found.head, found.toe])
        depths = np.sqrt(np.maximum(found.radius**2 - (ends - xc) ** 2, 0)) - yc
        lines = np.insert(ends, 1, xc), np.insert(depths, 1, -yc)
        ax.plot(*lines, ":", color=RED, lw=1, marker="+", markevery=[1], zorder=4)


def safety_panel(panels: Panels, safety: Safety) -> None:
    times, factor = np.ravel(safety.times), np.ravel(safety.factor)
    name, unit = time_unit(max(times.max(), 6 * day))
    ax = panels.add(f"Time ({name})", "Factor of safety")
    ax.plot(times / unit, np.where(np.isinf(factor), np.nan, factor), "o", color=BLUE)
    ax.axhline(1, color=RED, linewidth=1, label="failure")


def stages_panel(panels: Panels, design: StageDesign) -> None:
    ax = panels.add("Time (days)", "Thickness of fill (m)")
    days = np.array(design.dates) / day
    days = np.r_[0, days, 1.25 * days[-1] or 1]
    ax.step(days, [0, *design.heights, design.heights[-1]], where="post", color=BLUE)
    ax.set_ylim(bottom=0)
