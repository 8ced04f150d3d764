"""Labels, arrows, and the marks of a graphical construction."""

from typing import Any

from matplotlib.axes import Axes

from consolnb._checks import Values
from consolnb.figures.style import INK, RED, SMALL

_CENTRED: dict[str, Any] = {"ha": "center", "va": "center", "color": INK}
_LETTER_GAP = 8  # pt


def note(ax: Axes, x: float, y: float, text: str, **options: Any) -> None:
    """Write a label, centred on the point unless told otherwise."""
    ax.text(x, y, text, **{**_CENTRED, "fontsize": SMALL, **options})


def arrow(
    ax: Axes,
    tail: tuple[float, float],
    head: tuple[float, float],
    color: str = INK,
    heads: str = "-|>",
) -> None:
    look = {"arrowstyle": heads, "color": color, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", head, tail, arrowprops=look, annotation_clip=False)


def letter(ax: Axes, text: str, x: float, y: float, right: float, up: float) -> None:
    """Name a point of a construction. The letter is moved off it by about one step."""
    offset = _LETTER_GAP * right, _LETTER_GAP * up
    look: dict[str, Any] = {**_CENTRED, "fontsize": 10, "fontweight": "bold"}
    ax.annotate(text, (x, y), offset, textcoords="offset points", **look)


def thin_line(
    ax: Axes, x: Values, y: Values, style: str, colour: str, label: str
) -> None:
    """A construction line or a fitted curve, which must not hide the readings."""
    ax.plot(x, y, style, color=colour, lw=1.2, label=label)


def mark_answer(ax: Axes, x: float, y: float, label: str, size: float = 6) -> None:
    """The point that a construction finds, and a dotted line down to the axis."""
    ax.plot([x, x], [y, ax.get_ylim()[0]], ":", color=RED, lw=1)
    ax.plot(x, y, "o", color=RED, ms=size, label=label)
