"""A blank panel, and the marks that sketches are made of."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.style import GREY, INK


def canvas(panels: Panels, width: float, height: float) -> Axes:
    """A blank panel with y downwards and equal scales."""
    ax = panels.add(xlim=(0, width), ylim=(height, 0), aspect="equal")
    ax.set_axis_off()
    return ax


def box(
    ax: Axes,
    x: float,
    y: float,
    width: float,
    height: float,
    colour: str,
    text: str = "",
) -> None:
    ax.add_patch(Rectangle((x, y), width, height, fc=colour, ec=INK, lw=0.8))
    if text:
        note(ax, x + width / 2, y + height / 2, text, fontsize=10)


def symbol(ax: Axes, x: float, y: float, tex: str, colour: str = INK) -> None:
    note(ax, x, y, f"${tex}$", fontsize=11, color=colour)


def point(ax: Axes, x: float, y: float, name: str, dx: float, dy: float) -> None:
    """A dot, with its name at an offset of (dx, dy)."""
    ax.plot(x, y, "o", color=INK, markersize=4)
    note(ax, x + dx, y + dy, name, fontweight="bold")


def dimension(ax: Axes, x: float, top: float, bottom: float, tex: str) -> None:
    arrow(ax, (x, top), (x, bottom), GREY, "<->")
    note(ax, x + 0.12, (top + bottom) / 2, f"${tex}$", fontsize=11, ha="left")


def breadth(
    ax: Axes, left: float, right: float, y: float, tex: str, below: float = 0.38
) -> None:
    """A horizontal dimension line, with its symbol at a distance `below` it."""
    arrow(ax, (left, y), (right, y), GREY, "<->")
    symbol(ax, (left + right) / 2, y + below, tex)
