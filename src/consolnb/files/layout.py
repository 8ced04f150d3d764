"""Finds a table in a sheet: its headings, its units, and the column for each role."""

from dataclasses import dataclass, replace

from consolnb._checks import some
from consolnb.files import dates, numbers
from consolnb.files.headings import FORCES, UNITS, Heading, heading, unit_name
from consolnb.files.options import Options
from consolnb.files.sheet import Cell, Row, Sheet, cell, shown

_MOST_TITLE_ROWS = 200
_MOST_COLUMNS = 500
_MOST_UNIT_ROWS = 3


@dataclass(frozen=True)
class Wanted:
    """A table holds one of the `keys` and one of the `measures`, best first."""

    keys: tuple[str, ...]
    measures: tuple[str, ...]
    by_hand: str  # the class that takes typed numbers


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    options: Options
    headings: list[Heading]
    line: int  # of the headings
    first: int  # the index of the first row that may hold readings

    def candidates(self, role: str) -> list[int]:
        if role in self.options.columns:
            return self.called(self.options.columns[role])
        taken = {i for name in self.options.columns.values() for i in self.called(name)}
        found = [
            i for i, h in enumerate(self.headings) if h.plays(role) and i not in taken
        ]
        # Beside a stress, the weight on the hanger is not a second candidate.
        return [i for i in found if self.headings[i].unit not in FORCES] or found

    def called(self, name: str | int) -> list[int]:
        if not isinstance(name, str):
            return [name - 1]
        exact = [i for i, h in enumerate(self.headings) if h.text == name]
        return exact or [i for i, h in enumerate(self.headings) if h.is_called(name)]

    def offered(self, roles: tuple[str, ...]) -> list[str]:
        """The roles that have a column; only the user's, if any is among them."""
        named = [role for role in roles if role in self.options.columns]
        return [role for role in named or roles if self.candidates(role)]

    def column(self, role: str) -> int:
        first, *others = found = self.candidates(role)
        if others:
            repeated = self.headings[first].text == self.headings[others[0]].text
            raise self.sheet.refusal(
                self.line,
                f"{'a heading is repeated, so ' if repeated else ''}{len(found)} "
                f"columns could be the {role}: {some([*map(self.label, found)])}. "
                f"Choose by its number, as in columns={{{role!r}: {first + 1}}}.",
            )
        return first

    def heading(self, index: int) -> Heading:
        return self.headings[index] if index < len(self.headings) else heading("")

    def label(self, index: int) -> str:
        text = self.heading(index).text
        return f"column {index + 1}" + (f" ({shown(text)})" if text else "")


def is_value(value: Cell) -> bool:
    return bool(numbers.parse(value) or dates.written(value) or dates.clock(value))


def find_layouts(sheets: list[Sheet], wanted: Wanted, options: Options) -> list[Layout]:
    """The table of each sheet that has one. It is an error if none has."""
    found = [t for sheet in sheets if (t := _find(sheet, wanted, options))]
    if not found:
        raise _explain(max(sheets, key=lambda s: len(s.rows)), wanted, options)
    used = [layout.sheet.title for layout in found]
    if others := [repr(s.title) for s in sheets if s.rows and s.title not in used]:
        for layout in found:
            layout.sheet.notes.append(f"No table was found on sheet {some(others)}.")
    return found


def _find(sheet: Sheet, wanted: Wanted, options: Options) -> Layout | None:
    top = sum(line < options.lines[0] for line in sheet.lines)
    # The headings stand at the start of the chosen lines, or else above them.
    near = range(top, min(top + _MOST_TITLE_ROWS, len(sheet.rows)))
    above = range(min(top, _MOST_TITLE_ROWS))
    for i in (*near, *reversed(range(max(top - 4, 0), top)), *above):
        row = sheet.rows[i][:_MOST_COLUMNS]
        headings = [*map(heading, row)]
        layout = Layout(sheet, options, headings, sheet.lines[i], i + 1)
        keys, measures = (
            [
                index
                for role in layout.offered(roles)
                for index in layout.candidates(role)
            ]
            for roles in (wanted.keys, wanted.measures)
        )
        if not (keys and measures) or sheet.lines[i] > options.lines[1]:
            continue
        if _holds_values(row, keys, measures):
            if i >= top and not any(
                isinstance(c, str) for c in options.columns.values()
            ):
                earlier = (r for r in sheet.rows[:top] if not any(map(is_value, r)))
                if next(earlier, None) is None:
                    return replace(layout, headings=[], first=i)
            continue
        if len(row) < 2 or cell(row, keys[0]) == "":  # a title
            continue
        below = sheet.rows[i + 1 : i + 2 + _MOST_UNIT_ROWS]
        for gap, later in enumerate(below):
            if _holds_values(later, keys, measures):
                return _with_units(layout, below[:gap], keys + measures, wanted)
    numbered = [c - 1 for c in options.columns.values() if not isinstance(c, str)]
    for i in near if len(numbered) == len(options.columns) > 1 else ():
        if all(is_value(cell(sheet.rows[i], index)) for index in numbered):
            return Layout(sheet, options, [], sheet.lines[i], i)
    return None


def _holds_values(row: Row, keys: list[int], measures: list[int]) -> bool:
    return all(any(is_value(cell(row, i)) for i in part) for part in (keys, measures))


def _with_units(
    layout: Layout, between: list[Row], used: list[int], wanted: Wanted
) -> Layout:
    """Take units from the rows of text between the headings and the readings."""
    headings, first = list(layout.headings), layout.first
    for row in between:
        if any(is_value(cell(row, i)) for i in used):
            break
        first += 1
        headings += [heading("")] * (min(len(row), _MOST_COLUMNS) - len(headings))
        for i in range(1, min(len(row), len(headings))):
            # A merged heading stands over several columns, each with its own word.
            if (
                not headings[i].text
                and row[i]
                and row[i - 1]
                and not heading(row[i]).role
            ):
                headings[i] = headings[i - 1]
        for i, value in enumerate(row[: len(headings)]):
            played = filter(headings[i].plays, wanted.keys + wanted.measures)
            text, known = str(value), UNITS.get(next(played, headings[i].role), ())
            unit = unit_name(text) if unit_name(text) in known else heading(text).unit
            if (
                unit
                and headings[i].unit in known
                and headings[i].unit not in ("", unit)
            ):
                unit = f"{headings[i].unit} or {unit}" if unit in known else ""
            headings[i] = replace(headings[i], unit=unit or headings[i].unit)
    return replace(layout, headings=headings, first=first)


def _explain(sheet: Sheet, wanted: Wanted, options: Options) -> ValueError:
    """Why a sheet holds no table, and what to do about it."""
    rows = list(zip(sheet.rows[:_MOST_TITLE_ROWS], sheet.lines, strict=False))
    counts = [sum(map(is_value, row[:_MOST_COLUMNS])) for row, _ in rows]
    if max(counts, default=0) < 2:
        return ValueError(f"{sheet.place} holds no table: no line has two numbers.")
    widest = max(range(len(rows)), key=counts.__getitem__)
    labels = [row[0] for (row, _), n in zip(rows, counts, strict=True) if n > 3]
    if labels and all(
        isinstance(label, str)
        and (label.endswith(":") or heading(label).role not in ("", "name"))
        for label in labels[:2]
    ):
        return sheet.refusal(
            next(line for (_, line), n in zip(rows, counts, strict=True) if n > 3),
            f"this looks like a form, with the values of {shown(labels[0])} along a "
            "row. Only columns are read. Copy the rows that you need to a new sheet "
            f"(Paste Special, Transpose) under headings with units, or type them into "
            f"{wanted.by_hand}.",
        )
    start = next(i for i, n in enumerate(counts) if n >= max(counts[widest] // 2, 2))
    titles = [i for i in range(max(start - 2, 0), start) if len(rows[i][0]) > 1]
    row, line = rows[titles[0] if titles else start]
    listed = some([f"{i}: {shown(value)}" for i, value in enumerate(row, start=1)], 15)
    layout = Layout(sheet, options, [*map(heading, row[:_MOST_COLUMNS])], line, start)
    missing = [r[0] for r in (wanted.keys, wanted.measures) if not layout.offered(r)]
    cause = f"no heading names the {' or the '.join(missing)}"
    if not missing:
        cause = "no numbers follow in the columns chosen"
    elif not titles:
        cause = "the table has no headings"
    example = {wanted.keys[0]: 1, wanted.measures[0]: 2}
    return sheet.refusal(
        line,
        f"{cause}. The columns are {listed}. Choose by heading or number, as in "
        f"columns={example}. The keys are {', '.join(wanted.keys + wanted.measures)}; "
        "a level or a dial is a reading.",
    )
