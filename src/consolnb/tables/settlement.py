"""The table that a `Settlement` shows."""

from collections.abc import Sequence

import numpy as np

from consolnb._display import as_table
from consolnb.settlement.result import LayerSettlement, Parts, Settlement
from consolnb.tables.table import Shown, Table
from consolnb.units import mm

_MOST_SUBLAYERS = 10
_MOST_POINTS = 15


@as_table.register
def settlement_table(result: Settlement) -> Table:
    return _by_point(result) if np.ndim(result.total) else _by_layer(result)


def _by_layer(result: Settlement) -> Table:
    rows: list[LayerSettlement] = []
    for row in result.layers:
        sliced = row.layer.law and 1 < len(row.sublayers) <= _MOST_SUBLAYERS
        rows += row.sublayers if sliced else [row]
    columns: dict[str, Sequence[object]] = {
        "Layer": [*(row.layer.name for row in rows), "Total"],
        "Depth (m)": [f"{row.top:.4g}–{row.bottom:.4g}" for row in rows] + [""],
        "σ′v0 (kPa)": [_tenths(row.initial_stress) for row in rows] + [""],
        "Δσ′ (kPa)": [_tenths(row.stress_change) for row in rows] + [""],
        "Assumed": [_assumption(row) for row in rows] + [""],
    }
    everything: list[Parts] = [*rows, result]
    for heading, part in _parts(result).items():
        columns[heading] = [_millimetres(getattr(row, part)) for row in everything]
    method, *others = result.notes
    return Table(columns, notes=[f"{method} Stresses are at mid-depth.", *others])


def _by_point(result: Settlement) -> Table:
    columns = {
        f"{name} (m)": [Shown(v, f"{round(v, 3):z.12g}") for v in values.ravel()]
        for name, values in (("x", result.x), ("y", result.y))
    }
    for heading, part in _parts(result).items():
        columns[heading] = list(map(_millimetres, getattr(result, part).ravel()))
    notes = []
    if result.total.size > 1:
        notes.append(
            f"Differential settlement: {_millimetres(result.differential)} mm."
        )
    assumed = [f"{row.layer.name}: {_assumption(row)}" for row in result.layers]
    method, *others = result.notes
    notes.append(f"{method} Assumed for {'; '.join(assumed)}.")
    return Table(columns, notes=[*notes, *others], most_rows=_MOST_POINTS)


def _parts(result: Settlement) -> dict[str, str]:
    """Headings and attributes of the parts that are present."""
    if not (np.any(result.immediate) or np.any(result.secondary)):
        return {"Settlement (mm)": "total"}
    parts = ("immediate", "primary", "secondary", "total")
    return {f"{p.title()} (mm)": p for p in parts if np.any(getattr(result, p))}


def _tenths(value: float) -> Shown:
    return Shown(value, f"{value:z.1f}")


def _millimetres(metres: float) -> Shown:
    return _tenths(metres / mm)


def _assumption(row: LayerSettlement) -> str:
    law = row.layer.law
    if law is None:
        return "rigid" if row.layer.Eu is None else "no consolidation"
    return law._label
