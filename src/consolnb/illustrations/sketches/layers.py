"""Sketches of consolidation in layered ground, and under a load that takes time."""

import numpy as np
from matplotlib.patches import Ellipse

from consolnb import terzaghi
from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, FILL, GREY, INK, RED, ROCK, SAND
from consolnb.illustrations.canvas import box, canvas, dimension, point, symbol


@named("separate clays", height=2.6)
def _separate_clays(panels: Panels) -> None:
    """Two clays with a draining sand between them. The upper clay has double drainage,
    and the lower clay has single drainage. Blue arrows show the flow.
    """
    ax = canvas(panels, 10, 6.5)
    for top, height, colour, name in (
        (0.1, 0.6, SAND, "sand"),
        (0.7, 1.9, CLAYS[0], "clay 1"),
        (2.6, 0.6, SAND, "sand"),
        (3.2, 2.5, CLAYS[1], "clay 2"),
        (5.7, 0.7, ROCK, "impermeable rock"),
    ):
        box(ax, 1.3, top, 7, height, colour)
        note(ax, 1.5, top + height / 2, name, ha="left")
    for tail, head in ((1.55, 0.7), (1.75, 2.6), (5.5, 3.2)):
        arrow(ax, (7.5, tail), (7.5, head), BLUE)
    for number, top, bottom, path_end in ((1, 0.7, 2.6, 1.65), (2, 3.2, 5.7, 5.7)):
        symbol(ax, 5, (top + bottom) / 2, rf"c_{{v{number}}},\ S_{number}")
        dimension(ax, 0.2, top, bottom, f"H_{number}")
        dimension(ax, 8.6, top, path_end, f"H_{{dr{number}}}")


@named("seam and lens", height=2)
def _seam_and_lens(panels: Panels) -> None:
    """A seam carries water to an outlet beyond the load. A lens has no outlet, so the
    water must still pass through the clay. A borehole (dashed) meets the same soils in
    both.
    """
    ax = canvas(panels, 10, 4.9)
    for left, title in ((0.1, "seam"), (5.5, "lens")):
        note(ax, left + 2.2, 0.3, title, fontweight="bold")
        box(ax, left + 0.5, 0.7, 3.4, 0.6, FILL, "fill")
        box(ax, left, 1.3, 4.4, 2.8, CLAYS[0])
        box(ax, left, 4.1, 4.4, 0.6, ROCK, "rock")
        ax.plot([left + 1.5] * 2, [1.3, 4.1], "--", color=INK, linewidth=1)
        note(ax, left + 0.1, 3.7, "clay", ha="left")
    box(ax, 0.1, 2.5, 4.4, 0.4, SAND)
    ax.add_patch(Ellipse((7.7, 2.7), 3.2, 0.45, fc=SAND, ec=INK, lw=0.8))
    for tail, head in ((1.85, 1.3), (1.95, 2.5), (3.9, 2.9)):
        arrow(ax, (2.7, tail), (2.7, head), BLUE)
    arrow(ax, (3, 2.7), (5.1, 2.7), BLUE)
    arrow(ax, (8.1, 3.9), (8.1, 1.3), BLUE)


@named("interface", height=2.1)
def _interface(panels: Panels) -> None:
    """An isochrone in two clays in contact. At the interface, the pressure and the flow
    are the same on both sides. So the pressure changes faster with depth in the less
    permeable clay.
    """
    ax = canvas(panels, 10, 5.2)
    box(ax, 1.2, 0.1, 8.6, 0.7, SAND, "drained boundary")
    box(ax, 1.2, 0.8, 8.6, 1.9, CLAYS[0])
    box(ax, 1.2, 2.7, 8.6, 2.3, CLAYS[1])
    depths = np.linspace(0, 1, 30)
    lower = 2 + 2.6 * np.sin(np.pi / 2 * depths)
    ax.plot([1.2, *lower], [0.8, *(2.7 + 2.3 * depths)], color=RED, lw=2)
    symbol(ax, 3.2, 4.1, "u_e", RED)
    for number, top, bottom, words in ((1, 0.8, 2.7, "more"), (2, 2.7, 5, "less")):
        y = (top + bottom) / 2
        symbol(ax, 7.8, y - 0.3, rf"k_{number},\ m_{{v{number}}}")
        note(ax, 7.8, y + 0.35, f"{words} permeable")
        dimension(ax, 0.2, top, bottom, f"H_{number}")
    arrow(ax, (5.2, 3.4), (5.2, 1.8), BLUE)
    note(ax, 5, 2.1, "same flow", color=BLUE, ha="right")


@named("load steps", height=2)
def _load_steps(panels: Panels) -> None:
    """A ramp load (blue), and four steps that approximate it (orange). Each step is
    applied at the middle of its period.
    """
    ax = panels.add("Time", "Load", xlim=(0, 6), ylim=(0, 4.6))
    ax.set_xticks([0, 2.5, 4], ["0", "$t_j$", "$t_c$"], fontsize=11)
    ax.set_yticks([0, 4], ["0", "$q$"], fontsize=11)
    ax.plot([0, 0.5, 1.5, 2.5, 3.5, 4], [0, 1, 2, 3, 4, 4], ds="steps-post", color=RED)
    ax.plot([0, 4, 6], [0, 4, 4], color=BLUE)
    for load, start in ((2, 2.5), (3, 3.5)):
        ax.plot([start, 4.2], [load, load], ":", color=GREY, linewidth=0.8)
    dimension(ax, 4.1, 2, 3, r"\Delta q_j")


@named("construction time", height=2.7)
def _construction_time(panels: Panels) -> None:
    """Terzaghi's correction. Point A, at half of the construction time, moves to B.
    Every later point moves to the right by the same time, as C does to D.
    """
    ax = panels.add("Time", "Settlement", xlim=(0, 1), ylim=(1, 0))
    built = 0.4
    ax.set_xticks([0, built / 2, built], ["0", "$t_c/2$", "$t_c$"], fontsize=11)
    ax.set_yticks([0, 1], ["0", "$S$"], fontsize=11)
    t = np.linspace(0, 1, 81) ** 2
    counted = np.maximum(t / 2, t - built / 2)
    ax.plot(t, terzaghi.degree(t), "--", color=GREY, label="instant load")
    ax.plot(t, np.minimum(t / built, 1) * terzaghi.degree(counted), label="corrected")
    for start, (old, new) in ((built / 2, "AB"), (0.5, "CD")):
        U = float(terzaghi.degree(start))
        arrow(ax, (start, U), (start + built / 2, U), RED)
        point(ax, start, U, old, -0.03, 0.06)
        point(ax, start + built / 2, U, new, 0.03, -0.06)
