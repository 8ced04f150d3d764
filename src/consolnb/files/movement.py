"""From a column of levels, dial readings or settlements in time to the settlement."""

import re

import numpy as np
from numpy.typing import NDArray

from consolnb._checks import Array, Mask, some
from consolnb.files.headings import stated_sign
from consolnb.files.rows import DataRows
from consolnb.units import day, mm, year

# m. Settling ground does not rise so far between two readings, and rods come in
# longer pieces.
_ROD = 0.25
_LEVEL = re.compile(r"\b(level|elevation|cote|altitude|niveau|rl)\b")
_STAFF = re.compile("reading|lecture|staff|mire|depth")
_HEAVE = re.compile("heave|swell|gonflement|soulevement")


def settlement(
    table: DataRows, time: Array, order: NDArray[np.intp], sign: int | None
) -> tuple[Array, Array]:
    """The times and the settlements (m). `order` puts the rows in order of time."""
    measure, offsets = table.measure, table.options.use("offsets")
    values, lines = table.values(measure)[order], np.array(table.lines)[order]
    for line, offset in offsets.items():
        if line not in lines[1:]:
            raise table.sheet.refusal(
                line,
                "offsets names this line, but it holds no reading after the first.",
            )
        values[np.flatnonzero(lines == line)[0] :] -= offset
    sound = ~_strays(values, ~np.isin(lines, list(offsets)))
    if not sound.all():
        table.doubt(
            f"A reading far from both its neighbours is left out, on line "
            f"{some(lines[~sound].tolist())}."
        )
    time, values, lines = time[sound], values[sound], lines[sound]
    trend = _trend(values)
    open_steps = ~np.isin(lines[1:], list(offsets))
    values = _without_jumps(table, time, values, lines, open_steps, trend)
    sign = sign or _sign(table, measure, values, trend)
    moved = sign * (values - values[0] if measure == "reading" else values) + 0.0
    _doubt_size(table, measure, time, moved)
    return time, moved


def _strays(values: Array, checked: Mask) -> Mask:
    steps = np.diff(values)
    least = np.minimum(np.abs(steps[:-1]), np.abs(steps[1:]))
    there_and_back = (least > _ROD) & (np.abs(steps[:-1] + steps[1:]) < least / 2)
    # A sound reading between two stray ones also goes there and back.
    for i in np.flatnonzero(there_and_back[:-1]):
        there_and_back[i + 1] &= not there_and_back[i]
    return np.pad(there_and_back, 1) & checked


def _trend(values: Array) -> int:
    """1 if the readings grow with time and -1 if they fall, whatever their jumps."""
    steps = np.diff(values[:: -(-values.size // 40)])
    votes = np.sign(steps).sum()
    if 2 * abs(votes) < np.count_nonzero(steps):
        steps = np.diff(values)
        votes = steps[np.abs(steps) < _ROD].sum()
    return -1 if (votes or values[-1] - values[0]) < 0 else 1


def _without_jumps(
    table: DataRows, time: Array, values: Array, lines: NDArray[np.intp], checked: Mask,
    trend: int,
) -> Array:  # fmt: skip
    """Take out the jumps that the ground cannot have made, and warn of lesser ones."""
    steps, spans = trend * np.diff(values), np.maximum(np.diff(time), 1e-9)
    so_far = np.cumsum(np.maximum(steps, 0))
    back = checked & (steps < -np.clip(0.3 * so_far, _ROD, 0.45))
    sizes = np.pad(np.where(back, 0, np.abs(steps)), 1)
    rates = sizes / np.pad(spans, 1, constant_values=1)
    beside = np.maximum(
        np.maximum(sizes[:-2], sizes[2:]), spans * np.maximum(rates[:-2], rates[2:])
    )
    forward = checked & (steps > np.maximum(_ROD, 5 * beside))
    # The first load may act at once.
    forward[0] &= steps[0] > 2 * _ROD and steps.size > 2
    # A lift of fill can cause a jump forwards, but hardly one of an extension's length.
    removed = back.copy()
    for i in np.flatnonzero(forward):
        removed[i] = np.any(back[:i] & (np.abs(steps[:i] + steps[i]) < 0.1 * steps[i]))
    backwards = np.sort(-steps[(steps < 0) & ~removed])
    noise = np.median(backwards) if backwards.size > 2 else 0
    usual = max(0.1 * np.abs(steps[~removed]).sum() * (noise == 0), 5 * noise)
    usual = max(usual, 0.1 * abs(steps[~removed].sum()), 2 * np.median(np.abs(steps)))
    doubtful = ~removed & (forward | (checked & (-steps > min(usual, 0.1))))
    jumps = trend * (steps - spans * _rate_beside(steps / spans, ~(removed | doubtful)))
    for chosen, what in ((removed, _REMOVED), (doubtful, _KEPT)):
        if at := np.flatnonzero(chosen)[:20].tolist():
            found = {int(lines[i + 1]): float(f"{jumps[i]:.3g}") for i in at}
            way = "back " * bool(np.all(steps[chosen] < 0))
            table.doubt(
                f"The settlement jumps {way}on line {some(list(found))}. "
                + what.format(found=found, kept=dict.fromkeys(found, 0))
            )
    return np.asarray(values - np.append(0, np.cumsum(np.where(removed, jumps, 0))))


_REMOVED = (
    "The ground cannot do that, so it is taken for a change in the length of the rod, "
    "and removed. From the rates on each side, the change is about offsets={found}, in "
    "m. Give the true lengths in that form, or offsets={kept} to keep the jump."
)
_KEPT = (
    "It is kept. If a rod was changed or a dial was reset, remove it with about "
    "offsets={found}, in m; if the movement is real, give offsets={kept}."
)


def _rate_beside(rates: Array, sound: Mask) -> Array:
    """For each step, the mean rate of the nearest sound steps before and after it."""
    if not sound.any():
        return np.zeros(rates.size)
    known = np.flatnonzero(sound)
    after = np.searchsorted(known, np.arange(rates.size))
    a, b = (rates[known[np.clip(i, 0, known.size - 1)]] for i in (after - 1, after))
    # Consolidation slows about exponentially, so the mean is geometric.
    return np.where((a > 0) & (b > 0), np.sqrt(np.abs(a * b)), (a + b) / 2)


def _sign(table: DataRows, measure: str, values: Array, trend: int) -> int:
    """1 if the column grows as the soil settles, and otherwise -1."""
    heading = table.heading_of(measure)
    if stated := stated_sign(heading.text):
        return stated
    words = heading.words
    if measure == "reading" and _LEVEL.search(words) and not _STAFF.search(words):
        if values[-1] > values[0]:
            table.doubt(
                "The level rises, which is read as heave. If the column holds readings "
                "of a staff, which grow with settlement, give sign=1."
            )
        return -1
    if _HEAVE.match(words) and not re.search("settle|tassement", words):
        return -1
    sign = trend
    if measure != "reading":
        middle, last = np.sign([np.median(values), values[-1]])
        sign = -1 if (middle or last) < 0 else 1
        lesser = min(values.max(), -values.min())
        if middle * last < 0 and lesser > 0.2 * np.ptp(values):
            sign = trend
            table.doubt(
                "The readings change sign, and their trend is taken as settlement. If "
                f"it is heave, give sign={-sign}."
            )
    if sign < 0:
        table.notes.append(
            "The file counts settlement as negative, so its sign is reversed. If the "
            "movement is heave, give sign=1."
        )
    return sign


def _doubt_size(table: DataRows, measure: str, time: Array, moved: Array) -> None:
    """Warn of what a wrong unit, or a wrong column, would give."""
    travel, lasting = float(np.ptp(moved)), float(np.ptp(time))
    shrinks = moved[0] > max(0.5 * travel, 0.05) and moved[-1] < moved[0]
    if measure == "settlement" and (shrinks or abs(moved[0]) > min(5 * travel, 1)):
        table.doubt(
            f"The settlement is already {moved[0]:.4g} m at the first reading. If it "
            "is a level or a dial reading, give "
            f"columns={{'reading': {table.column(measure) + 1}}}."
        )
    odd = travel > 10 or lasting > 200 * year
    if table.options.factors:
        odd |= lasting < 30 or 0 < travel < (3 if lasting > 30 * day else 0.003) * mm
        odd |= travel > 0.1 and lasting < 2 * day
    if odd:
        table.doubt(
            f"The movement is {travel / mm:.4g} mm in {lasting / day:.4g} days, which "
            "is unusual. Check the units."
        )
