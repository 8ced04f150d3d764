"""Sketches of stone columns."""

import numpy as np
from matplotlib.axes import Axes

from consolnb._checks import Values
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREY, INK, RED, ROCK
from consolnb.illustrations.canvas import box, canvas, dimension, symbol


def _stone(ax: Axes, depths: Values, left: Values, right: Values) -> None:
    ax.fill_betweenx(depths, left, right, fc=ROCK, ec=INK, hatch="..", lw=0.8)


@named("column failures", height=2.6)
def _failures(panels: Panels) -> None:
    """Three ways for a column to fail. A long one bulges near its head. A short one
    shears like a footing if its tip is on firm ground, and punches if it is not.
    """
    ax = canvas(panels, 10, 5)
    box(ax, 0, 1, 10, 3.4, CLAYS[0])
    box(ax, 3.4, 2.4, 3.2, 2, GREY)
    z = np.linspace(1, 4.4, 40)
    half = 0.3 + 0.25 * np.exp(-(((z - 1.7) / 0.4) ** 2))
    _stone(ax, z, 1.6 - half, 1.6 + half)
    _stone(ax, [1, 2.4], 4.7, 5.3)
    _stone(ax, [1.3, 3], 8.1, 8.7)
    ax.plot([3.6, 4.7, 5, 5.3, 6.4], [1, 2.1, 1.5, 2.1, 1], "--", color=RED)
    for side in (-1, 1):
        arrow(ax, (1.6 + 1.3 * side, 1.7), (1.6 + 0.6 * side, 1.7), BLUE)
        arrow(ax, (8.4 + 0.45 * side, 2.7), (8.4 + 0.45 * side, 1.7), BLUE)
    arrow(ax, (8.4, 3.8), (8.4, 3.05), BLUE)
    symbol(ax, 2.7, 2.1, r"\sigma_h", BLUE)
    symbol(ax, 9.3, 2.2, "c_u", BLUE)
    symbol(ax, 9.1, 3.5, r"9\,c_u", BLUE)
    for x, name in ((1.6, "bulging"), (5, "general shear"), (8.4, "punching")):
        arrow(ax, (x, 0.15), (x, 0.95))
        note(ax, x, 4.75, name)
    symbol(ax, 2, 0.45, r"\sigma_c")


@named("column cell", height=2.7)
def _cell(panels: Panels) -> None:
    """One cell of a grid. Stone and soil settle together, so the stiffer stone takes
    the greater stress. It spreads, and the soil pushes back.
    """
    ax = canvas(panels, 10, 5.2)
    box(ax, 2, 1.6, 6, 2.7, CLAYS[0])
    box(ax, 2, 0.7, 6, 0.25, GREY)
    _stone(ax, [1.6, 4.3], 4.2, 5.8)
    arrow(ax, (5, 0), (5, 0.7))
    symbol(ax, 5.3, 0.25, "q")
    for x in (2.5, 3.6, 4.5, 5.5, 6.4, 7.5):
        on_stone = 4.2 < x < 5.8
        arrow(ax, (x, 0.97 if on_stone else 1.3), (x, 1.6), RED)
    symbol(ax, 3.05, 1.3, r"\sigma_s", RED)
    symbol(ax, 5, 1.3, r"\sigma_c", RED)
    for tail, head in ((3.3, 4.2), (6.7, 5.8)):
        arrow(ax, (tail, 3), (head, 3), BLUE)
    symbol(ax, 7.1, 3, r"\sigma_r", BLUE)
    dimension(ax, 8.4, 1.6, 4.3, "H")
    for left, y, name in ((4.2, 4.55, "d"), (2, 4.95, "D_e")):
        arrow(ax, (left, y), (10 - left, y), GREY, "<->")
        symbol(ax, 10.35 - left, y, name)
