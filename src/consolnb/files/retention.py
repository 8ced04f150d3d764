"""From two columns to the points of a retention curve."""

from dataclasses import replace

import numpy as np

from consolnb.files.body import Body
from consolnb.files.headings import unit_name
from consolnb.files.layout import Layout
from consolnb.unsaturated.fitting import WATER_CONTENT, RetentionPoints, in_kpa


def points(layout: Layout, unit: str | float | None) -> RetentionPoints:
    """`unit` is the one that the user gave for the suction, if any."""
    heading = layout.heading(layout.column("suction"))
    named = (heading.unit or heading.words) if unit is None else unit_name(str(unit))
    if named == "psi" and unit is None and not heading.words:
        raise layout.sheet.refusal(
            layout.line,
            "'psi' may be the suction's name or its unit. Give the unit, as in "
            "units={'suction': 'kPa'}.",
        )
    if logarithmic := named == "pf":
        factors = {**layout.options.factors, "suction": 1}
        layout = replace(layout, options=replace(layout.options, factors=factors))
    table = Body(layout, "suction", "water_content")
    table.only_name()
    suction, water = table.values("suction"), table.values("water_content")
    if not logarithmic and np.all(suction <= 0):
        suction = 0.0 - suction
        table.notes.append("The file gives a pressure, so its sign is reversed.")
    try:
        suction = in_kpa(suction, "pF" if logarithmic else "kPa")
        percent = replace(WATER_CONTENT, hint="Try units={'water_content': '%'}.")
        water = percent.array("The water content", water)
    except ValueError as error:
        raise layout.sheet.refusal(layout.line, str(error)) from None
    return RetentionPoints(suction, water, tuple(table.notes))
