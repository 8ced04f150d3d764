"""Sketches of loads on the ground."""

import numpy as np
from matplotlib.axes import Axes

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import CLAYS, FILL, GREY, INK, RED, SAND
from consolnb.illustrations.canvas import box, breadth, canvas, dimension, symbol


def _ground(panels: Panels, surface: float, base: float) -> Axes:
    ax = canvas(panels, 10, base)
    ax.axhspan(surface, base, color=SAND, linewidth=0)
    ax.axhline(surface, color=INK, linewidth=1)
    return ax


@named("point load", height=1.9)
def _point_load(panels: Panels) -> None:
    """A force P on the surface, and the vertical stress that it adds at a depth z and a
    horizontal distance r.
    """
    ax = _ground(panels, 1.1, 4.5)
    arrow(ax, (3.4, 0.05), (3.4, 1.1))
    symbol(ax, 3.8, 0.4, "P")
    ax.plot([3.4, 3.4, 6.6, 3.4], [1.1, 3.6, 3.6, 1.1], "--", color=GREY, linewidth=1)
    for x, y, name in ((3.05, 2.4, "z"), (4.9, 3.95, "r"), (5.2, 2, "R")):
        symbol(ax, x, y, name)
    box(ax, 6.35, 3.35, 0.5, 0.5, CLAYS[0])
    arrow(ax, (6.6, 2.4), (6.6, 3.35), RED)
    symbol(ax, 7.25, 2.7, r"\Delta\sigma", RED)


@named("corners", height=1.9)
def _corners(panels: Panels) -> None:
    """The corner method, seen from above. The loaded area is coloured. For E, add four
    rectangles. For F, add the two large rectangles (1 with 2, and 3 with 4), and
    subtract the two unloaded ones.
    """
    ax = canvas(panels, 10, 4.4)
    for y, height, first, second in ((0.2, 1.1, "1", "2"), (1.3, 1.5, "3", "4")):
        box(ax, 0.2, y, 2.4, height, FILL, first)
        box(ax, 2.6, y, 1.3, height, FILL, second)
        box(ax, 4.9, y, 3.1, height, FILL, first)
        box(ax, 8, y, 1.3, height, "white", second)
    note(ax, 2.05, 3.4, "$I_1 + I_2 + I_3 + I_4$", fontsize=10)
    note(ax, 7.1, 3.4, "$I_{1+2} - I_2$", fontsize=10)
    note(ax, 7.1, 4.05, r"$+\ I_{3+4} - I_4$", fontsize=10)
    for x, name in ((2.6, "E"), (9.3, "F")):
        ax.plot(x, 1.3, "o", color=RED)
        note(ax, x + 0.3, 1.62, name, color=RED, fontweight="bold")


@named("half embankment", height=1.7)
def _half_embankment(panels: Panels) -> None:
    """The fill on one side of a vertical line."""
    ax = _ground(panels, 1.4, 4)
    ax.fill([2.5, 2.5, 5, 8], [1.4, 0.3, 0.3, 1.4], fc=FILL, ec=INK, linewidth=0.8)
    symbol(ax, 3.75, 0.85, "q")
    breadth(ax, 2.5, 5, 1.7, "b")
    breadth(ax, 5, 8, 1.7, "s")
    ax.plot([2.5, 2.5], [1.4, 3.4], "--", color=GREY, linewidth=1)
    ax.plot(2.5, 3.4, "o", color=RED)
    symbol(ax, 2.15, 2.4, "z")
    symbol(ax, 4, 3.4, r"\Delta\sigma = I\,q", RED)


@named("beyond the toe", height=1.9)
def _beyond_the_toe(panels: Panels) -> None:
    """A point beyond the toe. Add the white part to the embankment, to make one wider
    fill. Then subtract the stress that the white part causes.
    """
    ax = _ground(panels, 2.1, 4.4)
    ax.fill([0.3, 2.3, 4.8, 6.8], [2.1, 1, 1, 2.1], fc=FILL, ec=INK, linewidth=0.8)
    ax.fill([4.8, 8.8, 8.8, 6.8], [1, 1, 2.1, 2.1], fc="white", ec=INK, lw=0.8, ls="--")
    note(ax, 3.55, 1.6, "embankment")
    note(ax, 7.5, 1.5, "added")
    arrow(ax, (2.3, 0.75), (8.8, 0.75), GREY, "<->")
    note(ax, 5.5, 0.35, "$b$ of the wider fill")
    breadth(ax, 0.3, 2.3, 2.4, "s")
    breadth(ax, 4.8, 6.8, 2.4, "s")
    arrow(ax, (6.8, 2.4), (8.8, 2.4), GREY, "<->")
    note(ax, 7.7, 3.05, "$b$ of the\nadded part")
    ax.plot([8.8, 8.8], [2.1, 4], "--", color=GREY, linewidth=1)
    ax.plot(8.8, 4, "o", color=RED)
    symbol(ax, 9.15, 3.1, "z")


@named("two to one", height=2)
def _two_to_one(panels: Panels) -> None:
    """The 2:1 method, seen across the width of the load."""
    ax = _ground(panels, 1.2, 4.9)
    box(ax, 3.6, 0.4, 2.8, 0.8, FILL, "$q$")
    breadth(ax, 3.6, 6.4, 1.5, "B")
    ax.plot([3.6, 2.3, 7.7, 6.4], [1.2, 3.8, 3.8, 1.2], "--", color=INK, linewidth=1)
    for x in np.linspace(2.9, 7.1, 6):
        arrow(ax, (x, 3.3), (x, 3.8), RED)
    symbol(ax, 5, 2.9, r"\Delta\sigma", RED)
    breadth(ax, 2.3, 7.7, 4.1, "B + z")
    dimension(ax, 8.7, 1.2, 3.8, "z")
    ax.plot([3.3, 2.7, 2.7], [1.8, 1.8, 3], color=GREY, linewidth=1)
    note(ax, 3, 1.55, "1")
    note(ax, 2.45, 2.4, "2")
