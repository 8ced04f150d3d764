"""Settlement against time and isochrones, from a consolidation run."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from consolnb._checks import Array, Values
from consolnb._display import significant
from consolnb._numerics.sparse import Indices
from consolnb.consolidation.result import Consolidation
from consolnb.figures.ground import shade_layers
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK
from consolnb.units import mm

_MOST_ISOCHRONES = 6


def curve_times(run: Consolidation, last: float) -> Array:
    """Times up to `last` for a smooth curve through each break of the history."""
    breaks = run._problem.breaks
    edges = np.append(breaks[breaks < last], last)
    shares = np.linspace(0, 1 - 1e-9, max(120 // edges.size, 4)) ** 2
    return np.append(edges[:-1, None] + np.diff(edges)[:, None] * shares, last)


def isochrone_depths(run: Consolidation, number: int = 90) -> Array:
    """Depths crowded at the ends of each piece of ground."""
    pieces = run._problem.pieces
    slow = sum(not piece.layer.drained for piece in pieces) or 1
    shares = (1 - np.cos(np.linspace(0, np.pi, max(number // slow, 7)))) / 2
    parts = (
        np.interp([0, 1] if p.layer.drained else shares, [0, 1], [p.top, p.bottom])
        for p in pieces
    )
    return np.unique(np.concatenate(list(parts)))


def spread_times(times: Values, most: int) -> Indices:
    """The places of at most so many distinct times, from the first to the last."""
    places = np.unique(times, return_index=True)[1]
    picked = np.linspace(0, places.size - 1, min(places.size, most))
    return np.asarray(places[picked.round().astype(int)])


def draw_isochrones(
    ax: Axes,
    rows: Array,
    z: Array,
    times: Array,
    unit: tuple[str, float],
    digits: int = 3,
) -> None:
    colours = colormaps["viridis"](np.linspace(0, 0.8, times.size))
    for row, time, colour in zip(rows, times, colours, strict=True):
        label = f"{significant(time / unit[1], digits)} {unit[0]}"
        ax.plot(row.round(6), z, color=colour, label=label)


def run_panel(panels: Panels, run: Consolidation, name: str) -> None:
    (_settlement_panel if name == "settlement" else _isochrone_panel)(panels, run)


def _settlement_panel(panels: Panels, run: Consolidation) -> None:
    times, (name, unit) = np.ravel(run.times), run._time_unit
    ax = panels.add(f"Time ({name})", "Settlement (mm)", down=True)
    smooth = curve_times(run, times.max())
    ax.plot(smooth / unit, run.settlement_at(smooth) / mm, color=BLUE)
    if run._creeps:
        anyway = run._unloaded.settlement(smooth)
        ax.plot(smooth / unit, anyway / mm, "--", color=GREY, label="without load")
    if times.size <= 15:
        ax.plot(times / unit, np.ravel(run.settlement) / mm, "o", color=BLUE, ms=4)
    ax.axhline(run.final / mm, color=GREY, linestyle=":", label="U = 100 %")


def _isochrone_panel(panels: Panels, run: Consolidation) -> None:
    z = isochrone_depths(run)
    ax = panels.add("Excess pore pressure (kPa)", "Depth (m)", ylim=(z[-1], z[0]))
    shade_layers(ax, run.profile)
    times = np.ravel(run.times)[spread_times(run.times, _MOST_ISOCHRONES)]
    draw_isochrones(ax, run._pressure(times, z), z, times, run._time_unit)
    if run._problem.drains and run._problem.tip < z[-1]:
        ax.axhline(
            run._problem.tip, color=INK, linestyle="-.", lw=0.8, label="drain tips"
        )
