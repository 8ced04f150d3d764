"""Sketches of vertical drains, preloading and site readings."""

import numpy as np
from matplotlib.patches import Circle

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import (
    BLUE,
    CLAYS,
    FILL,
    GREY,
    INK,
    PALE_RED,
    RED,
    SAND,
    WATER,
)
from consolnb.illustrations.canvas import box, breadth, canvas, dimension, symbol


@named("plate", height=2.2)
def _plate(panels: Panels) -> None:
    """A settlement plate lies on the old ground. Its rod is lengthened as the fill
    rises, and is levelled from a benchmark on firm ground.
    """
    ax = canvas(panels, 10, 4.2)
    x = np.linspace(0, 10, 60)
    ground = 2.2 + 0.6 * np.exp(-(((x - 4) / 2.2) ** 4))
    ax.fill(
        [0.6, 2.4, 5.6, 7.4, 7.4, 0.6], [2.2, 1.2, 1.2, 2.2, 3, 3], color=FILL, lw=0
    )
    ax.fill_between(x, ground, 4.2, color=CLAYS[0], lw=0)
    ax.plot(x, ground, color=INK, linewidth=1)
    ax.plot([0.6, 7.4], [2.2, 2.2], ":", color=INK, linewidth=0.8)
    ax.plot([3.6, 4.4, 4, 4], [2.78, 2.78, 2.78, 0.5], color=RED, linewidth=2.5)
    ax.plot([9.2, 9.2], [0.5, 4.2], color=INK, linewidth=2)
    ax.plot([4, 9.2], [0.5, 0.5], "--", color=GREY, linewidth=0.8)
    dimension(ax, 4.8, 2.2, 2.8, "S")
    note(ax, 3, 1.7, "fill")
    note(ax, 4, 3.15, "plate")
    note(ax, 1.2, 3.6, "soft clay")
    note(ax, 3.55, 0.6, "rod")
    note(ax, 8.1, 1, "benchmark")


@named("unit cell", height=2.6)
def _unit_cell(panels: Panels) -> None:
    """In plan, each drain of a triangular grid serves a hexagon, which is taken as a
    circle of the same area. In section, water flows across it to the drain.
    """
    ax = canvas(panels, 6.4, 5)
    turns = np.pi / 3 * np.arange(7)
    ax.plot(3.2 + 2.2 * np.cos(turns), 2.5 + 2.2 * np.sin(turns), "o", color=BLUE)
    corners = 2.2 / np.sqrt(3) * np.exp(1j * (turns + np.pi / 6))
    ax.fill(3.2 + corners.real, 2.5 + corners.imag, color=CLAYS[0], lw=0)
    ax.add_patch(Circle((3.2, 2.5), 1.155, fill=False, ec=INK, ls="--"))
    ax.plot(3.2, 2.5, "o", color=BLUE)
    breadth(ax, 2.1, 4.3, 0.6, "L", 0.32)
    breadth(ax, 2.045, 4.355, 2.9, "D_e", 0.32)
    ax = canvas(panels, 6.4, 5)
    box(ax, 0.5, 0.4, 5.4, 0.5, SAND, "sand blanket")
    box(ax, 0.5, 0.9, 5.4, 3.3, CLAYS[0])
    box(ax, 2.4, 0.9, 1.6, 3.3, PALE_RED)
    box(ax, 2.95, 0.9, 0.5, 3.3, WATER)
    arrow(ax, (3.2, 3.7), (3.2, 1), BLUE)
    for y in (1.9, 3.2):
        arrow(ax, (0.8, y), (2.9, y), BLUE)
        arrow(ax, (5.6, y), (3.5, y), BLUE)
    for x, name in ((1.4, "k_h"), (2.68, "k_s")):
        symbol(ax, x, 2.55, name)
    for x, name in ((3.4, "r_w"), (4.05, "r_s"), (5.9, "r_e")):
        symbol(ax, x, 4.55, name)


@named("preload", height=2.6)
def _preload(panels: Panels) -> None:
    """A surcharge increases the final settlement. It is removed when the settlement has
    reached the final one under the permanent load.
    """
    removal, time = np.log(3), np.linspace(0, 4, 80)
    load = panels.add("Time", "Load", xlim=(-0.1, 4), ylim=(0, 1.7))
    load.set_yticks([1, 1.5], ["$q$", "$q + q_s$"], size=11)
    load.plot([0, 0, 4], [0, 1, 1], "--", color=GREY)
    load.plot([0, 0, removal, removal, 4], [0, 1.5, 1.5, 1, 1], color=RED)
    ax = panels.add("Time", "Settlement", xlim=(0, 4), ylim=(1.7, 0))
    ax.set_yticks([1, 1.5], ["$S_q$", "$S_{q+s}$"], size=11)
    done = 1 - np.exp(-time)
    ax.plot(time, done, "--", color=GREY)
    ax.plot(time, 1.5 * done, ":", color=RED)
    ax.plot(time, np.minimum(1.5 * done, 1), color=RED)
    note(ax, 2.6, 0.72, "no surcharge", color=GREY)
    for panel in (load, ax):
        panel.set_xticks([removal], ["$t_r$"], size=11)
