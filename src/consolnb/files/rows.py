"""The rows of readings under a table's headings, and their values in SI units."""

from functools import cached_property
from itertools import product

import numpy as np

from consolnb._checks import Array, some, warn
from consolnb.files.headings import FORCES, LENGTHS, UNITS, names_a_sample, unit_name
from consolnb.files.layout import Layout, is_value
from consolnb.files.numbers import Number, is_missing, parse, resolve, same, sure_marks
from consolnb.files.options import unit_advice
from consolnb.files.sheet import Cell, Row, as_text, cell, shown

_SUMMARIES = {"total", "totals", "sum", "mean", "average", "moyenne", "somme"}
_BY_LINES = "Correct it, or give lines=(first, last) to leave it out."


class DataRows:
    """The rows that hold a key (a stress or a time) and a measure."""

    def __init__(self, layout: Layout, key: str, measure: str) -> None:
        self.layout, self.sheet = layout, layout.sheet
        self.notes, self._measure = list(self.sheet.notes), measure
        self.rows: list[Row] = []
        self.lines: list[int] = []
        self._names: dict[int, list[str]] = {i: [] for i in layout.candidates("name")}
        layout.options.use("columns", "name")
        self._used = layout.column(key), layout.column(measure)
        if self._used[0] == self._used[1]:
            raise ValueError(f"columns: {key} and {measure} must be different columns.")
        for role, index in zip((key, measure), self._used, strict=True):
            if layout.heading(index).is_by_step and role not in layout.options.columns:
                raise self.sheet.refusal(
                    layout.line,
                    f"{layout.label(index)} may hold changes, and not totals since the "
                    "start. If so, add a column of totals. Then give the number of the "
                    f"column of totals in columns={{{role!r}: ...}}.",
                )
        if measure == "void_ratio" and layout.heading(self._used[1]).unit in LENGTHS:
            raise self.sheet.refusal(
                layout.line,
                f"{layout.label(self._used[1])} holds lengths, not void ratios. Name "
                "it in columns= as the 'settlement', 'height' or dial 'reading' that "
                "it is.",
            )
        self._gather()
        if measure == "settlement" and measure not in layout.options.columns:
            self._refuse_changes()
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

    def only_name(self, because: str = "") -> str:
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
            f"{because}the table holds several series: {some([*map(shown, groups)])}. "
            f"Choose one; the first is where={choice}.",
        )

    def values(self, role: str) -> Array:
        """A column in the package's units."""
        parsed, values = self._read(role)
        factors: dict[str, float] = {}
        for number, line in zip(parsed, self.lines, strict=True):
            if number.value and number.unit not in factors:
                factors[number.unit] = self.factor(role, number.unit, line)
        # Python's floats overflow quietly, and the range checks then refuse them.
        return np.array(
            [v * factors.get(n.unit, 0.0) for v, n in zip(values, parsed, strict=True)]
        )

    def numbers(self, role: str) -> Array:
        """A column as it is written, whatever its unit."""
        return np.array(self._read(role)[1])

    def optional(self, role: str) -> list[float | None]:
        """A column that the table need not have, with None for each gap."""
        found: list[float | None] = [None] * len(self.rows)
        if len(self.layout.candidates(role)) != 1:
            return found
        try:
            factor = self.factor(role)
        except ValueError:
            if role in self.layout.options.columns:
                raise
            return found
        parsed = self._parsed(self.layout.column(role))
        return [
            n.value * factor if n and abs(n.value) * factor <= 1 else None
            for n in parsed
        ]

    def factor(self, role: str, in_cell: str = "", line: int = 0) -> float:
        """What turns a column's values into the package's units."""
        index, known = self.layout.column(role), UNITS.get(role)
        options = self.layout.options
        if known is None or (in_cell and unit_name(in_cell) not in {*known, *FORCES}):
            if in_cell:
                raise self.sheet.refusal(
                    line,
                    f"{in_cell!r} after the number is no unit of {role}. {_BY_LINES}",
                )
            return 1.0
        if in_cell and (own := known.get(unit_name(in_cell))):
            if own == options.factors.get(role):
                options.use("units", role)
            return own
        if given := options.factor(role):
            return given
        unit = unit_name(in_cell) or self.layout.heading(index).unit
        if unit in known and unit != "pf":
            return known[unit]
        label = self.layout.label(index)
        cause = f"{label} has no unit. {unit_advice(role)}"
        if role == "stress" and unit in FORCES:
            cause = (
                f"{label} is a load in {unit}, not a stress. Give the kPa that one "
                f"{unit} applies in units={{'stress': ...}}: its weight in kN, times "
                "the lever ratio, over the specimen's area in m²."
            )
        elif unit:
            cause = (
                f"{label} is in {unit!r}, which is not a known unit of {role}. "
                + unit_advice(role)
            )
        raise self.sheet.refusal(self.layout.line, cause)

    def doubt(self, text: str) -> None:
        self.notes.append(text)
        warn(f"{self.sheet.place}: {text}")

    def _read(self, role: str) -> tuple[list[Number], list[float]]:
        cells, parsed = self.cells(role), self._parsed(self.layout.column(role))
        if None in parsed:
            index = parsed.index(None)
            raise self.sheet.refusal(
                self.lines[index], f"{shown(cells[index])} is not a number. {_BY_LINES}"
            )
        sound, decimal = [n for n in parsed if n], self.layout.options.decimal
        return sound, resolve(
            sound, cells, self.lines, self.sheet, decimal, self._marks
        )

    def _parsed(self, index: int) -> list[Number | None]:
        return [parse(cell(row, index)) for row in self.rows]

    @cached_property
    def _marks(self) -> set[str]:
        sample = self.rows[:: max(len(self.rows) // 2000, 1)]
        found = [[parse(cell(row, index)) for row in sample] for index in self._used]
        # No void ratio is over a thousand, so its mark is the decimal one.
        ratios = found[1] if self._measure == "void_ratio" else []
        return sure_marks(found[0] + found[1]) or {
            n.mark for n in ratios if n and n.mark
        }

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
        keyless: list[tuple[int, Cell, Cell]] = []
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
                keyless += [(line, key, measure)] * is_value(measure)
                divider = (
                    (line, row[0])
                    if self.rows and names_a_sample(str(row[0]))
                    else divider
                )
                passed_over.append(line)
                continue
            # A name written once, or in merged cells, holds for the rows below it.
            carried.update((i, cell(row, i)) for i in carried if cell(row, i) != "")
            if not all(same(carried[i], value) for i, value in filters):
                continue
            if is_missing(measure):
                (unread if is_value(key) else passed_over).append(line)
                continue
            if keyless:
                raise self.sheet.refusal(
                    keyless[0][0],
                    f"the reading {shown(keyless[0][2])} has {shown(keyless[0][1])} in "
                    f"{layout.label(key_at)}. {_BY_LINES}",
                )
            if divider:
                raise self.sheet.refusal(
                    divider[0],
                    f"{shown(divider[1])} may begin another series. Choose one, or "
                    f"delete this line; the first is lines=({self.lines[0]}, "
                    f"{self.lines[-1]}).",
                )
            self._check_width(row, line)
            self.rows.append(row)
            self.lines.append(line)
            for index, names in self._names.items():
                names.append(as_text(carried[index]))
        if passed_over:
            self.notes.append(f"Lines of text passed over: {some(passed_over)}.")
        if keyless:
            self.doubt(
                f"Below the table, lines with a number but nothing to read in "
                f"{layout.label(key_at)} are left out: {some([k[0] for k in keyless])}."
            )
        if unread:
            self.doubt(f"Lines without a reading, left out: {some(unread)}.")
        if len(self.rows) < 2:
            chosen = (
                f" match where={dict(layout.options.where)}" if filters else " follow"
            )
            raise self.sheet.refusal(layout.line, f"fewer than two readings{chosen}.")

    def _refuse_changes(self) -> None:
        """A column holds changes if another one adds them up, in mm, cm or m."""
        rows, (key_at, at) = self.rows[:50], self._used
        table = np.array([
            [n.value if (n := parse(cell(row, i))) else np.nan for row in rows]
            for i in range(max(len(self.layout.headings), at + 1))
        ])  # fmt: skip
        changes = np.abs(table[at, 1:])
        if np.unique(changes).size < 3:
            return
        for index, size in product(range(len(table)), (1, 10, 1000, 1e-3)):
            steps = size * np.abs(np.diff(table[index]))
            if index not in (key_at, at) and np.allclose(steps, changes, rtol=0.02):
                raise self.sheet.refusal(
                    self.layout.line,
                    f"{self.layout.label(at)} holds the changes of "
                    f"{self.layout.label(index)}, and not totals since the start. Name "
                    "a column of totals in columns={'settlement': ...}, or of levels "
                    "in columns={'reading': ...}.",
                )

    def _filtered(self, name: str | int) -> int:
        if len(found := self.layout.called(name)) != 1:
            headings = some([shown(h.text) for h in self.layout.headings], 15)
            raise self.sheet.refusal(
                self.layout.line,
                f"where: {name!r} must name one column, by number or among {headings}.",
            )
        return found[0]

    def _check_remark(self, line: int, key: Cell, measure: Cell) -> None:
        heading = self.layout.heading(self._used[0])
        if key != "" != measure and key in (heading.text, *heading.parts):
            raise self.sheet.refusal(
                line,
                "the headings are repeated, so another table may begin here. Choose "
                f"one, or delete this line; the first is lines=({self.layout.line}, "
                f"{line - 1}).",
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
