"""Terzaghi's spring and piston."""

import numpy as np
from matplotlib.axes import Axes

from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, FILL, INK, RED, ROCK, WATER, note
from consolnb.illustrations.canvas import box, canvas

_LEFT, _RIGHT, _FLOOR, _REST, _TRAVEL = 1.0, 4.4, 5.6, 2.0, 1.7


def add_cylinder(panels: Panels) -> Axes:
    ax = canvas(panels, 6.6, 6)
    ax.fill_between([_LEFT, _RIGHT], _REST, _FLOOR, color=WATER, linewidth=0)
    walls = [_LEFT, _LEFT, _RIGHT, _RIGHT], [1.3, _FLOOR, _FLOOR, 1.3]
    ax.plot(*walls, color=INK, linewidth=2)
    ax.plot([_RIGHT, 5.2, 5.2], [5.05, 5.05, 0.5], color=INK, linewidth=1)
    ax.plot([_RIGHT, 5.5, 5.5], [5.35, 5.35, 0.5], color=INK, linewidth=1)
    for level, name in ((_REST, "initial"), (_REST + _TRAVEL, "final")):
        ax.plot([_LEFT - 0.15, _LEFT], [level, level], color=INK, linewidth=1)
        note(ax, _LEFT - 0.2, level, name, ha="right")
    ax.plot([_RIGHT, 5.7], [_REST, _REST], ":", color=INK, linewidth=1)
    ax.fill_between([_RIGHT, 5.5], 5.05, 5.35, color=WATER, linewidth=0)
    return ax


def draw_piston(ax: Axes, done: float, hole: float) -> None:
    """Draw it a fraction `done` of the way down. `hole` is a relative width."""
    level = _REST + _TRAVEL * done
    gap = 0.12 * hole
    box(ax, _LEFT, level - 0.25, 2.8 - gap, 0.25, ROCK)
    box(ax, 3.8 + gap, level - 0.25, 0.6 - gap, 0.25, ROCK)
    box(ax, 1.7, level - 1.15, 1.4, 0.9, FILL, "q")
    coils = 2.4 + 0.45 * np.array([0, 0, *[1, -1] * 5, 0, 0])
    ax.plot(coils, np.linspace(level, _FLOOR, coils.size), color=RED, linewidth=2)
    note(ax, 3.65, _FLOOR - 0.6, "Δσ′", color=RED, fontsize=11)
    head = _REST - 1.35 * (1 - done)
    ax.fill_between([5.2, 5.5], head, 5.05, color=WATER, linewidth=0)
    ax.plot([5.2, 5.5], [head, head], color=BLUE, linewidth=2)
    note(ax, 6, head, "$u_e$", color=BLUE, fontsize=12)
    if done < 0.99:
        jet = level - 0.3 - 0.9 * (1 - done)
        ax.plot([3.8, 3.8], [level + 0.3, jet], color=BLUE, linewidth=1.5)
        ax.plot(3.8, jet, "^", color=BLUE, markersize=5)
