"""The look that all figures share. Line colours are Okabe and Ito's."""

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

INK = "#1f2933"
GREY = "#6b7480"
FAINT = "#e1e5ea"
BLUE = "#0072b2"
RED = "#d55e00"
GREEN = "#009e73"
PURPLE = "#cc79a7"
ORANGE = "#e69f00"
SKY = "#56b4e9"
LINES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY)

WATER = "#d3eaf8"
SAND = "#f4e8bd"
CLAYS = ("#dcccb9", "#d1bfa9")
ROCK = "#d5d8dc"
FILL = "#f3c98b"
PALE_RED = "#f6d5bb"

SMALL = 9  # pt: the least that reads from the back of a room
LINE_HEIGHT = 0.16  # inches, of a line of SMALL text


def style_axes(ax: Axes) -> None:
    ax.set_prop_cycle(color=LINES)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(GREY)
    ax.tick_params(which="both", color=GREY, labelcolor=INK, labelsize=SMALL)
    ax.grid(color=FAINT, linewidth=0.6)
    ax.set_axisbelow(True)


def log_axis(ax: Axes, low: float, high: float) -> None:
    """A logarithmic x-axis with plain numbers on it."""
    ax.set(xscale="log", xlim=(low, high))
    marks = (1, 2, 5) if high < 120 * low else (1,)
    ax.xaxis.set_major_locator(LogLocator(subs=marks, numticks=12))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_locator(LogLocator(subs=range(2, 10), numticks=12))
    ax.xaxis.set_minor_formatter(NullFormatter())
