"""Final settlements, with and without stone columns, and a column's capacity."""

import textwrap
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from consolnb._checks import Array
from consolnb._display import significant
from consolnb.columns.choice import Comparison
from consolnb.columns.result import Improvement, LayerImprovement
from consolnb.columns.single import Capacity
from consolnb.figures import fields
from consolnb.figures.descriptions import LABEL_LETTERS
from consolnb.figures.ground import height_for, label_layers, layer_bars
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK, ORANGE, RED, SMALL
from consolnb.settlement.result import LayerSettlement, Settlement
from consolnb.units import mm

_AXIS = "Settlement (mm)"
_PARTS = {"immediate": ORANGE, "primary": BLUE, "secondary": RED}
_OUTLINE = {"ec": INK, "lw": 0.7}
# Inches. Layers are not labelled if that needs a taller panel.
_TALLEST_ALONE, _TALLEST_SHARED = 7, 3.7


def _layers_panel(
    panels: Panels,
    layers: Sequence[LayerSettlement | LayerImprovement],
    title: str,
    tallest: float,
) -> tuple[Axes, Array]:
    """A panel against depth with each layer's name and total, and the layers' faces."""
    faces = np.array([layers[0].top, *(row.bottom for row in layers)])
    ax = panels.add(_AXIS, "Depth (m)", title=title, ylim=(faces[-1], faces[0]))
    ax.axvline(0, color=INK, linewidth=0.8)
    labels = [
        f"{textwrap.fill(row.layer.name, LABEL_LETTERS)}\n{_in_mm(row.total)}"
        for row in layers
    ]
    if height_for(labels) <= tallest:
        panels._height = max(panels._height, height_for(labels))
        label_layers(ax, faces.tolist(), labels, panels._height - 0.5)
    return ax, faces


def _in_mm(settlement: float | Array) -> str:
    return f"{significant(np.ravel(settlement)[0] / mm)} mm".replace("-", "−")


def settlement_panel(panels: Panels, result: Settlement) -> None:
    """By layer for one point, as a profile for a row, and as a map for a plan."""
    x, y, total = map(np.ravel, np.broadcast_arrays(result.x, result.y, result.total))
    parts = [name for name in _PARTS if np.any(getattr(result, name))] or ["primary"]
    if not total.size:
        raise ValueError("plot needs a settlement at one point or more; got none.")
    if total.size == 1:
        title = f"Total: {_in_mm(total)}"
        ax, faces = _layers_panel(panels, result.layers, title, _TALLEST_ALONE)
        ends = np.zeros((2, len(result.layers)))  # of the bars of settlement and heave
        for name in parts:
            values = np.ravel([getattr(row, name) for row in result.layers])
            start = np.where(values < 0, ends[1], ends[0]) / mm
            look = {"fc": _PARTS[name], "label": name, **_OUTLINE}
            layer_bars(ax, faces, values / mm, left=start, **look)
            ends += np.maximum(values, 0), np.minimum(values, 0)
    elif (
        np.squeeze(result.total).ndim > 1
        and np.linalg.matrix_rank([x - x[0], y - y[0]]) > 1
    ):
        ax = panels.add("x (m)", "y (m)", title=_AXIS, aspect="equal")
        low, high = total.min() / mm, total.max() / mm
        steps = np.asarray(MaxNLocator(11).tick_values(low, max(high, low + 1)))
        ax.tricontourf(x, y, total / mm, steps, **fields.colours("settlement", steps))
        fields.colour_bar(ax, "settlement", steps)
    else:
        label, along = ("y (m)", y) if np.ptp(y) else ("x (m)", x)
        if np.ptp(x) and np.ptp(y):
            label = "Distance along the points (m)"
            along = np.append(0, np.hypot(np.diff(x), np.diff(y)).cumsum())
        ax, order = panels.add(label, _AXIS, down=True), np.argsort(along)
        ax.axhline(0, color=GREY, linewidth=0.8)
        ax.plot(along[order], total[order] / mm, ".-", color=INK, label="total")
        for name in parts if len(parts) > 1 else ():
            values = np.ravel(getattr(result, name))[order] / mm
            ax.plot(along[order], values, "--", color=_PARTS[name], label=name)


def columns_panel(panels: Panels, result: Improvement, name: str) -> None:
    if name == "stress":
        _stress_panel(panels, result)
        return
    title = f"{_in_mm(result.untreated)} becomes {_in_mm(result.total)}"
    ax, faces = _layers_panel(panels, result.layers, title, _TALLEST_SHARED)
    without, on = np.transpose([(row.untreated, row.total) for row in result.layers])
    layer_bars(ax, faces, on / mm, fc=BLUE, label="with columns", **_OUTLINE)
    layer_bars(ax, faces, without / mm, fc="none", label="without columns", **_OUTLINE)


def _stress_panel(panels: Panels, result: Improvement) -> None:
    rows = result.layers
    depths = rows[-1].bottom, rows[0].top
    ax = panels.add("Added stress at mid-depth (kPa)", "Depth (m)", ylim=depths)
    ax.axvline(0, color=INK, linewidth=0.8)
    for label, style, points in (
        ("in a column", "s", [(r.column_stress, r) for r in rows if r.column_stress]),
        ("in the soil", "o", [(r.soil_stress, r) for r in rows]),
    ):
        middles = [(row.top + row.bottom) / 2 for _, row in points]
        ax.plot([stress for stress, _ in points], middles, style, label=label)


def _named_bars(
    panels: Panels, xlabel: str, values: Mapping[str, float], label: str
) -> Axes:
    ax = panels.add(xlabel, down=True)
    names = [name.replace(", ", ",\n") for name in values]
    bars = ax.barh(names, list(values.values()), 0.6, color=BLUE, label=label)
    ax.bar_label(bars, fmt=significant, padding=2, size=SMALL, color=INK)
    ax.margins(x=0.2)
    return ax


def comparison_panel(panels: Panels, results: Comparison) -> None:
    totals = {name: result.total / mm for name, result in results.items()}
    ax = _named_bars(panels, _AXIS, totals, "with columns")
    untreated = next(iter(results.values())).untreated / mm
    ax.axvline(untreated, color=RED, linestyle="--", label="without columns")


def capacity_panel(panels: Panels, result: Capacity) -> None:
    ax = _named_bars(panels, "Stress on the head (kPa)", result.modes, "ultimate")
    ax.axvline(result.allowable, color=RED, linestyle="--", label="allowable")
