"""Numbers as people write them: either decimal mark, thousands, a unit behind."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from consolnb.files.sheet import Cell, Sheet, as_text, shown

_NUMBER = re.compile(
    r"""(?:'|=")?(?P<sign>[-+−–(]?)\s?
    (?P<digits>[.,]?[0-9](?:[0-9.,]|[\s'’](?=[0-9]{3}(?![0-9]))){0,60})
    (?:[eE](?P<power>[-+−]?[0-9]{1,3}))?[)"]?
    \s?(?P<unit>%|[^\W\d_][^\s]{0,9})?""",
    re.VERBOSE,
)
_REMARK = re.compile(
    r" ?\((assum|flood|inund|inond|soak|satur|wet|dry)[a-zé]*\)$", re.I
)
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:([.,])[0-9]{1,40})?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,\s'’])[0-9]{3})+(?:(?!\1)([.,])[0-9]*)?")
_UNGROUPED = re.compile(r"[0-9]*(?:([.,])[0-9]*)?")
_MISSING = {"", "-", "--", "–", "—", "?", "na", "n/a", "#n/a", "nan", "nd", "null"}
_CODE_FOR_MISSING = re.compile(r"-(9{4,}([.,]9*0*)?|999[.,]9+0*)")
_OTHER = {".": ",", ",": "."}


@dataclass(slots=True)
class Number:
    written: Cell
    value: float  # with a lone mark read as decimal
    mark: str = ""  # the decimal mark, if there is one
    doubtful: bool = False  # as in 1,600: the mark might group thousands
    unit: str = ""


def parse(value: Cell) -> Number | None:
    if not isinstance(value, str):
        return Number(value, value) if math.isfinite(value) else None
    if simple := _PLAIN.fullmatch(value):
        doubtful = bool(_EITHER.fullmatch(value.lstrip("-")))
        return Number(value, float(value.replace(",", ".")), simple[1] or "", doubtful)
    if not (match := _NUMBER.fullmatch(_REMARK.sub("", value[:200]))):
        return None
    digits, power = match["digits"], (match["power"] or "0").replace("−", "-")
    if form := _UNGROUPED.fullmatch(digits):
        mark = form[1] or ""
    elif form := _GROUPED.fullmatch(digits):
        mark, digits = form[2] or "", digits.replace(form[1], "")
    else:
        return None
    try:
        size = float(f"{digits.replace(',', '.')}e{power}")
    except ValueError:
        return None
    if not math.isfinite(size):
        return None
    doubtful = bool(_EITHER.fullmatch(match["digits"])) and not match["power"]
    sign = 1 if match["sign"] in ("", "+") else -1
    return Number(value, sign * size, mark, doubtful, match["unit"] or "")


def is_missing(value: Cell) -> bool:
    """Whether a cell says that there is no reading, as a logger's -9999 does."""
    if not isinstance(value, str) and value > -999:
        return False
    text = as_text(value).casefold()
    return text in _MISSING or bool(_CODE_FOR_MISSING.fullmatch(text))


def same(found: Cell, wanted: Cell) -> bool:
    """Whether a cell is the text, in any case, or the number that a user asks for."""
    if isinstance(wanted, str):
        return as_text(found).casefold() == wanted.casefold()
    number = parse(found)
    return bool(
        number and not number.unit and math.isclose(number.value, wanted, rel_tol=1e-6)
    )


def sure_marks(numbers: Iterable[Number | None]) -> set[str]:
    return {n.mark for n in numbers if n and n.mark and not n.doubtful}


def resolve(
    column: Sequence[tuple[int, Number]],
    sheet: Sheet,
    decimal: str | None,
    elsewhere: set[str],
) -> list[float]:
    """The values of (line, number) pairs. The table's other marks settle 1,600."""
    numbers = [number for _, number in column]
    for line, n in column:
        if decimal and n.mark == _OTHER[decimal] and not (n.doubtful or sheet.title):
            cause = f"{shown(n.written)} does not go with decimal={decimal!r}."
            raise sheet.refusal(line, cause)
    marks = {decimal} if decimal else sure_marks(numbers) or elsewhere
    doubtful = {n.mark for n in numbers if n.doubtful}
    # Grouping shows as 800 beside 1,600; a void ratio keeps its mark throughout.
    hundreds = any(not n.doubtful and abs(n.value) >= 100 for n in numbers)
    # Between commas, a point is the usual decimal mark and a quoted comma is not.
    unclear = {
        ".": hundreds and sheet.delimiter != ",",
        ",": hundreds or sheet.delimiter == ",",
    }
    groups = set()
    for mark in doubtful - marks:
        if marks and (decimal or hundreds or all(n.doubtful for n in numbers)):
            groups.add(mark)
        elif marks or len(doubtful) > 1 or unclear[mark]:
            line, n = next((i, n) for i, n in column if n.doubtful and n.mark == mark)
            raise sheet.refusal(
                line,
                f"{shown(n.written)} could be {n.value:g} or {1000 * n.value:g}. Give "
                f"decimal={mark!r} for the first, or decimal={_OTHER[mark]!r} for the "
                "second.",
            )
    return [
        round(1000 * n.value) if n.doubtful and n.mark in groups else n.value
        for n in numbers
    ]
