"""Dates and clock times in their usual English and French spellings."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

from consolnb.files.headings import plain_text
from consolnb.files.sheet import Cell

_MONTHS = (
    "january janvier", "february fevrier", "march mars", "april avril", "may mai",
    "june juin", "july juillet", "august aout", "september septembre",
    "october octobre", "november novembre", "december decembre",
)  # fmt: skip
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun|lun|mardi|mer|jeu|ven|sam|dim)"
_CLOCK = (
    r"(?P<h>\d{1,5}) ?(?:[:h] ?(?P<m>[0-5]\d)|h)(?::(?P<s>[0-5]\d(?:[.,]\d{1,9})?))?"
    r" ?(?P<half>[ap])?(?:\.?m\.?)? ?(?:z|utc|gmt)?(?P<zone>[+-]\d\d(?::?\d\d)?)?"
)
_GAP = r"(?:st|nd|rd|th|er)?(?: of |[-/., ]{1,2})"
_DATE = re.compile(
    rf"'?(?:{_WEEKDAY}[a-z]*[., ]+)?(?P<a>\d{{1,4}}|[a-z]{{3,9}}){_GAP}"
    rf"(?P<b>\d{{1,2}}|[a-z]{{3,9}}){_GAP}(?P<c>\d{{1,4}})"
    rf"(?:(?:t|,? (?:a |at |- )?){_CLOCK})?",
    re.ASCII,
)
_CLOCK_ALONE = re.compile(_CLOCK, re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d{1,20})?", re.ASCII)  # 1954 to 2119
_SPREADSHEET_ZERO = datetime(1899, 12, 30)


class Written(NamedTuple):
    """A date as it stands. Unless `sure`, its day and month may be the other way."""

    year: int
    month: int
    day: int
    seconds: float = 0
    zone: float = 0
    sure: bool = True
    short: bool = False  # a year of two digits

    def moment(self, dayfirst: bool, zone: float) -> datetime:
        """In the time `zone` (s ahead of UTC). A ValueError if it cannot be a date."""
        month, day = self.month, self.day
        if not (self.sure or dayfirst):
            month, day = day, month
        if not 1800 <= self.year <= 2200 or self.seconds > 86400:
            raise ValueError
        since_midnight = timedelta(seconds=self.seconds - self.zone + zone)
        return datetime(self.year, month, day) + since_midnight


def _text(value: Cell) -> str:
    return plain_text(value[:80]) if isinstance(value, str) else f"{value:.15g}"


def _seconds(match: re.Match[str]) -> float:
    hours = int(match["h"])
    if match["half"]:
        hours = hours % 12 + (12 if match["half"] == "p" else 0)
    seconds = float((match["s"] or "0").replace(",", "."))
    return 3600 * hours + 60 * int(match["m"] or 0) + seconds


def clock(value: Cell) -> tuple[float, bool] | None:
    """Seconds in h:mm or h:mm:ss, and whether the first field is surely hours."""
    match = _CLOCK_ALONE.fullmatch(_text(value)) if isinstance(value, str) else None
    if not (match and match["m"]):
        return None
    return _seconds(match), bool(match["s"] or match["half"] or "h" in match[0])


def _month(word: str) -> int:
    """The number of the only month whose name begins so, or else 0."""
    found = [n for n, names in enumerate(_MONTHS, start=1) if f" {word}" in f" {names}"]
    return found[0] if len(found) == 1 else 0


def written(value: Cell, *, numbers: bool = False) -> Written | None:
    """`numbers` also takes 20250523, and a spreadsheet's count of days."""
    text = _text(value)
    if numbers and (compact := _COMPACT.fullmatch(text)):
        return Written(int(compact[1]), int(compact[2]), int(compact[3]))
    if numbers and _SERIAL.fullmatch(text):
        days, part = divmod(float(text.replace(",", ".")), 1)
        when = _SPREADSHEET_ZERO + timedelta(days)
        return Written(when.year, when.month, when.day, round(86400 * part))
    if not (match := _DATE.fullmatch(text)):
        return None
    a, b, c = match["a"], match["b"], match["c"]
    if a.isdigit() and len(a) == 4:
        year, month, day = a, b, c
    else:
        year, (month, day) = c, (a, b) if a.isalpha() else (b, a)
    if not day.isdigit() or len(day) > 2 or len(year) not in (2, 4):
        return None
    number = int(month) if month.isdigit() else _month(month)
    if month.isalpha() and not number:
        return None
    short, zone = len(year) == 2, (match["zone"] or "+0").replace(":", "")
    return Written(
        int(year) + (short and (2000 if int(year) < 60 else 1900)),
        number,
        int(day),
        _seconds(match) if match["h"] else 0,
        3600 * int(zone[:3]) + 60 * int(zone[0] + (zone[3:] or "0")),
        sure=month.isalpha() or len(a) == 4,
        short=short,
    )
