"""From two columns to the points of a retention curve."""

import re

import numpy as np

from consolnb._checks import Array
from consolnb.files.headings import UNITS, plain_text
from consolnb.files.layout import Layout, is_value
from consolnb.files.options import unit_advice
from consolnb.files.rows import DataRows
from consolnb.files.sheet import cell
from consolnb.unsaturated.points import RetentionPoints, checked_points

_BY_MASS = re.compile(r"gravi|mass|ponderale|weight|\bwt|w/w|g ?/ ?k?g|g g-1|^w\b")
_SATURATION = re.compile(r"saturation|^s ?r?\b")
_BRANCHES = {
    name: re.compile(
        rf"(main |first |initial )?({words})( (curve|path|branch|cycle))?[ :\d]*"
    )
    for name, words in {
        "drying": "d|dry|drying|drainage|desorption|sechage|desaturation",
        "wetting": "w|(re-?)?wet(ting)?|imbibition|(a[db])?sorption"
        "|humidification|mouillage",
    }.items()
}
_GREATEST_LOGARITHM = {"log": 8, "ln": 8 * np.log(10)}


def points(layout: Layout) -> RetentionPoints:
    table = DataRows(layout)
    table.only_name()
    suction, (water, by_mass) = _suction(table), _water(table)
    try:
        return checked_points(
            suction, water, _labels(table), by_mass, table.notes, table.sheet.place
        )
    except ValueError as error:
        raise table.refusal(str(error)) from None


def _suction(table: DataRows) -> Array:
    """In kPa, from a pressure, a head, or the logarithm of either."""
    heading, given = table.heading_of("suction"), table.options.units
    if (heading.unit, heading.words) == ("psi", "") and "suction" not in given:
        raise table.refusal(
            "'psi' may be the suction's name or its unit. " + unit_advice("suction")
        )
    text, written = plain_text(heading.text).replace("_", " "), table.numbers("suction")
    logarithm = re.search(r"\b(log|lg|ln)(10)?\b(?![ -](scale|axis))", text)
    base = "ln" if logarithm and logarithm[1] == "ln" else "log"
    # No suction has a logarithm this large, so the heading speaks of a graph's axis.
    linear = (most := np.abs(written).max()) > _GREATEST_LOGARITHM[base]
    if given.get("suction") == "pf" or (re.search(r"\bpf\b", text) and not linear):
        if linear:
            raise table.refusal(f"the suction reaches {most:g}, and a pF is at most 7.")
        # pF is the logarithm of a head in cm, so a user who answers "cm" is right too.
        if given.get("suction", "pf") in ("pf", "cm", "cmh2o"):
            table.options.use("units", "suction")
        table.notes.append("The suction is a pF: the logarithm of a head in cm.")
        return np.asarray(UNITS["suction"]["cm"] * 10.0**written)
    if logarithm and not linear:
        table.notes.append("The column is the logarithm of the suction.")
        powers = (10 if base == "log" else np.e) ** written
        return np.asarray(table.factor("suction") * powers)
    suction = table.values("suction")
    like_pf = written.size > 4 and 2 < written.max() <= 7 and written.min() >= 0
    if like_pf and "suction" in given and 2 <= suction.max() < 10:
        table.doubt(
            "The suctions are all small. Check the unit: the numbers may be pF."
        )
    if np.all(suction <= 0):
        table.notes.append("The file gives a pressure, so its sign is reversed.")
        return 0.0 - suction
    return suction


def _water(table: DataRows) -> tuple[Array, bool]:
    """As a fraction, and whether it is by mass."""
    heading, water = table.heading_of("water_content"), table.values("water_content")
    text, most = plain_text(heading.text), float(water.max())
    given = table.options.units.get("water_content")
    line = table.lines[np.argmax(water)]
    by_mass = bool(_BY_MASS.search(text)) or given in ("g/g", "kg/kg")
    in_percent = most < 0.5 * table.numbers("water_content").max()
    saturation = bool(_SATURATION.search(text))
    stated = given or heading.unit
    if most > 1.05 and not in_percent and not (by_mass and stated and most < 20):
        raise table.sheet.refusal(
            line,
            f"a water content of {most:g} is no fraction of the volume. If it is in "
            "per cent, give units={'water_content': '%'}."
            + " If it is a ratio of masses, give 'g/g' there."
            * (most < 20),
        )
    if most > 1 and not by_mass:
        if most <= 1.05 and (saturation or not in_percent):
            table.doubt(
                f"A saturation over 100 %, as on line {line}, is taken as 100 %."
            )
            water = np.minimum(water, 1)
        elif saturation or re.search("vol|theta|θ|vwc", text):
            raise table.sheet.refusal(
                line,
                f"{100 * most:g} % is more water than the soil can hold. Correct it; "
                "or, if the column is by mass, put 'gravimetric' in its heading.",
            )
        else:
            by_mass = True  # nothing else can be over 100 %
    if by_mass:
        table.doubt(
            "The water content is by mass. A curve fitted to it gives the degree of "
            "saturation only if the soil does not shrink."
        )
    return water, by_mass


def _labels(table: DataRows) -> list[str] | None:
    """Which rows are drying and which wetting, if a column or subheadings say so."""
    readings = set(table.lines)
    for index in range(max(map(len, table.rows[:200]))):
        labels, last = [], ""
        for row, line in table.sheet.numbered():
            text = plain_text(str(cell(row, index)))
            if text and not is_value(text) and line >= table.line:
                last = next(
                    (b for b, words in _BRANCHES.items() if words.fullmatch(text)), ""
                )
            if line in readings:
                labels.append(last)
                if not last:
                    break
        if all(labels):
            return labels
    return None
