"""Sketches of the oedometer, and of one load step in it."""

import numpy as np
from matplotlib.patches import Circle

from consolnb import terzaghi
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREY, INK, RED, ROCK, SAND, WATER
from consolnb.illustrations.canvas import box, canvas, dimension


@named("oedometer", height=2.6)
def _oedometer(panels: Panels) -> None:
    """A section through an oedometer. The steel ring prevents horizontal movement, and
    water leaves the specimen through the two porous stones.
    """
    ax = canvas(panels, 10, 6.4)
    ax.fill_between([2.1, 8.3], 2.55, 5.7, color=WATER, lw=0)
    ax.plot([2.1, 2.1, 8.3, 8.3], [2.2, 5.7, 5.7, 2.2], color=INK, lw=1.5)
    box(ax, 3.2, 2.1, 4, 0.8, ROCK, "loading cap")
    for y in (2.9, 5.05):
        box(ax, 3.2, y, 4, 0.65, SAND, "porous stone")
    box(ax, 3.2, 3.55, 4, 1.5, CLAYS[0], "specimen")
    for x in (2.9, 7.2):
        box(ax, x, 3.3, 0.3, 1.75, GREY)
    for y, x, name in ((3, 2.6, "water"), (4.3, 2.9, "steel\nring")):
        note(ax, 1.6, y, name, ha="right", fontsize=10)
        ax.plot([1.7, x], [y, y], color=INK, lw=0.6)
    arrow(ax, (5.2, 0.7), (5.2, 2.1))
    note(ax, 5, 1.1, r"stress $\sigma$", ha="right", fontsize=10)
    ax.plot([6.7, 6.7], [1.4, 2.1], color=INK, lw=1.5)
    ax.add_patch(Circle((6.7, 0.9), 0.5, fc="white", ec=INK, lw=1))
    ax.plot([6.7, 6.95], [0.9, 0.62], color=INK, lw=1)
    note(ax, 7.35, 0.9, "dial gauge", ha="left", fontsize=10)
    for y in (3.55, 5.05):
        ax.plot([7.6, 8.95], [y, y], color=GREY, lw=0.6)
    dimension(ax, 8.8, 3.55, 5.05, "H")


@named("time curve", height=2.9)
def _time_curve(panels: Panels) -> None:
    """The three parts of the settlement in one load step. Terzaghi's theory describes
    only the primary consolidation.
    """
    ax = panels.add(
        "Time (logarithmic scale)", "Settlement", xlim=(-3.2, 2.6), ylim=(1.6, 0)
    )
    ax.set_xticks([np.log10(0.197)], ["$t_{50}$"], size=11)
    levels = ["0", "$S_0$", "$S_{50}$", "$S_{100}$"]
    ax.set_yticks([0, 0.2, 0.7, 1.2], levels, size=11)
    x = np.linspace(-3.2, 2.4, 120)
    creep = 0.04 * np.log10(1 + 100**x)
    ax.plot(x, 0.2 + terzaghi.degree(10**x) + creep, color=BLUE, linewidth=2)
    for top, bottom, y, name in (
        (0, 0.2, 0.1, "initial compression"),
        (0.2, 1.2, 0.5, "primary\nconsolidation"),
        (1.2, 1.4, 1.5, "secondary compression"),
    ):
        arrow(ax, (2.5, top), (2.5, bottom), GREY, "<->")
        note(ax, 2.35, y, name, ha="right")


@named("specimen drainage", height=1.9)
def _specimen_drainage(panels: Panels) -> None:
    """Water leaves the specimen through both porous stones. The longest path begins at
    mid-height.
    """
    ax = canvas(panels, 10, 4.6)
    for y in (0.2, 3.7):
        box(ax, 1.6, y, 6.4, 0.7, SAND, "porous stone")
    box(ax, 1.6, 0.9, 6.4, 2.8, CLAYS[0])
    ax.plot([1.6, 8.7], [2.3, 2.3], "--", color=GREY, lw=0.8)
    for x in (2.4, 3.4, 6.2, 7.2):
        arrow(ax, (x, 2.15), (x, 1), BLUE)
        arrow(ax, (x, 2.45), (x, 3.6), BLUE)
    note(ax, 4.8, 1.6, "specimen", fontsize=10)
    dimension(ax, 0.7, 0.9, 3.7, "H")
    for top in (0.9, 2.3):
        dimension(ax, 8.5, top, top + 1.4, "H_{dr}")


@named("sample disturbance")
def _sample_disturbance(panels: Panels) -> None:
    """Compression curves of one clay: in the ground, and in two specimens. Disturbance
    lowers the curve, and makes its bend less clear.
    """
    ax = panels.add("Effective stress (logarithmic scale)", "Void ratio")
    ax.set(xlim=(-1.2, 1.5), ylim=(-1.6, 0.15))
    ax.set_xticks([-0.35, 0], [r"$\sigma'_{v0}$", r"$\sigma'_p$"], size=11)
    ax.set_yticks([0], ["$e_0$"], size=11)
    stress, voids = [-1.2, -0.35, 0, 1.45], [0, 0, -0.03, -1.48]
    ax.plot(stress, voids, color=INK, lw=1.2, label="in the ground")
    x = np.linspace(-1.2, 1.45, 80)
    for first, last, bend, width, style, colour, name in (
        (0.07, 0.95, -0.02, 0.12, "-", BLUE, "good specimen"),
        (0.15, 0.78, -0.3, 0.3, "--", RED, "disturbed specimen"),
    ):
        virgin = (last - first) * width * np.logaddexp(0, (x - bend) / width)
        ax.plot(x, -0.02 - first * (x + 1.2) - virgin, style, color=colour, label=name)
