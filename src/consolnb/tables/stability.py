"""The tables of a slip circle, of safety in time, and of a design of stages."""

from collections.abc import Sequence

import numpy as np

from consolnb._display import as_table, time_unit
from consolnb.stability.circle import SlipCircle
from consolnb.stability.in_time import Safety
from consolnb.stability.stages import StageDesign
from consolnb.tables.table import Shown, Table, quantities, rounded
from consolnb.units import day


@as_table.register
def circle_table(found: SlipCircle) -> Table:
    rows = {
        "Factor of safety": found.factor,
        "Centre, x (m)": found.centre[0],
        "Centre, height (m)": found.centre[1],
        "Radius (m)": found.radius,
        "Head, x (m)": found.head,
        "Toe, x (m)": found.toe,
        "Depth reached (m)": found.depth,
    }
    return quantities(rows, found.notes)


def _circles(circles: Sequence[SlipCircle | None]) -> dict[str, list[object]]:
    return {
        "Factor of safety": [
            Shown(c.factor, f"{c.factor:.2f}") if c else "no load" for c in circles
        ],
        "Depth of slip (m)": [
            Shown(c.depth, f"{c.depth:z.1f}") if c else "" for c in circles
        ],
    }


@as_table.register
def safety_table(safety: Safety) -> Table:
    name, unit = time_unit(max(float(np.max(safety.times)), 6 * day))
    times: list[object] = [rounded(time / unit, 4) for time in np.ravel(safety.times)]
    columns = {f"Time ({name})": times, **_circles(safety.circles)}
    return Table(columns, notes=safety.notes, most_rows=15)


@as_table.register
def stage_table(design: StageDesign) -> Table:
    columns: dict[str, list[object]] = {
        "Day": [Shown(date / day, f"{date / day:.0f}") for date in design.dates],
        "Lift (m)": [Shown(h, f"{h:.2f}") for h in np.diff(design.heights, prepend=0)],
        "Whole fill (m)": [Shown(h, f"{h:.2f}") for h in design.heights],
    }
    return Table(columns | _circles(design.circles), notes=design.notes)
