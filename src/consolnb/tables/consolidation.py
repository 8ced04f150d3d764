"""The tables of a consolidation run and of the designs."""

from contextlib import suppress

import numpy as np

from consolnb.consolidation.design import DrainDesign, PreloadDesign
from consolnb.consolidation.result import Consolidation
from consolnb.tables.table import Shown, Table, quantities, rounded
from consolnb.units import day, mm


def consolidation_table(run: Consolidation) -> Table:
    times, (name, unit) = np.ravel(run.times), run._time_unit
    columns: dict[str, list[object]] = {
        f"Time ({name})": [rounded(time / unit, 4) for time in times],
        "Load (%)": [
            Shown(100 * s, f"{100 * s:.0f}") for s in run._problem.history.at(times)
        ],
        "Settlement (mm)": [
            rounded(s / mm, 4 if abs(s) >= 1 else 3)
            for s in np.ravel(run.settlement).round(13)
        ],
    }
    with suppress(ValueError):  # where there is no final settlement
        columns["Degree (%)"] = [
            Shown(100 * u, f"{100 * u:z.1f}") for u in np.ravel(run.degree)
        ]
    try:
        final = f"The degree is of {rounded(run.final / mm, 4)} mm."
    except ValueError as error:  # a collapse after the last of the times
        final = f"There is no final settlement. {error}"
    return Table(columns, notes=[final, *run.notes], most_rows=15)


def drain_design_table(design: DrainDesign) -> Table:
    rows = {"Date (days)": design.by / day, "Degree wanted (%)": 100 * design.degree}
    if not (design.drains and design.drains.vacuum):
        rows["Degree without drains (%)"] = 100 * design.without
    verdict = "No drains are needed."
    if design.drains:
        area = np.pi / 4 * design.drains.cell_diameter**2
        rows |= {"Widest spacing (m)": design.spacing, "Drains per hectare": 1e4 / area}
        verdict = f"The grid is {design.drains.pattern}. Round the spacing down."
    return quantities(rows, [verdict, *design.run.notes])


def preload_design_table(design: PreloadDesign) -> Table:
    rows = {
        "Surcharge (% of the load)": 100 * design.surcharge,
        "Removal (days)": design.removal / day,
        "Settlement by then (mm)": design.run.settlement_at(
            np.nextafter(design.removal, 0)
        )
        / mm,
        "Greatest rebound (mm)": round(design.rebound / mm, 1),
        "Net residual (mm)": round(design.residual / mm, 1),
    }
    return quantities(rows, ["Stability is not checked.", *design.run.notes])
