"""The readers, and what they make of a table's columns."""

from collections.abc import Mapping

import numpy as np

from consolnb._checks import check_flag, some
from consolnb.files import ags, measures, options, retention, source
from consolnb.files.body import Body
from consolnb.files.layout import Layout, Wanted, find_layouts
from consolnb.files.sheet import Cell, Sheet, split_text
from consolnb.files.timeline import timeline
from consolnb.files.workbook import read_workbook
from consolnb.oedometer.record import OedometerTest
from consolnb.readings import Readings
from consolnb.unsaturated.fitting import RetentionPoints

_STEPS = Wanted(
    ("stress",),
    ("void_ratio", "settlement", "height", "strain", "reading"),
    "OedometerTest",
)
_RETENTION = Wanted(("suction",), ("water_content",), "unsaturated.fit_retention")
_READINGS = Wanted(("time", "date"), ("settlement", "reading"), "Readings")


def read_oedometer(
    path: object,
    *,
    height: float | None = None,
    e0: float | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str | float] | None = None,
    where: Mapping[str | int, Cell] | None = None,
    lines: tuple[int, int] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[OedometerTest]:
    """The oedometer tests in a CSV, TSV, xlsx, AGS4 or AGS3 file, in file order.

    `path` may also be an upload, an open file or bytes, of up to 50 MB. A table needs
    a column of stress, and one of void ratio, total settlement, height, strain or dial
    reading. Each sheet, and each name in a column of samples, is a test. Where the
    file is ambiguous, a ValueError names the line and one of these arguments.

    Parameters
    ----------
    height, e0
        The specimen's first height (m) and void ratio, to turn heights into void
        ratios.
    columns
        A heading, or a number counted from 1, for any of "stress", "void_ratio",
        "settlement", "height", "strain", "reading" and "name".
    units
        For the same keys, a unit's name or its size in kPa or m. It overrides the
        heading's.
    where
        Keep only the rows with these values, as in {"Sample": "B2"}.
    lines, sheet
        The first and last line to read, and the name of a workbook's sheet.
    decimal, encoding
        "." or ",", and the name of a code page.
    """
    roles = (*_STEPS.keys, *_STEPS.measures, "name")
    chosen = options.checked(roles, columns, units, where, lines, sheet, decimal)
    file = source.load(path)
    sheets, is_ags = _sheets(file, sheet, encoding)
    if is_ags or (not columns and ags.has_ags_headings(sheets)):
        return ags.read_ags(file.name, sheets, chosen)
    layouts = find_layouts(sheets, _STEPS, chosen)
    return [
        test
        for layout in layouts
        for test in measures.tests(
            layout, layout.offered(_STEPS.measures)[0], height, e0
        )
    ]


def read_readings(
    path: object,
    *,
    dayfirst: bool | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str | float] | None = None,
    where: Mapping[str | int, Cell] | None = None,
    lines: tuple[int, int] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Readings:
    """Settlement against time, of a plate or a load step, from CSV, TSV or xlsx.

    Elapsed times stay as they are, and dates count from the first. Settlements that
    are negative are turned round. A level or a dial reading counts from its first
    value. `dayfirst` says whether 01/02 is in February. The other arguments are those
    of `read_oedometer`, with the keys "time", "date", "settlement", "reading" and
    "name".

    >>> import consolnb as cn
    >>> plate = cn.read_readings(b"Time (days),Settlement (mm)\\n0,0\\n7,12\\n")
    >>> plate.settlement.tolist()
    [0.0, 0.012]
    """
    roles = (*_READINGS.keys, *_READINGS.measures, "name")
    chosen = options.checked(roles, columns, units, where, lines, sheet, decimal)
    if dayfirst is not None:
        check_flag("dayfirst", dayfirst)
    layout = _one_table(path, sheet, encoding, _READINGS, chosen)
    measure, keys = (
        layout.offered(_READINGS.measures)[0],
        layout.offered(_READINGS.keys),
    )
    table = Body(layout, keys[-1], measure)
    name = table.only_name()
    time, order, origin = timeline(table, keys, dayfirst)
    values = table.values(measure)[order]
    settlement = measures.downwards(
        values - values[0] if measure == "reading" else values, table
    )
    measures.doubt_jumps(settlement, np.array(table.lines)[order], table)
    try:
        return Readings(time, settlement, name=name, origin=origin, notes=table.notes)
    except ValueError as error:
        raise layout.sheet.refusal(layout.line, f"{error} Check units=.") from None


def read_retention(
    path: object,
    *,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str | float] | None = None,
    where: Mapping[str | int, Cell] | None = None,
    lines: tuple[int, int] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> RetentionPoints:
    """The `.suction` (kPa) and `.water_content` of a retention test, from a table.

    Suction may be a pressure, a head of water or a pF, but its unit is never guessed:
    if the heading has none, give it as in units={"suction": "cm"}. The arguments are
    those of `read_oedometer`, with the keys "suction", "water_content" and "name".
    """
    roles = (*_RETENTION.keys, *_RETENTION.measures, "name")
    chosen = options.checked(roles, columns, units, where, lines, sheet, decimal)
    layout = _one_table(path, sheet, encoding, _RETENTION, chosen)
    return retention.points(layout, (units or {}).get("suction"))


def _one_table(
    path: object, sheet: str | None, encoding: str | None, wanted: Wanted,
    chosen: options.Options,
) -> Layout:  # fmt: skip
    file = source.load(path)
    sheets, is_ags = _sheets(file, sheet, encoding)
    if is_ags:
        raise ValueError(f"{file.name} is an AGS file: read it with read_oedometer.")
    layout, *others = layouts = find_layouts(sheets, wanted, chosen)
    if others:
        titles = some([repr(found.sheet.title) for found in layouts])
        raise ValueError(
            f"{file.name}: sheets {titles} all hold readings. Choose one, as in "
            f"sheet={layout.sheet.title!r}."
        )
    return layout


def _sheets(
    file: source.Source, only: str | None, encoding: str | None
) -> tuple[list[Sheet], bool]:
    """The file's sheets, and whether it is AGS text."""
    if file.is_zip:
        return read_workbook(file, only) or [Sheet(file.name)], False
    if only is not None:
        raise ValueError(f"{file.name} is not a workbook, so it has no sheet {only!r}.")
    text, notes = file.text(encoding)
    groups = ags.oedometer_groups(text)
    sheet = split_text(file.name, text if groups is None else groups)
    sheet.notes += notes
    return [sheet], groups is not None
