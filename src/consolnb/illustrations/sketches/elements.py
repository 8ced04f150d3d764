"""Sketches for the finite elements and for Biot's theory."""

import numpy as np

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, FILL, GREY, INK, RED, ROCK, SAND, WATER
from consolnb.illustrations.canvas import box, breadth, canvas, dimension, symbol


@named("elements", height=2.7)
def _elements(panels: Panels) -> None:
    """A layer cut into elements. In each, the displacement w is a parabola through
    three nodes, and the pressure u a straight line through two.
    """
    ax = canvas(panels, 10, 5.2)
    for top in (0.8, 2.1, 3.4):
        box(ax, 1, top, 1.4, 1.3, CLAYS[1] if top == 2.1 else CLAYS[0])
    box(ax, 1, 4.7, 1.4, 0.3, ROCK)
    arrow(ax, (1.7, 0.05), (1.7, 0.7))
    symbol(ax, 2.05, 0.3, "q")
    ax.plot([1.7] * 4, np.linspace(0.8, 4.7, 4), "o", color=BLUE, mfc="white", ms=10)
    ax.plot([1.7] * 7, np.linspace(0.8, 4.7, 7), "o", color=RED, ms=4)
    dimension(ax, 0.45, 2.1, 3.4, "h")
    s = np.linspace(0, 1, 30)
    parabolas = (1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)
    for left, shapes, colour, title in (
        (4, parabolas, RED, "$N$, for $w$"),
        (7.3, (1 - s, s), BLUE, r"$\bar N$, for $u$"),
    ):
        ax.plot([left, left], [0.8, 4.7], color=INK, linewidth=1)
        note(ax, left + 0.9, 0.3, title, color=colour, fontsize=11)
        for shape, style in zip(shapes, ("-", "--", ":"), strict=False):
            ax.plot(left + 1.8 * shape, 0.8 + 3.9 * s, style, color=colour)
    for near, far in ((2.1, 0.8), (3.4, 4.7)):
        ax.plot([2.4, 4], [near, far], ":", color=GREY, linewidth=0.8)


@named("Mandel", height=2.3)
def _mandel(panels: Panels) -> None:
    """Mandel's slab. Its edges drain first and shrink, so the rigid plates pass their
    load to the core.
    """
    ax = canvas(panels, 10, 4.4)
    box(ax, 2, 1.3, 6, 2, CLAYS[0], "undrained core")
    for x, outlet in ((2, 1), (7, 9)):
        box(ax, x, 1.3, 1, 2, CLAYS[1])
        arrow(ax, (x + 0.5, 2.3), (outlet, 2.3), BLUE)
    for y in (0.95, 3.3):
        box(ax, 1.7, y, 6.6, 0.35, GREY)
    arrow(ax, (5, 0.05), (5, 0.95))
    note(ax, 5.2, 0.35, "constant force", ha="left")
    breadth(ax, 2, 8, 3.9, "2a", 0.3)


@named("lifts", height=2.3)
def _lifts(panels: Panels) -> None:
    """A fill placed in lifts. The clay under it is squeezed out sideways as well as
    down, which a one-dimensional analysis omits.
    """
    ax = canvas(panels, 10, 4.4)
    ax.set_ylim(4.4, -0.3)
    box(ax, 0.2, 1.7, 9.6, 2.1, CLAYS[0])
    box(ax, 0.2, 3.8, 9.6, 0.55, SAND, "gravel")
    for lift in range(4):
        foot, top = 3 - 0.4 * lift, 2.6 - 0.4 * lift
        x = 5 + np.array([-foot, foot, top, -top])
        ax.fill(
            x, 1.7 - 0.46 * (lift + np.array([0, 0, 1, 1])), fc=FILL, ec=INK, lw=0.6
        )
        note(ax, 5, 1.5 - 0.46 * lift, str(lift + 1))
    arrow(ax, (5, 1.8), (5, 2.9), RED)
    for side in (-1, 1):
        arrow(ax, (5 + side * 2, 2.3), (5 + side * 3.5, 2.5), RED)
    note(ax, 5, 3.3, "soft clay", fontsize=10)


@named("cell and plate", height=2.5)
def _cell_and_plate(panels: Panels) -> None:
    """Two models round one axis: a cell of a wide grid, whose side cannot move out, and
    a single column under a test plate.
    """
    ax = canvas(panels, 10, 4.8)
    for middle, half, cap, title in (
        (1.8, 1, 1, "one cell"),
        (6.9, 2.8, 0.45, "load test"),
    ):
        box(ax, middle - half, 1.1, 2 * half, 3, CLAYS[0])
        box(ax, middle - 0.4, 1.1, 0.8, 3 if cap == 1 else 2.3, ROCK)
        box(ax, middle - cap, 0.85, 2 * cap, 0.25, GREY)
        arrow(ax, (middle, 0.05), (middle, 0.85))
        note(ax, middle, 4.5, title, fontsize=10)
        for side in (-1, 1):
            arrow(ax, (middle + side * 0.1, 1.9), (middle + side * 0.85, 1.9), RED)
    for x in (0.68, 2.92):
        ax.plot([x] * 5, np.linspace(1.4, 3.8, 5), "o", color=INK, mfc="white", ms=6)


@named("rising head", height=2.5)
def _rising_head(panels: Panels) -> None:
    """Water is raised behind a sheet pile. A fixed wall lets the floor heave, and a
    free one is pushed over first.
    """
    ax = canvas(panels, 10, 4.8)
    for left, level, lean, title in ((0.2, 0.3, 0, "fixed"), (5.2, 1.4, 0.4, "free")):
        box(ax, left, 2, 4.6, 2.2, SAND)
        box(ax, left, level, 2.3, 2 - level, WATER)
        ax.plot([left + 2.3, left + 2.3 + lean], [3.3, 0.15], color=INK, linewidth=3)
        dimension(ax, left + 0.5, level, 2, "H")
        dimension(ax, left + 1.5, 2, 3.3, "D")
        note(ax, left + 2.3, 4.55, title, fontsize=10)
    arrow(ax, (3, 3.1), (3, 1.5), RED)
    arrow(ax, (7.9, 2.7), (9, 1.7), RED)
