"""Sketches of what soil is made of, and the chart that classifies fine soils."""

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import CLAYS, GREY, INK, RED, SAND, WATER
from consolnb.illustrations.canvas import box, breadth, canvas, dimension, symbol


@named("phases", height=2.2)
def _phases(panels: Panels) -> None:
    """A sample separated into its three phases. The values after the equals signs are
    for a sample whose grains have a volume of 1.
    """
    ax = canvas(panels, 10, 5.4)
    box(ax, 4.6, 0.8, 2, 1.2, "white", "air")
    box(ax, 4.6, 2, 2, 1.3, WATER, "water")
    box(ax, 4.6, 3.3, 2, 2, CLAYS[0], "grains")
    note(ax, 2.3, 0.3, "Volumes", fontweight="bold")
    note(ax, 8.2, 0.3, "Weights", fontweight="bold")
    dimension(ax, 0.2, 0.8, 3.3, "V_v = e")
    dimension(ax, 2.2, 2, 3.3, "V_w = S_r e")
    dimension(ax, 0.2, 3.3, 5.3, "V_s = 1")
    for y in (0.8, 3.3, 5.3):
        ax.plot([0, 4.6], [y, y], ":", color=GREY, linewidth=0.8)
    note(ax, 6.9, 1.4, "$0$", fontsize=11, ha="left")
    note(ax, 6.9, 2.65, r"$W_w = S_r e\,\gamma_w$", fontsize=11, ha="left")
    note(ax, 6.9, 4.3, r"$W_s = G_s \gamma_w$", fontsize=11, ha="left")


@named("consistency", height=1.6)
def _consistency(panels: Panels) -> None:
    """The states of a fine soil as its water content rises."""
    ax = canvas(panels, 10, 3.8)
    box(ax, 0.2, 0.9, 2.6, 1, SAND, "brittle")
    box(ax, 2.8, 0.9, 4, 1, CLAYS[0], "plastic")
    box(ax, 6.8, 0.9, 2.8, 1, WATER, "liquid")
    breadth(ax, 2.8, 6.8, 0.65, "I_P", -0.35)
    arrow(ax, (0.2, 2.1), (9.9, 2.1))
    symbol(ax, 9.7, 2.5, "w")
    for x, name, letter, index in ((2.8, "plastic", "P", 0), (6.8, "liquid", "L", 1)):
        ax.plot([x, x], [1.9, 2.3], color=INK, linewidth=1)
        note(ax, x, 2.7, f"{name} limit $w_{letter}$", fontsize=10)
        note(ax, x, 3.4, f"$I_L = {index}$", fontsize=10)


@named("plasticity chart", height=2.9)
def _plasticity_chart(panels: Panels) -> None:
    """The plasticity chart. Clays (C) lie above the A-line, and silts (M) below it. The
    narrow coloured strip holds the silty clays, CL-ML.
    """
    ax = panels.add(
        "Liquid limit (%)", "Plasticity index (%)", xlim=(0, 100), ylim=(0, 60)
    )
    ax.set_xticks(range(0, 101, 10))
    ax.plot([10, 20 + 4 / 0.73, 100], [4, 4, 0.73 * 80], color=INK)
    ax.plot([10, 20 + 7 / 0.73], [7, 7], color=INK, linewidth=0.8)
    ax.fill([10, 20 + 4 / 0.73, 20 + 7 / 0.73, 10], [4, 4, 7, 7], color=CLAYS[0])
    note(ax, 10, 14, "CL-ML", fontweight="bold")
    arrow(ax, (11, 12), (16, 5.5))
    ax.axvline(50, color=INK, linewidth=1)
    for x, y, name in ((33, 25, "CL"), (43, 6, "ML"), (62, 52, "CH"), (80, 18, "MH")):
        note(ax, x, y, name, fontweight="bold", fontsize=10)
    note(ax, 90, 44, "A-line")
    ax.plot(70, 40, "o", color=RED)
    note(ax, 68.5, 41.5, "our clay", color=RED, ha="right")
