"""Sketches of the ways in which the ground fails under a footing."""

import numpy as np

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREY, PALE_RED, RED
from consolnb.illustrations.canvas import box, canvas, dimension, point, symbol


@named("slip circle", height=2.4)
def _slip_circle(panels: Panels) -> None:
    """A simple mechanism under a strip footing. A half cylinder of clay rotates about
    O. The soil above the base is replaced by its pressure q₀.
    """
    ax = canvas(panels, 10, 6)
    box(ax, 0.1, 2, 9.8, 3.9, CLAYS[0])
    turn = np.linspace(0, np.pi, 50)
    ax.fill(5 + 3 * np.cos(turn), 2 + 3 * np.sin(turn), fc=PALE_RED, ec=RED)
    box(ax, 2, 1.6, 3, 0.4, GREY)
    for x in (2.3, 3.1, 3.9, 4.7):
        arrow(ax, (x, 0.6), (x, 1.6))
    for x in (0.5, 1.3, 5.7, 6.5, 7.3, 8.1, 8.9):
        arrow(ax, (x, 1.5), (x, 2))
    ax.plot([0.1, 1.9, np.nan, 5.1, 9.9], [0.9] * 5, ":", color=GREY, linewidth=1)
    note(ax, 7.4, 0.55, "ground surface")
    dimension(ax, 9.35, 0.9, 2, "D")
    for angle in np.radians([35, 90, 145]):
        ends = angle + np.array([-0.13, 0.13])
        tail, head = zip(5 + 3.25 * np.cos(ends), 2 + 3.25 * np.sin(ends), strict=True)
        arrow(ax, tail, head, RED)
    arrow(ax, (2, 2.35), (5, 2.35), GREY, "<->")
    arrow(ax, (4, 3.9), (6, 3.9), BLUE)
    note(ax, 5, 3.5, "movement", color=BLUE)
    point(ax, 5, 2, "O", 0.35, 0.35)
    for x, y, tex in ((3.5, 0.3, "q"), (6.9, 1.25, "q_0"), (3.5, 2.75, "B")):
        symbol(ax, x, y, tex)
    symbol(ax, 8.1, 4.1, "c_u", RED)


@named("Prandtl", height=1.7)
def _prandtl(panels: Panels) -> None:
    """Prandtl's mechanism in undrained clay. The wedge 1 moves down, the curved zones 2
    are sheared, and the wedges 3 move outwards and up.
    """
    ax = canvas(panels, 10, 4.2)
    box(ax, 0.1, 1.4, 9.8, 2.7, CLAYS[0])
    box(ax, 3.5, 1, 3, 0.4, GREY)
    arrow(ax, (5, 0.1), (5, 1))
    symbol(ax, 5.6, 0.45, "q_{ult}")
    fan = np.linspace(np.pi / 4, 3 * np.pi / 4, 25)
    x = np.array([4.5, *(1.5 + 4.5**0.5 * np.cos(fan)), 1.5, 3])
    y = 1.4 + np.array([0, *(4.5**0.5 * np.sin(fan)), 0, 1.5])
    for side in (-1, 1):
        ax.plot(5 + side * x, y, color=RED)
        arrow(ax, (5 + side * 3.3, 1.9), (5 + side * 4.2, 1), BLUE)
        arrow(ax, (5 + side * 0.9, 3), (5 + side * 2.1, 3), BLUE)
        note(ax, 5 + side * 1.5, 2.4, "2", fontweight="bold")
        note(ax, 5 + side * 2.9, 2, "3", fontweight="bold")
    note(ax, 5, 2, "1", fontweight="bold")
