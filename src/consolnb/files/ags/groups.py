"""The groups of an AGS file.

They may also be sheets of a workbook, or have been saved again by a spreadsheet.
"""

import io
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from consolnb._checks import some
from consolnb.files import numbers
from consolnb.files.sheet import Cell, Row, Sheet, as_text, cell

T = TypeVar("T")

_DEPTHS = ("SAMP_TOP", "SPEC_DPTH", "MONG_DIS")
_READ = "CONG|CONS|ESCG|ESCT|MONG|MOND|MONR"
_GROUP_LINE = re.compile(
    r'[ \t"]*(?:GROUP[ "]*[,;\t][ "]*|\*\*\??)([A-Z0-9]{2,4})[ \t",;]*$', re.I
)
_HEADING = re.compile(rf"\*?\??({_READ})_[A-Z0-9]{{2,4}}")


@dataclass(eq=False)
class Record:
    group: "Group"
    line: int
    cells: dict[str, Cell]

    def text(self, heading: str) -> str:
        return as_text(self.cells.get(heading, ""))

    def key(self, headings: Iterable[str]) -> tuple[str | float, ...]:
        """Depths are numbers. The other keys are text, so that 1.1 is not 1.10."""
        return tuple(
            number.value
            if heading in _DEPTHS and (number := numbers.parse(self.text(heading)))
            else self.text(heading)
            for heading in headings
        )

    def matches(self, where: Mapping[str | int, Cell]) -> bool:
        return all(
            numbers.same(self.cells.get(str(heading).upper(), ""), value)
            for heading, value in where.items()
        )


@dataclass(eq=False)
class Group:
    name: str
    sheet: Sheet
    line: int
    headings: list[str]
    units: dict[str, Cell] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)

    def unit(self, heading: str) -> str:
        return str(self.units.get(heading, ""))

    def refusal(self, cause: str) -> ValueError:
        return self.sheet.refusal(self.line, cause)

    def require(self, *headings: str) -> None:
        if missing := [heading for heading in headings if heading not in self.headings]:
            raise self.refusal(f"the {self.name} group has no {missing[0]}.")

    def column(
        self, heading: str, decimal: str | None, marks: set[str]
    ) -> dict[int, float]:
        """By line, for the records that hold a number. `marks` are decimal marks."""
        parsed = {}
        for record in self.records:
            value = record.cells.get(heading, "")
            # The dictionary puts # before an assumed value; AGS3 files put it behind.
            value = value.strip("# ") if isinstance(value, str) else value
            number = numbers.parse(value)
            if number and not (number.unit or numbers.is_missing(value)):
                parsed[record.line] = number
        values = numbers.resolve([*parsed.items()], self.sheet, decimal, marks)
        return dict(zip(parsed, values, strict=True))

    def decimal_marks(self, *headings: str) -> set[str]:
        """The marks in columns whose values are far below a thousand."""
        cells = (r.cells.get(heading, "") for r in self.records for heading in headings)
        return {n.mark for n in map(numbers.parse, cells) if n and n.mark} or {"."}

    def check_headings(self, where: Mapping[str | int, Cell], *others: str) -> None:
        known = [*others, *(h for h in self.headings if h not in ("", "HEADING"))]
        for name in where:
            if str(name).upper() not in map(str.upper, known):
                raise self.refusal(f"where: {name!r} must be among {some(known, 12)}.")


def grouped(items: Iterable[T], by: Callable[[T], Hashable]) -> list[list[T]]:
    found: dict[Hashable, list[T]] = {}
    for item in items:
        found.setdefault(by(item), []).append(item)
    return list(found.values())


def groups_that_are_read(text: str) -> str | None:
    """An AGS file with its other groups blanked out; None if it is not AGS.

    Real files have stray quotation marks in groups that do not concern us.
    """
    if not any(map(_GROUP_LINE.match, text[:20_000].splitlines())):
        return None
    kept, keeping = [], False
    for line in io.StringIO(text, newline=None):
        if group := _GROUP_LINE.match(line.rstrip("\n")):
            keeping = bool(re.fullmatch(_READ, group[1].upper()))
        kept.append(line if keeping else "\n")
    return "".join(kept)


def has_headings(sheets: list[Sheet]) -> bool:
    return any(_group_of(row) for sheet in sheets for row in sheet.rows[:30])


def find_groups(sheets: list[Sheet], *names: str) -> list[Group]:
    """The groups of these names that hold data."""
    found = [group for sheet in sheets for group in _groups(sheet, names)]
    return [group for group in found if group.records]


def _group_of(row: Row) -> str:
    """The group whose headings these are. A row of data may merely mention one."""
    found = [m[1] for c in row if (m := _HEADING.fullmatch(str(c).upper()))]
    if not found or (len(found) == 1 and _marker(row) == "DATA"):
        return ""
    # MOND repeats the keys of its parent MONG.
    return next((name for name in found if name != "MONG"), "MONG")


def _marker(row: Row) -> str:
    return str(row[0]).upper()


def _groups(sheet: Sheet, names: tuple[str, ...]) -> Iterator[Group]:
    group: Group | None = None
    declared = ""
    for row, line in _unwrapped(sheet):
        marker = _marker(row)
        if marker in ("GROUP", "STOP") or marker.startswith("**"):
            group, declared = None, str(row[-1]).upper().lstrip("*?")
        elif marker == "HEADING" or _group_of(row):
            group, name = None, _group_of(row) or declared
            if name not in names:
                continue
            headings = [str(c).upper().lstrip("*?") for c in row]
            if twice := [h for i, h in enumerate(headings) if h and h in headings[:i]]:
                raise sheet.refusal(
                    line, f"the heading {twice[0]} is repeated. Delete one."
                )
            yield (group := Group(name, sheet, line, headings))
        elif group and marker != "TYPE":
            if len(row) > len(group.headings):
                raise sheet.refusal(
                    line,
                    f"{len(row)} values stand under {len(group.headings)} headings. "
                    "Look for a stray comma or quotation mark.",
                )
            cells = {h: cell(row, i) for i, h in enumerate(group.headings)}
            if marker in ("UNIT", "<UNITS>"):
                group.units = cells
            elif marker != "<CONT>":
                group.records.append(Record(group, line, cells))
            elif group.records:
                before = group.records[-1].cells
                for key in group.headings[1:]:
                    before[key] = f"{before[key]}{cells[key]}"


def _unwrapped(sheet: Sheet) -> Iterator[tuple[Row, int]]:
    """AGS3 wraps long rows of headings; each part begins with one asterisk."""
    held: tuple[Row, int] | None = None
    for row, line in sheet.numbered():
        if re.match(r"\*[^*]", _marker(row)):
            held = (held[0] + row, held[1]) if held else (row, line)
            continue
        if held:
            yield held
        held = None
        yield row, line
