"""Charts to read values from: degrees of consolidation, and influence factors."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from consolnb import terzaghi
from consolnb.figures.marks import note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, FAINT, GREY, log_axis
from consolnb.loads.shapes import Embankment, Rectangle

_LABEL_BOX = {"fc": "white", "ec": "none", "pad": 0.5}
_RATIOS = np.geomspace(0.1, 10, 50)


def _grid_lines(
    ax: Axes, x_steps: tuple[float, float], y_steps: tuple[float, float]
) -> None:
    """A grid to read values from. Each pair is the major and the minor spacing."""
    for axis, (major, minor) in ((ax.xaxis, x_steps), (ax.yaxis, y_steps)):
        axis.set_major_locator(MultipleLocator(major))
        axis.set_minor_locator(MultipleLocator(minor))
        axis.set_major_formatter("{x:g}")
    ax.grid(which="major", color=GREY, linewidth=0.5)
    ax.grid(which="minor", color=FAINT, linewidth=0.6)
    ax.spines[:].set_visible(True)


@named("degree chart", height=4.2)
def _degree_chart(panels: Panels) -> None:
    """The average degree of consolidation against the time factor, for a uniform
    initial excess pore pressure. The lines of the grid are 0.02 apart in the time
    factor, and 2 % apart in U.
    """
    ax = panels.add("Time factor $T_v$", "Average degree of consolidation U (%)")
    ax.set(xlim=(0, 1.2), ylim=(100, 0))
    _grid_lines(ax, (0.1, 0.02), (10, 2))
    factors = 1.2 * np.linspace(0, 1, 100) ** 2
    ax.plot(factors, 100 * terzaghi.degree(factors), color=BLUE, linewidth=1.4)


@named("isochrone chart", height=4.8)
def _isochrone_chart(panels: Panels) -> None:
    """The local degree of consolidation, for a uniform initial excess pore pressure.
    The number on each isochrone is its time factor. The lines of the grid are 0.02
    apart across the chart, and 0.05 apart in Z.
    """
    ax = panels.add("Local degree of consolidation $U_z$", "$Z = z/H_{dr}$")
    ax.set(xlim=(0, 1), ylim=(2, 0))
    _grid_lines(ax, (0.1, 0.02), (0.2, 0.05))
    Z = np.linspace(0, 2, 101)
    # The earliest isochrones meet in the middle. Each has its label's Z and angle.
    early = {0.01: (0.19, 24), 0.025: (0.3, 36), 0.05: (0.42, 45)}
    for Tv in (*early, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.2):
        ax.plot(terzaghi.local_degree(Z, Tv), Z, color=BLUE, linewidth=1.1)
        height, angle = early.get(Tv, (0.89, 90))
        degree = float(terzaghi.local_degree(height, Tv))
        note(ax, degree, height, f"{Tv:g}", bbox=_LABEL_BOX, rotation=angle)


def _influence_axes(panels: Panels, ratio: str, most: float) -> Axes:
    ax = panels.add(ratio, "Influence factor I", ylim=(0, 1.04 * most))
    log_axis(ax, _RATIOS[0], _RATIOS[-1])
    ax.yaxis.set_major_locator(MultipleLocator(most / 5))
    ax.yaxis.set_minor_locator(MultipleLocator(most / 25))
    ax.grid(which="major", color=GREY, linewidth=0.5)
    ax.grid(which="minor", color=FAINT, linewidth=0.6)
    return ax


@named("corner chart", height=4.6)
def _corner_chart(panels: Panels) -> None:
    """The influence factor under a corner of a rectangle. The number beside each curve
    is L/z. The horizontal lines are 0.01 apart.
    """
    ax = _influence_axes(panels, "B / z", 0.25)
    for n in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 1e3):
        factors = [Rectangle(1, 2 * m, 2 * n).stress(1) / 4 for m in _RATIOS]
        ax.plot(_RATIOS, factors, color=BLUE, linewidth=1.1)
        note(ax, 10.8, factors[-1], f"{n:g}" if n < 10 else "∞", ha="left")
    note(ax, 10.8, 0.263, "L/z", ha="left", fontweight="bold")


@named("embankment chart", height=4.6)
def _embankment_chart(panels: Panels) -> None:
    """The influence factor for one side of an embankment. The number on each curve is
    b/z. The horizontal lines are 0.02 apart.
    """
    ax = _influence_axes(panels, "s / z", 0.5)
    for n in (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 5):
        factors = [Embankment(1, 2 * n, m).stress(1) / 2 for m in _RATIOS]
        ax.plot(_RATIOS, factors, color=BLUE, linewidth=1.1)
        note(ax, _RATIOS[3], factors[3], f"{n:g}", bbox=_LABEL_BOX)
