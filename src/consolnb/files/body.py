"""The rows of readings under a table's headings, and their values in SI units."""

from functools import cached_property

import numpy as np

from consolnb._checks import Array, some, warn
from consolnb.files import numbers
from consolnb.files.headings import FORCES, UNITS, names_a_sample, unit_name
from consolnb.files.layout import Layout, is_value
from consolnb.files.sheet import Cell, Row, cell, shown

_MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nd", "null"}
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "moyenne", "somme"}
_USUAL = {
    "stress": "kPa",
    "time": "min",
    "strain": "%",
    "reading": "m",
    "suction": "cm",
    "water_content": "%",
}
_BY_LINES = "Correct it, or give lines=(first, last) to leave it out."


class Body:
    """The rows that hold a key (a stress or a time) and a measure."""

    def __init__(self, layout: Layout, key: str, measure: str) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.notes = list(self.sheet.notes)
        self.rows: list[Row] = []
        self.lines: list[int] = []
        self._names: dict[int, list[str]] = {i: [] for i in layout.candidates("name")}
        self._used = layout.column(key), layout.column(measure)
        if self._used[0] == self._used[1]:
            raise ValueError(f"columns: {key} and {measure} must be different columns.")
        for role, index in zip((key, measure), self._used, strict=True):
            if layout.heading(index).is_by_step and role not in layout.options.columns:
                raise self.sheet.refusal(
                    layout.line,
                    f"{layout.label(index)} may hold changes, and not totals since the "
                    f"start. Add a column of totals, and name it as in "
                    f"columns={{{role!r}: {index + 1}}}; or name this one, if it is "
                    "that.",
                )
        self._gather()
        self.notes.append(
            f"The {key} is {layout.label(self._used[0])}, and the "
            f"{measure.replace('_', ' ')} is {layout.label(self._used[1])}."
        )

    def cells(self, role: str) -> list[Cell]:
        index = self.layout.column(role)
        return [cell(row, index) for row in self.rows]

    def groups(self) -> dict[str, list[int]]:
        """The positions of the rows of each sample or plate, by its name."""
        # A column that differs on every row numbers the rows.
        columns = [c for c in self._names.values() if len(set(c)) < len(self.rows)]
        found: dict[str, list[int]] = {}
        for position in range(len(self.rows)):
            name = " ".join(column[position] for column in columns).strip()
            found.setdefault(name, []).append(position)
        return found

    def only_name(self) -> str:
        """The name of the one series in the table. It is an error if there are more."""
        name, *others = groups = self.groups()
        if not others:
            return name
        index, names = next(
            pair
            for pair in self._names.items()
            if 1 < len(set(pair[1])) < len(self.rows)
        )
        choice = {self.layout.heading(index).text or index + 1: names[0]}
        raise self.sheet.refusal(
            self.lines[groups[others[0]][0]],
            f"the table holds several series: {some([*map(shown, groups)])}. Choose "
            f"one, as in where={choice}.",
        )

    def values(self, role: str) -> Array:
        """A column in the package's units."""
        cells, parsed = self.cells(role), self._parsed(self.layout.column(role))
        if None in parsed:
            index = parsed.index(None)
            raise self.sheet.refusal(
                self.lines[index], f"{shown(cells[index])} is not a number. {_BY_LINES}"
            )
        sound = [number for number in parsed if number]
        decimal = self.layout.options.decimal
        values = numbers.resolve(
            sound, cells, self.lines, self.sheet, decimal, self._marks
        )
        factors: dict[str, float] = {}
        for number, line in zip(sound, self.lines, strict=True):
            if number.value and number.unit not in factors:
                factors[number.unit] = self.factor(role, number.unit, line)
        # Python's floats overflow quietly, and the range checks then refuse them.
        return np.array(
            [v * factors.get(n.unit, 0.0) for v, n in zip(values, sound, strict=True)]
        )

    def factor(self, role: str, in_cell: str = "", line: int = 0) -> float:
        """What turns a column's values into the package's units."""
        index, known = self.layout.column(role), UNITS.get(role)
        if known is None or (in_cell and unit_name(in_cell) not in {*known, *FORCES}):
            if in_cell:
                raise self.sheet.refusal(
                    line,
                    f"{in_cell!r} after the number is no unit of {role}. {_BY_LINES}",
                )
            return 1.0
        if in_cell and unit_name(in_cell) in known:
            return known[unit_name(in_cell)]
        if role in self.layout.options.factors:
            return self.layout.options.factors[role]
        unit = unit_name(in_cell) or self.layout.heading(index).unit
        if unit in known:
            return known[unit]
        label, example = self.layout.label(index), {role: _USUAL.get(role, "mm")}
        cause = f"{label} has no unit. Give its own, as in units={example}."
        if role == "stress" and unit in FORCES:
            cause = (
                f"{label} is a load in {unit}, not a stress. Give the kPa that one "
                f"{unit} applies, as in units={{'stress': 22.2}}: the weight in kN, "
                "times the lever ratio, over the specimen's area in m²."
            )
        elif unit:
            cause = (
                f"{label} is in {unit!r}, which is not a known unit of {role}. Give it "
                f"as in units={example}, or as a factor to m, kPa or s."
            )
        raise self.sheet.refusal(self.layout.line, cause)

    def doubt(self, text: str) -> None:
        self.notes.append(text)
        warn(f"{self.sheet.place}: {text}")

    def _parsed(self, index: int) -> list[numbers.Number | None]:
        return [numbers.parse(cell(row, index)) for row in self.rows]

    @cached_property
    def _marks(self) -> set[str]:
        sample = self.rows[:: max(len(self.rows) // 2000, 1)]
        return numbers.sure_marks(
            numbers.parse(cell(row, index)) for row in sample for index in self._used
        )

    def _gather(self) -> None:
        layout, (key_at, measure_at) = self.layout, self._used
        first, last = layout.options.lines
        filters = [
            (self._filtered(name), value)
            for name, value in layout.options.where.items()
        ]
        carried: dict[int, Cell] = dict.fromkeys(
            [*self._names, *(i for i, _ in filters)], ""
        )
        passed_over: list[int] = []
        unread: list[int] = []
        divider: tuple[int, Cell] | None = None
        body = zip(
            self.sheet.rows[layout.first :],
            self.sheet.lines[layout.first :],
            strict=True,
        )
        for row, line in body:
            if not first <= line <= last:
                continue
            key, measure = cell(row, key_at), cell(row, measure_at)
            if _is_summary(row):
                passed_over.append(line)
                continue
            if not _has_digit(key):
                self._check_remark(line, key, measure)
                divider = (
                    (line, row[0])
                    if self.rows and names_a_sample(str(row[0]))
                    else divider
                )
                passed_over.append(line)
                continue
            # A name written once, or in merged cells, holds for the rows below it.
            carried.update((i, cell(row, i)) for i in carried if cell(row, i) != "")
            if not all(_same(carried[i], value) for i, value in filters):
                continue
            if isinstance(measure, str) and measure.casefold() in _MISSING:
                (unread if is_value(key) else passed_over).append(line)
                continue
            if divider:
                raise self.sheet.refusal(
                    divider[0],
                    f"{shown(divider[1])} may begin another series. Choose one, as in "
                    f"lines=({self.lines[0]}, {self.lines[-1]}), or delete this line.",
                )
            self._check_width(row, line)
            self.rows.append(row)
            self.lines.append(line)
            for index, names in self._names.items():
                names.append(_name(carried[index]))
        if passed_over:
            self.notes.append(f"Lines of text passed over: {some(passed_over)}.")
        if unread:
            self.doubt(f"Lines without a reading, left out: {some(unread)}.")
        if len(self.rows) < 2:
            chosen = (
                f" match where={dict(layout.options.where)}" if filters else " follow"
            )
            raise self.sheet.refusal(layout.line, f"fewer than two readings{chosen}.")

    def _filtered(self, name: str | int) -> int:
        if len(found := self.layout.called(name)) != 1:
            headings = some([shown(h.text) for h in self.layout.headings], 15)
            raise self.sheet.refusal(
                self.layout.line,
                f"where: {name!r} must name one column, by number or among {headings}.",
            )
        return found[0]

    def _check_remark(self, line: int, key: Cell, measure: Cell) -> None:
        if (
            key != ""
            and self.layout.heading(self._used[0]).text == key
            and measure != ""
        ):
            raise self.sheet.refusal(
                line,
                "the headings are repeated, so another table may begin here. Choose "
                f"one with lines=({self.layout.line}, {line - 1}), or delete this "
                "line.",
            )
        if is_value(measure):
            raise self.sheet.refusal(
                line,
                f"the reading {shown(measure)} has {shown(key)} in "
                f"{self.layout.label(self._used[0])}. {_BY_LINES}",
            )

    def _check_width(self, row: Row, line: int) -> None:
        width = len(self.layout.headings)
        if (
            self.sheet.delimiter in (",", " ")
            and 0 < width < len(row)
            and is_value(row[width])
        ):
            raise self.sheet.refusal(
                line,
                f"{len(row)} values stand under {width} headings. If commas are also "
                "decimal marks, save the file with semicolons; or add the heading.",
            )


def _is_summary(row: Row) -> bool:
    return isinstance(row[0], str) and row[0].casefold().rstrip(" :") in _SUMMARIES


def _has_digit(value: Cell) -> bool:
    return not isinstance(value, str) or value[:1].isdigit() or is_value(value)


def _name(value: Cell) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def _same(found: Cell, wanted: Cell) -> bool:
    if isinstance(wanted, str):
        return _name(found).casefold() == wanted.casefold()
    number = numbers.parse(found)
    return number is not None and abs(number.value - wanted) <= 1e-6 * abs(wanted)
