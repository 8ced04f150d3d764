"""Sketches of Terzaghi's theory."""

import numpy as np

from consolnb import terzaghi
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREY, INK, PALE_RED, RED, ROCK, SAND
from consolnb.illustrations.canvas import box, canvas, dimension, symbol


@named("slice", height=2.3)
def _slice(panels: Panels) -> None:
    """A layer of clay under a wide load q, and one thin slice of it, enlarged. Blue
    arrows show the flow of water. More water leaves the slice than enters it.
    """
    ax = canvas(panels, 10, 5)
    box(ax, 0.8, 0.7, 3.6, 0.6, SAND, "sand")
    box(ax, 0.8, 1.3, 3.6, 3, CLAYS[0])
    box(ax, 0.8, 4.3, 3.6, 0.6, SAND, "sand")
    note(ax, 3.6, 1.9, "clay", fontsize=10)
    for x in np.linspace(1.1, 4.1, 6):
        arrow(ax, (x, 0.1), (x, 0.7))
    symbol(ax, 4.6, 0.3, "q")
    ax.plot([0.3, 0.8], [1.3, 1.3], color=GREY, linewidth=0.8)
    arrow(ax, (0.5, 1.3), (0.5, 2.4), GREY)
    symbol(ax, 0.45, 2.7, "z")
    dimension(ax, 1.15, 1.3, 4.3, "H")
    for start, outlet in ((2.6, 1.3), (3, 4.3)):
        arrow(ax, (2.4, start), (2.4, outlet), BLUE)
    box(ax, 3, 3.3, 1, 0.25, PALE_RED)
    for y, far in ((3.3, 2.1), (3.55, 3.1)):
        ax.plot([4, 5.9], [y, far], ":", color=GREY, linewidth=0.8)
    box(ax, 5.9, 2.1, 3, 1, PALE_RED, r"$u_e,\ \varepsilon$")
    dimension(ax, 9.15, 2.1, 3.1, "dz")
    arrow(ax, (6.4, 1.3), (6.4, 2.1), BLUE)
    arrow(ax, (6.4, 3.1), (6.4, 4.4), BLUE)
    for y, tex in ((1.6, "$v$"), (3.8, r"$v + (\partial v/\partial z)\,dz$")):
        note(ax, 6.65, y, tex, color=BLUE, ha="left", fontsize=10)


@named("drainage paths", height=2.5)
def _drainage_paths(panels: Panels) -> None:
    """The boundary conditions and the drainage path of a clay of thickness H. Blue
    arrows show the flow of water.
    """
    ax = canvas(panels, 10, 6)
    top, middle, base = 1.4, 3.3, 5.2
    drained = "sand: $u_e = 0$"
    for x, name in ((0.1, "Single drainage"), (5.3, "Double drainage")):
        note(ax, x + 2.3, 0.3, name, fontsize=10)
        box(ax, x, top - 0.7, 4.6, 0.7, SAND, drained)
        box(ax, x, top, 4.6, base - top, CLAYS[0])
        dimension(ax, x + 0.4, top, base, "H")
    box(ax, 0.1, base, 4.6, 0.7, ROCK, r"rock: $\partial u_e/\partial z = 0$")
    arrow(ax, (2.1, base - 0.2), (2.1, top), BLUE)
    dimension(ax, 3.3, top, base, "H_{dr}")
    box(ax, 5.3, base, 4.6, 0.7, SAND, drained)
    ax.plot([6.6, 9.9], [middle, middle], "-.", color=GREY, linewidth=0.8)
    for outlet in (top, base):
        arrow(ax, (7.3, middle + 0.1 * (outlet - middle)), (7.3, outlet), BLUE)
        dimension(ax, 8.5, middle, outlet, "H_{dr}")


@named("residual settlement", height=2.3)
def _residual_settlement(panels: Panels) -> None:
    """Primary consolidation settlement against time. The final value is S. At the time
    t, one part of it has taken place and the rest is still to come.
    """
    now, ends = 0.3, 1.6
    ax = panels.add("Time", "Settlement", xlim=(0, ends), ylim=(1.08, 0))
    ax.set_xticks([0, now], ["0", "$t$"])
    ax.set_yticks([0, 1], ["0", "$S$"])
    ax.xaxis.set_ticks_position("top")
    ax.xaxis.set_label_position("top")
    ax.spines["top"].set_visible(True)
    ax.spines["bottom"].set_visible(False)
    ax.grid(False)
    factors = ends * np.linspace(0, 1, 60) ** 2
    ax.plot(factors, terzaghi.degree(factors), color=RED, linewidth=2)
    ax.axhline(1, color=GREY, linestyle=":", linewidth=1)
    done = float(terzaghi.degree(now))
    for start, end, tex in ((0, done, r"$S_t = U\,S$"), (done, 1, "$S - S_t$")):
        arrow(ax, (now, start), (now, end), INK, "<->")
        note(ax, now + 0.03, 0.35 * start + 0.65 * end, tex, ha="left", fontsize=11)
