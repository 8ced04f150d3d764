"""From two columns to the points of a retention curve."""

import re
from dataclasses import replace

import numpy as np

from consolnb.files.body import Body
from consolnb.files.headings import unit_name
from consolnb.files.layout import Layout
from consolnb.unsaturated.fitting import WATER_CONTENT, RetentionPoints, in_kpa

_BY_VOLUME = "It is by volume. If it is in per cent, give units={'water_content': '%'}."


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
    if unit is None and named != "pf" and re.search(r"\b(log|ln)", heading.words):
        raise layout.sheet.refusal(
            layout.line,
            f"{heading.text!r} is a logarithm. If it is of a head in cm, give "
            "units={'suction': 'pF'}; otherwise add a column of the suction itself.",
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
    words = layout.heading(layout.column("water_content")).words
    if re.search("gravi|mass|ponderale", words):
        table.doubt(
            "The water content is by mass. A curve fitted to it gives the degree of "
            "saturation only if the soil does not shrink."
        )
    try:
        suction = in_kpa(suction, "pF" if logarithmic else "kPa")
        percent = replace(WATER_CONTENT, hint=_BY_VOLUME)
        water = percent.array("The water content", water)
    except ValueError as error:
        raise layout.sheet.refusal(layout.line, str(error)) from None
    return RetentionPoints(suction, water, tuple(table.notes))
