"""Sketches of a clay that becomes thinner, and of one that creeps."""

import numpy as np
from matplotlib.axes import Axes

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREEN, GREY, INK, PALE_RED, RED
from consolnb.illustrations.canvas import box, canvas, dimension, point, symbol


@named("thinning slice", height=2)
def _thinning_slice(panels: Panels) -> None:
    """Large strain. The marked slice always holds the same grains. It moves down and
    becomes thinner, but we still name it by its initial depth z.
    """
    ax = canvas(panels, 10, 5)
    for left, title, top, upper, thickness in (
        (0.9, "before loading", 0.8, 2.3, 1),
        (5.1, "later", 1.9, 3, 0.7),
    ):
        note(ax, left + 1.2, 0.3, title, fontweight="bold")
        box(ax, left, top, 2.4, 4.8 - top, CLAYS[0])
        box(ax, left, upper, 2.4, thickness, PALE_RED, "slice")
    ax.plot([3.3, 7.9], [0.8, 0.8], ":", color=GREY, linewidth=0.8)
    dimension(ax, 0.2, 0.8, 2.3, "z")
    dimension(ax, 3.6, 2.3, 3.3, "dz")
    dimension(ax, 7.75, 0.8, 1.9, "S_t")
    dimension(ax, 7.75, 3, 3.7, r"(1-\varepsilon)\,dz")


def _compression_axes(panels: Panels) -> Axes:
    ax = panels.add(
        "Effective stress (log scale)", "Void ratio", xlim=(0, 10), ylim=(0, 10)
    )
    ax.set(xticks=[], yticks=[])
    return ax


@named("isotaches", height=2.9)
def _isotaches(panels: Panels) -> None:
    """Isotaches. On each line the clay is ten times older, and creeps ten times more
    slowly, than on the line above. Creep and unloading both move the clay to older
    lines.
    """
    ax = _compression_axes(panels)
    x = np.array([2.5, 7.4])
    for i, age in enumerate(("1 day", "10 days", "100 days", "1000 days")):
        e = 10.4 - 0.8 * x - 1.2 * i
        ax.plot(x, e, color=GREY if i else RED, linewidth=1)
        note(ax, 7.55, e[-1], age, ha="left")
    ax.plot(6.4, 5.28, "o", color=INK, markersize=4)
    arrow(ax, (6.4, 5.28), (6.4, 1.68), BLUE)
    note(ax, 6.3, 1.1, "creep", color=BLUE, ha="right")
    arrow(ax, (6.4, 5.28), (3.04, 5.57), GREEN)
    note(ax, 0.15, 5.5, "unloading", color=GREEN, ha="left")
    arrow(ax, (3.6, 7.52), (3.6, 6.32), INK, "<->")
    symbol(ax, 3.9, 8.05, r"C_\alpha")


@named("equivalent age", height=2.7)
def _equivalent_age(panels: Panels) -> None:
    """The clay is at A. It could have arrived there by creep from B, or by unloading
    from P. The distance BA links its equivalent age to its OCR.
    """
    ax = _compression_axes(panels)
    ax.set_xticks([2.5, 7.5], ["$\\sigma'$", "$\\sigma'_p$"], fontsize=11)
    ax.plot([1.5, 8.8], [9.6, 1.57], color=RED)
    note(ax, 5, 7.2, "one-day line,\nslope $C_c$", color=RED, ha="left")
    ax.plot([2.5, 7.5], [4.2, 3], color=GREEN)
    note(ax, 4.4, 4.5, "slope $C_s$", color=GREEN)
    ax.plot([2.5, 7.5], [3, 3], ":", color=GREY, linewidth=1)
    arrow(ax, (2.5, 8.5), (2.5, 4.2), BLUE)
    note(ax, 2.3, 6.3, "creep", color=BLUE, ha="right")
    point(ax, 2.5, 4.2, "A", -0.45, 0)
    point(ax, 2.5, 8.5, "B", 0.4, 0.5)
    point(ax, 2.5, 3, "D", -0.45, -0.1)
    point(ax, 7.5, 3, "P", 0.4, 0.5)
