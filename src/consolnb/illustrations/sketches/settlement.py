"""Sketches of compression, and of the parts of a settlement."""

import numpy as np

from consolnb import terzaghi
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, FILL, GREY, INK, RED, ROCK, WATER
from consolnb.illustrations.canvas import box, canvas, dimension, symbol


@named("voids and strain", height=2.1)
def _voids_and_strain(panels: Panels) -> None:
    """A saturated layer before and after loading. The grains keep their height, so the
    settlement S equals the loss of height of the voids.
    """
    ax = canvas(panels, 10, 5.2)
    for left, top, title in ((1.2, 0.8, "before"), (5.8, 1.7, "after")):
        box(ax, left, top, 2.2, 3.4 - top, WATER, "voids")
        box(ax, left, 3.4, 2.2, 1.6, CLAYS[0], "grains")
        dimension(ax, left + 2.5, 3.4, 5, "H_s")
        note(ax, left + 1.1, 0.35, title, fontweight="bold")
    dimension(ax, 0.3, 0.8, 5, "H")
    dimension(ax, 3.7, 0.8, 3.4, "e_0 H_s")
    dimension(ax, 8.3, 1.7, 3.4, "e_f H_s")
    dimension(ax, 8.3, 0.8, 1.7, "S")
    ax.plot([3.4, 8.5], [0.8, 0.8], ":", color=GREY, linewidth=1)


@named("compression", height=2.8)
def _compression(panels: Panels) -> None:
    """Void ratio against the logarithm of effective stress. The clay is stiff up to its
    preconsolidation stress, and stiff again when it is unloaded.
    """
    ax = panels.add("Effective stress (log scale)", "Void ratio", xlim=(0, 10))
    stress, voids = [1, 4, 8.6, 4.6], [9, 8.2, 1.6, 2.67]
    names = [r"$\sigma'_{v0}$", r"$\sigma'_p$", r"$\sigma'_f$"]
    ax.set_xticks(stress[:3], names, size=11)
    ax.set_yticks([voids[0], voids[2]], ["$e_0$", "$e_f$"], size=11)
    ax.set_ylim(0, 11)
    virgin = np.polyfit(stress[1:3], voids[1:3], 1)
    ax.plot([2.4, 9.4], np.polyval(virgin, [2.4, 9.4]), ":", color=GREY)
    for start, colour in enumerate((BLUE, RED, BLUE)):
        ax.plot(stress[start : start + 2], voids[start : start + 2], "o-", color=colour)
    arrow(ax, (7, 2.03), (6, 2.3), BLUE)
    for x, y, letter in zip(stress, voids, "ABCD", strict=True):
        note(ax, x + 0.25, y + 0.7, letter, fontweight="bold")
    note(ax, 2.2, 7, "recompression,\nslope $C_s$", color=BLUE)
    note(ax, 8, 6.4, "virgin\ncompression,\nslope $C_c$", color=RED)
    note(ax, 4.2, 2.7, "swelling,\nslope $C_s$", color=BLUE, ha="right")


@named("three settlements", height=2.5)
def _three_settlements(panels: Panels) -> None:
    """The three parts of the settlement of a load on clay. The sizes of the first and
    the last are exaggerated.
    """
    ax = panels.add("Time (log scale)", "Settlement", xlim=(-3, 3.6), ylim=(1.95, 0))
    end = np.log10(1.5)
    ax.set_xticks([end], ["$t_p$"], size=11)
    ax.set_yticks([0.3, 1.3], ["", ""])
    x = np.linspace(-3, 1.9, 100)
    creep = 0.18 * np.maximum(x - end, 0)
    curve = 0.3 + terzaghi.degree(10**x - 10 ** x[0]) + creep
    ax.plot([-3, *x], [0, *curve], color=BLUE, linewidth=2, clip_on=False)
    for top, bottom, name in ((0, 0.3, "S_i"), (0.3, 1.3, "S_c"), (1.3, 1.61, "S_s")):
        dimension(ax, 2.5, top, bottom, name)
    note(ax, 2.3, 0.15, "immediate", ha="right")
    note(ax, 2.3, 0.65, "primary\nconsolidation", ha="right")
    note(ax, 3.5, 1.8, "secondary compression", ha="right")


@named("immediate settlement", height=2)
def _immediate_settlement(panels: Panels) -> None:
    """Immediate settlement. The clay keeps its volume: it becomes shorter and wider
    under the load, and it rises beside the load.
    """
    ax = canvas(panels, 10, 4.9)
    x = np.linspace(0, 10, 101)
    offset = (x - 5) / 1.9
    surface = 1.3 + 0.6 * (1 - offset**2) * np.exp(-(offset**2) / 2)
    ax.fill_between(x, surface, 4.3, color=CLAYS[0], linewidth=0)
    under = abs(x - 5) < 1.55
    ax.fill_between(x[under], surface[under] - 0.9, surface[under], fc=FILL, ec=INK)
    ax.plot(x, surface, color=INK, linewidth=1)
    ax.plot([0, 10], [1.3, 1.3], ":", color=INK, linewidth=0.8)
    arrow(ax, (5, 0.1), (5, 1))
    symbol(ax, 5.35, 0.4, "q")
    dimension(ax, 5, 1.3, 1.9, "S_i")
    box(ax, 0, 4.3, 10, 0.6, ROCK, "rigid base")
    for side in (-1, 1):
        arrow(ax, (5 + 0.8 * side, 3), (5 + 2.6 * side, 3), RED)
    dimension(ax, 9.1, 1.3, 4.3, "H")


@named("distortion", height=2)
def _distortion(panels: Panels) -> None:
    """The settlements of three columns, exaggerated. The dashed line shows the tilt ω.
    The angle between it and the line 1–2 is the angular distortion β.
    """
    ax = canvas(panels, 10, 4.9)
    x, y = [1, 5, 9], [1.6, 4.5, 3.2]
    ax.plot([0.3, 9.7], [0.8, 0.8], color=GREY, linewidth=1)
    ax.plot(x, y, "o-", color=BLUE, linewidth=2)
    ax.plot(x[::2], y[::2], "--", color=RED)
    ax.plot([1, 4.8], [1.6, 1.6], ":", color=GREY, linewidth=1)
    for position, depth, name in zip(x, y, "123", strict=True):
        note(ax, position, 0.4, name, fontweight="bold")
        arrow(ax, (position, 0.8), (position, depth), GREY)
        symbol(ax, position + 0.45, 1.2, f"S_{name}")
    tilt, slope = np.degrees(np.arctan2([y[2] - y[0], y[1] - y[0]], [8, 4]))
    for radius, start, end, colour in ((3, 0, tilt, RED), (2, tilt, slope, BLUE)):
        turn = np.radians(np.linspace(start, end, 12))
        arc = x[0] + radius * np.cos(turn), y[0] + radius * np.sin(turn)
        ax.plot(*arc, color=colour, linewidth=1)
    symbol(ax, 4.35, 1.92, r"\omega", RED)
    symbol(ax, 3.15, 2.55, r"\beta", BLUE)
