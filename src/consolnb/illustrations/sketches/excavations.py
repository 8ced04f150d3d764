"""Sketches of seepage and of walls."""

import numpy as np
from matplotlib.axes import Axes

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, INK, PALE_RED, RED, ROCK, SAND, WATER
from consolnb.illustrations.canvas import box, canvas, dimension, symbol


def _river_wall(panels: Panels) -> Axes:
    ax = canvas(panels, 10, 5.2)
    box(ax, 0.2, 0.3, 4.8, 1.2, WATER)
    box(ax, 0.2, 1.5, 9.6, 3.2, SAND)
    box(ax, 0.2, 4.7, 9.6, 0.48, ROCK, "impermeable")
    ax.plot([5, 5], [0.1, 3.4], color=INK, lw=3)
    dimension(ax, 0.7, 0.3, 1.5, "H")
    return ax


@named("sheet pile", height=2.7)
def _sheet_pile(panels: Panels) -> None:
    """Water sinks on the high side of the wall, turns under its toe, and rises on the
    low side.
    """
    ax = _river_wall(panels)
    turn = np.linspace(np.pi, 0.25, 40)
    x, z = 5 + 1.9 * np.cos(turn), 1.5 + 2.6 * np.sin(turn)
    ax.plot(x, z, color=BLUE)
    arrow(ax, (x[-1], z[-1]), (6.9, 1.5), BLUE)
    dimension(ax, 5.3, 1.5, 3.4, "D")
    dimension(ax, 9.1, 1.5, 4.7, "T")
    arrow(ax, (5, 0.9), (6.2, 0.9))
    symbol(ax, 6.45, 0.9, "x")


@named("prism", height=2.7)
def _prism(panels: Panels) -> None:
    """Terzaghi's prism. Its buoyant weight must hold down the excess pressure on its
    base.
    """
    ax = _river_wall(panels)
    box(ax, 5, 1.5, 0.95, 1.9, PALE_RED)
    arrow(ax, (5.5, 2.2), (5.5, 3), RED)
    symbol(ax, 5.5, 1.9, "W'", RED)
    for x, tail in ((5.1, 4.4), (5.5, 4.1), (5.9, 3.95)):
        arrow(ax, (x, tail), (x, 3.4), BLUE)
    symbol(ax, 6.8, 3.9, r"\gamma_w h_m", BLUE)
    dimension(ax, 6.3, 1.5, 3.4, "D")
    symbol(ax, 5.55, 1.15, "D/2")


@named("anchored wall", height=2.7)
def _anchored(panels: Panels) -> None:
    """An anchored wall. The soil behind pushes, and the anchor and the soil in front
    hold.
    """
    ax = canvas(panels, 10, 5.2)
    box(ax, 0.2, 0.3, 4.8, 4.7, SAND)
    box(ax, 5, 3.1, 4.8, 1.9, SAND)
    ax.fill([5, 5, 3.6], [0.3, 4.4, 4.4], fc=PALE_RED, ec=RED)
    ax.fill([5, 5, 8], [3.1, 4.4, 4.4], fc=WATER, ec=BLUE)
    ax.plot([5, 5], [0.3, 4.4], color=INK, lw=3)
    arrow(ax, (5, 0.9), (2.8, 0.9))
    symbol(ax, 2.5, 0.9, "A")
    note(ax, 3.2, 3.3, "active", color=RED)
    note(ax, 7.3, 3.55, "passive", color=BLUE)
    dimension(ax, 8.7, 0.3, 3.1, r"\mathrm{cut}")
    dimension(ax, 8.7, 3.1, 4.4, "D")
    dimension(ax, 5.3, 0.3, 0.9, "a")
