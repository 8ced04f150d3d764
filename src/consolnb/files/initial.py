"""A specimen's initial state, which a file may give in several places."""

import re
from typing import NamedTuple

from consolnb.files import numbers
from consolnb.files.headings import LENGTHS, heading, unit_name
from consolnb.files.layout import Layout, is_value
from consolnb.files.sheet import Cell, Row, cell
from consolnb.oedometer.rounding import resolution_of

_LABELS = {
    "e0": re.compile(
        "initial voids? ratio( e ?[0oi])?|voids? ratio initial"
        "|indice des vides initial( e ?[0oi])?|e ?[0o]"
    ),
    "height": re.compile(
        "(initial |specimen |sample ){1,2}(height|thickness)"
        "( of (specimen|sample))?( h ?[0oi]?)?"
        "|hauteur (initiale|de l eprouvette)( h ?[0oi]?)?|h ?[0o]"
    ),
}
_AT_START = re.compile(
    r"voids? ratio (at )?(the )?start( of \w+)?|start\w* voids? ratio"
)
_LEAST_SWELL = 0.005  # strain


class Stated(NamedTuple):
    """A value of e0, where it stands, and by how much it may be wrong."""

    value: float
    source: str
    error: float
    derived: bool = False

    @classmethod
    def written(cls, value: float, source: str) -> "Stated":
        return cls(value, source, max(resolution_of([value]), 0.002))


def initial_void_ratio(
    given: float | None, stated: list[Stated], first: float | None,
    notes: list[str], doubts: list[str],
) -> float | None:  # fmt: skip
    """The e0 that is `given`, or else the best of those `stated`, most direct first.

    `first` is the void ratio after the first load, if it was found without e0. A value
    that would make the specimen swell under that load gives way to one that does not.
    """

    def swells(e0: Stated) -> bool:
        return first is not None and first > e0.value + (0 if e0.derived else e0.error)

    def agree(a: Stated, b: Stated) -> bool:
        return abs(a.value - b.value) <= max(a.error, b.error) + 1e-9

    written = [e0 for e0 in stated if not e0.derived]
    # Densities outweigh a written value only where they contradict it.
    possible = [e0 for e0 in stated if e0.derived and not swells(e0)]
    derived = [e0 for e0 in possible if not any(agree(e0, w) for w in written)]
    if given is not None:
        best = Stated.written(given, "e0=")
    elif found := sorted(written + derived, key=swells):
        best = found[0]
        # The same value may stand elsewhere with more decimals.
        alike = [w for w in written if abs(w.value - best.value) <= best.error / 1.99]
        best = min([best, *alike], key=lambda e0: e0.error)
    else:
        if stated:
            notes.append(
                f"From {stated[0].source}, e0 would be {stated[0].value:.3f}. That is "
                "below the first void ratio, so it is not used."
            )
        return None
    if others := [e0 for e0 in stated if not agree(e0, best)]:
        listed = ", and ".join(f"{e0.value:.4g} by {e0.source}" for e0 in others)
        doubts.append(
            f"e0 is taken as {best.value:.4g}, from {best.source}, but it is {listed}."
            + (" Give e0= to choose another." if given is None else "")
        )
    elif (
        first is not None
        and first - best.value > _LEAST_SWELL * (1 + first) + best.error
        and "zero stress" not in best.source
    ):
        doubts.append(
            f"e0 is {best.value:.4g} by {best.source}, below the {first:.4g} of the "
            "first step. Either the specimen swelled, or e0 is wrong."
        )
    if best.derived:
        notes.append(f"e0 is not given, so it is worked out from {best.source}.")
    return best.value


def in_title(layout: Layout, quantity: str) -> list[tuple[float, int]]:
    """Each "e0" or "height" (m) in the block above a table, with its line, in order."""
    rows, lines, found = layout.sheet.rows, layout.sheet.lines, []
    for i in reversed(range(sum(line < layout.line for line in lines))):
        # Two rows of numbers end an earlier table.
        if i > 0 and all(map(is_value, filter(None, rows[i - 1] + rows[i]))):
            break
        for j, text in enumerate(rows[i]):
            label, *inline = re.split("[:=]", str(text), maxsplit=1)
            name = heading(label)
            if not _LABELS[quantity].fullmatch(name.words):
                continue
            # The value stands after the label, or else below it.
            after: list[Cell] = [*map(str.strip, inline), *rows[i][j + 1 :]]
            value, unit, *_ = [c for c in after if c not in ("", ":", "=")] + ["", ""]
            if not numbers.parse(value) and lines[i + 1] < layout.line:
                value, unit = cell(rows[i + 1], j), ""
            if (number := numbers.parse(value)) and number.value > 0:
                size = LENGTHS.get(unit_name(number.unit or name.unit or str(unit)))
                if size := 1 if quantity == "e0" else size:
                    found.append((number.value * size, lines[i]))
    return sorted(found, key=lambda pair: pair[1])


def in_column(layout: Layout, first: Row) -> list[Stated]:
    """The e0 in the `first` row of a column of void ratios at the start of a step."""
    return [
        Stated.written(number.value, layout.label(i))
        for i, name in enumerate(layout.headings)
        if (_LABELS["e0"].fullmatch(name.words) or _AT_START.fullmatch(name.words))
        and (number := numbers.parse(cell(first, i)))
        and 0 < number.value < 40
    ]
