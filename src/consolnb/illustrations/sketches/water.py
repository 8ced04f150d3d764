"""Sketches of water in the ground, and of effective stress."""

from matplotlib.axes import Axes
from matplotlib.patches import Circle

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREY, INK, RED, SAND, WATER
from consolnb.illustrations.canvas import box, canvas, dimension, symbol


def _standpipe(ax: Axes, x: float, top: float, level: float, tip: float) -> None:
    box(ax, x - 0.13, top, 0.26, level - top, "white")
    box(ax, x - 0.13, level, 0.26, tip - level, BLUE)
    ax.plot([x - 0.06, x + 0.06], [top, top], color="white", linewidth=1.5)  # open


def _water_level(ax: Axes, left: float, right: float, y: float) -> None:
    ax.plot([left, right], [y, y], "--", color=BLUE, linewidth=1)
    ax.plot(right - 0.35, y, marker=7, markersize=8, color=BLUE)


@named("groundwater", height=2.6)
def _groundwater(panels: Panels) -> None:
    """Two standpipes. In the upper sand the water rises to the water table. In the
    artesian sand it rises higher.
    """
    ax = canvas(panels, 10, 6.4)
    for top, height, colour, name in (
        (1.4, 2.2, SAND, "sand"),
        (3.6, 1.4, CLAYS[0], "clay"),
        (5, 1.3, SAND, "artesian sand"),
    ):
        box(ax, 0.1, top, 9.8, height, colour)
        note(ax, 9.7, top + height - 0.55, name, ha="right")
    _water_level(ax, 0.1, 9.9, 2.2)
    note(ax, 9.1, 1.85, "water table", color=BLUE, ha="right")
    _standpipe(ax, 2.7, 0.9, 2.2, 3.3)
    _standpipe(ax, 5.3, 0.1, 0.6, 5.7)
    dimension(ax, 0.5, 1.4, 2.2, "z_w")
    arrow(ax, (1.7, 1.4), (1.7, 3.3), GREY, "<->")
    symbol(ax, 1.4, 2.8, "z")
    dimension(ax, 3.15, 2.2, 3.3, r"u/\gamma_w")


@named("heads", height=2.9)
def _heads(panels: Panels) -> None:
    """Water flows through the soil from A to B, because the total head is higher at A.
    It does so although the pore pressure is higher at B.
    """
    ax = canvas(panels, 10, 7.3)
    ax.fill([2.6, 7, 7, 2.6], [2.2, 5, 6.1, 3.3], fc=SAND, ec=INK, linewidth=0.8)
    for x, y, level, name in ((3, 3, 0.9, "A"), (6.6, 5.3, 2.1, "B")):
        _standpipe(ax, x, level - 0.6, level, y)
        ax.plot(x, y, "o", color=RED)
        side = 1.1 if name == "A" else 7.3
        ax.plot([side, x], [y, y], ":", color=GREY, linewidth=0.8)
        dimension(ax, side, level, y, rf"u_{name}/\gamma_w")
        dimension(ax, side, y, 6.8, f"y_{name}")
        note(ax, x, y + 0.85, name, color=RED, fontweight="bold")
    for x, level, name in ((0.15, 0.9, "h_A"), (9.1, 2.1, "h_B")):
        dimension(ax, x, level, 6.8, name)
    ax.plot([0, 5.6], [0.9, 0.9], ":", color=GREY, linewidth=0.8)
    ax.plot([5, 9.3], [2.1, 2.1], ":", color=GREY, linewidth=0.8)
    dimension(ax, 5.3, 0.9, 2.1, r"\Delta h")
    arrow(ax, (3.8, 4.5), (5.2, 5.4), BLUE)
    note(ax, 4.1, 5.3, "flow", color=BLUE)
    arrow(ax, (3, 3), (6.6, 5.3), INK, "<->")
    note(ax, 4.8, 4.15, "$L$", fontsize=11, bbox={"fc": SAND, "ec": "none", "pad": 0})
    ax.plot([0, 10], [6.8, 6.8], color=INK, linewidth=1.2)
    note(ax, 4.5, 7.1, "datum")


@named("permeameters", height=2.8)
def _permeameters(panels: Panels) -> None:
    """The constant-head test and the falling-head test. Water flows down through the
    specimen. Each lower tank is full, so its level stays constant.
    """
    ax = canvas(panels, 10, 7.1)
    for left, title in ((0.2, "constant head"), (5.3, "falling head")):
        note(ax, left + 1.9, 0.3, title, fontweight="bold")
        box(ax, left, 5.5, 3, 1, WATER)
        box(ax, left + 0.8, 3.6, 1.4, 2.3, SAND)
        symbol(ax, left + 1.5, 4.1, "A")
        arrow(ax, (left + 1.5, 4.6), (left + 1.5, 5.6), BLUE)
        arrow(ax, (left + 0.55, 3.6), (left + 0.55, 5.9), GREY, "<->")
        symbol(ax, left + 0.25, 4.6, "L")
    box(ax, 1, 1.4, 1.4, 2.2, WATER)
    arrow(ax, (1.7, 0.7), (1.7, 1.4), BLUE)
    dimension(ax, 2.8, 1.4, 5.5, "h")
    ax.plot([3.2, 3.9, 3.9], [5.5, 5.5, 6.1], color=BLUE, linewidth=1.2)
    box(ax, 3.45, 6.1, 0.9, 0.9, WATER, "$V$")
    _standpipe(ax, 6.8, 0.8, 2.5, 3.6)
    symbol(ax, 6.3, 1.8, "a")
    for x, level, name in ((9, 1.2, "h_1"), (7.9, 2.5, "h_2")):
        ax.plot([6.7, x], [level, level], ":", color=GREY, linewidth=0.8)
        dimension(ax, x, level, 5.5, name)
    ax.plot([8.3, 9.2], [5.5, 5.5], ":", color=GREY, linewidth=0.8)


@named("layered flow", height=1.8)
def _layered_flow(panels: Panels) -> None:
    """Along the layers, most of the water takes the more permeable one. Across them,
    all of the water must pass through both.
    """
    ax = canvas(panels, 10, 4.3)
    for left, title in ((0.1, "along the layers"), (5.9, "across the layers")):
        note(ax, left + 2, 0.3, title, fontweight="bold")
        for top, colour, name in ((0.8, SAND, "k_1"), (2.4, CLAYS[0], "k_2")):
            box(ax, left, top, 4, 1.6, colour)
            symbol(ax, left + 0.5, top + 0.8, name)
    dimension(ax, 4.5, 0.8, 2.4, "H_1")
    dimension(ax, 4.5, 2.4, 4, "H_2")
    for y, right in ((1.3, 3.8), (1.9, 3.8), (3.2, 1.9)):
        arrow(ax, (1.2, y), (right, y), BLUE)
    for x in (7.6, 8.8):
        arrow(ax, (x, 1), (x, 3.8), BLUE)


@named("grain contacts", height=2.3)
def _grain_contacts(panels: Panels) -> None:
    """The total stress crosses the dashed surface as forces between the grains (orange)
    and as pressure in the water (blue).
    """
    ax = canvas(panels, 10, 5.7)
    box(ax, 0.3, 1.2, 6.6, 4.4, WATER)
    for x in (1.4, 3.6, 5.8):
        for y in (2.3, 4.5):
            ax.add_patch(Circle((x, y), 1.1, fc=SAND, ec=INK, linewidth=0.8))
        arrow(ax, (x, 2.2), (x, 3.4), RED)
    for x in (2.5, 4.7):
        arrow(ax, (x, 2.75), (x, 3.4), BLUE)
    for step in range(7):
        arrow(ax, (0.6 + step, 0.4), (0.6 + step, 1.2))
    ax.plot([0.1, 7.1], [3.4, 3.4], "--", color=INK, linewidth=1)
    note(ax, 7.2, 0.8, r"total: $\sigma A$", ha="left", fontsize=10)
    note(ax, 7.2, 2.9, "grains: $N$", ha="left", color=RED, fontsize=10)
    note(ax, 7.2, 3.8, "water: $uA$", ha="left", color=BLUE, fontsize=10)


@named("upward flow", height=2.1)
def _upward_flow(panels: Panels) -> None:
    """In upward flow, a standpipe fills to a level above the water table."""
    ax = canvas(panels, 10, 5.2)
    box(ax, 0.3, 1.8, 9.4, 3.3, SAND)
    _water_level(ax, 0.3, 9.7, 1.8)
    _standpipe(ax, 2.6, 0.1, 0.6, 4.2)
    ax.plot(2.6, 4.2, "o", color=RED)
    dimension(ax, 3.2, 0.6, 1.8, r"i\,z")
    dimension(ax, 3.2, 1.8, 4.2, "z")
    for x in (5.6, 6.8, 8):
        arrow(ax, (x, 4.2), (x, 2.3), BLUE)
    note(ax, 6.8, 4.6, "flow, with gradient $i$", color=BLUE)
