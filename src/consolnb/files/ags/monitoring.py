"""The settlement of one instrument, from the groups MONG and MOND."""

import re
from dataclasses import dataclass, replace

from consolnb._checks import some
from consolnb.files import numbers
from consolnb.files.ags.groups import Group, Record, find_groups, grouped
from consolnb.files.headings import heading, stated_sign
from consolnb.files.layout import Layout
from consolnb.files.options import Options, Where
from consolnb.files.sheet import Cell, Sheet

_INSTRUMENT = ("LOCA_ID", "MONG_ID", "MONG_DIS")
_SERIES = (*_INSTRUMENT, "MOND_TYPE")
_LEVELS = ("LEV", "LEVEL", "RL", "ELEV")  # the dictionary has only the first


@dataclass
class _Series:
    """The readings of one type from one instrument, and its row in MONG."""

    records: list[Record]
    instrument: Record | None

    @property
    def kind(self) -> str:
        return self.records[0].text("MOND_TYPE").upper()

    @property
    def sign(self) -> int | None:
        return stated_sign(self._of_axis("MONG_RSC"))

    @property
    def is_vertical(self) -> bool:
        if dip := numbers.parse(self._of_axis("MONG_INC")):
            return abs(dip.value) == 90
        if words := self._of_axis("MONG_RSC"):
            return bool(re.search(r"\b(up|down|settle|heave|vertical)", words))
        return self.kind in (*_LEVELS, "DSPC") or "SET" in self.kind

    def _of_axis(self, heading: str) -> str:
        """For a displacement, what MONG says of its axis A, B or C."""
        if self.instrument and (axis := re.fullmatch("DSP([ABC])", self.kind)):
            return self.instrument.text(heading + axis[1]).casefold()
        return ""


def settlement_table(
    name: str, sheets: list[Sheet], options: Options
) -> tuple[Layout, int | None]:
    """One series as a table of dates and readings, and its sign if the file says."""
    groups = find_groups(sheets, "MOND")
    if not groups:
        raise ValueError(
            f"{name} is an AGS file with no MOND group. {_instead(sheets)}"
        )
    group = groups[0]
    group.require("MOND_DTIM", "MOND_RDNG")
    group.check_headings(options.where)
    installed = {
        r.key(_INSTRUMENT): r for g in find_groups(sheets, "MONG") for r in g.records
    }
    rows = [record for g in groups for record in g.records]
    every = [
        _Series(records, installed.get(records[0].key(_INSTRUMENT)))
        for records in grouped(rows, lambda record: record.key(_SERIES))
    ]
    series = _chosen(group, every, options.where)
    records = [r for r in series.records if r.matches(options.where)]
    # The rows of a group have no order, and the standard's dates sort as text.
    if all(re.match(r"\d{4}-", r.text("MOND_DTIM")) for r in records):
        records.sort(key=lambda record: record.text("MOND_DTIM"))
    notes = [*group.sheet.notes, f"The readings are of type {series.kind}."]
    sheet = replace(group.sheet, rows=[], lines=[], notes=notes)
    label = " ".join(filter(None, map(records[0].text, _INSTRUMENT[:2])))
    for record in records:
        reading = _reading(record, group, options)
        sheet.add(record.line, [record.cells["MOND_DTIM"], reading, label])
    names = ("Date", "Level" if series.kind in _LEVELS else "Settlement", "Name")
    options.where = {}  # it has been applied, and the new table lacks its headings
    return Layout(sheet, options, [*map(heading, names)], group.line, 0), series.sign


def _instead(sheets: list[Sheet]) -> str:
    if find_groups(sheets, "MONR"):
        return "Its AGS3 group MONR is not read: save the dates and readings as CSV."
    if find_groups(sheets, "CONS", "ESCT"):
        return "Read its oedometer tests with read_oedometer."
    return "It reports no monitoring."


def _chosen(group: Group, every: list[_Series], where: Where) -> _Series:
    found = [s for s in every if any(record.matches(where) for record in s.records)]
    if not found:
        held = _choices(every, {})
        raise group.refusal(f"no readings match where={dict(where)}. It holds {held}.")
    if "MOND_TYPE" not in (str(name).upper() for name in where):
        kinds = sorted({series.kind for series in found})
        if not (found := [series for series in found if series.is_vertical]):
            raise group.refusal(
                f"MOND holds readings of type {some(kinds, 12)}, and none is known to "
                "be a level or a vertical movement. If one is, name it in "
                "where={'MOND_TYPE': ...}."
            )
    if len(found) > 1:
        cause = f"MOND holds several series. Choose one of {_choices(found, where)}."
        raise group.refusal(cause)
    return found[0]


def _choices(found: list[_Series], where: Where) -> str:
    """The `where` that picks each series."""
    firsts = [series.records[0] for series in found]
    differ = [h for h in _SERIES if len({r.text(h) for r in firsts}) > 1] or _SERIES
    choices = ({**where, **{h: r.text(h) for h in differ}} for r in firsts)
    return some([f"where={choice}" for choice in choices], 8)


def _reading(record: Record, group: Group, options: Options) -> Cell:
    """With the unit of its own row, unless the user gave one. Words are no reading."""
    text = record.text("MOND_RDNG")
    unit = record.text("MOND_UNIT") or group.unit("MOND_RDNG")
    if not (number := numbers.parse(text)) or numbers.is_missing(text):
        return ""
    if {"reading", "settlement"} & set(options.factors) or number.unit or not unit:
        return record.cells["MOND_RDNG"]
    return f"{text} {unit}"
