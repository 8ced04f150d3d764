"""The void ratios that an AGS file leaves out, from what else it gives."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from math import inf

from consolnb.files import numbers
from consolnb.files.ags.groups import Record
from consolnb.files.ags.steps import DICTIONARY, Increment, Specimen, follows
from consolnb.files.headings import DENSITIES, unit_name
from consolnb.files.initial import Stated
from consolnb.oedometer.rounding import resolution_of


def fill_from_starts(steps: list[Increment]) -> None:
    """A step ends where the next starts. Sets the resolution of each void ratio."""
    coarse = resolution_of([step.end for step in steps if step.end])
    fine = resolution_of([step.start for step in steps[1:] if step.start])
    for step in steps:
        step.resolution = coarse
    links = [follows(a, b) for a, b in pairwise(steps) if a.end and b.start]
    # Some laboratories repeat one void ratio down the column of starts.
    if len({step.start for step in steps}) > 1 and 2 * sum(links) >= len(links):
        for a, b in pairwise(steps):
            if b.start and (not a.end or (fine < coarse and follows(a, b))):
                a.end, a.resolution = b.start, fine


def with_floodings(steps: list[Increment], doubts: list[str]) -> list[Increment]:
    """Where a step starts away from the last one's end, add the change as a row."""
    pairs = [(a, b) for a, b in pairwise(steps) if a.end and b.start]
    if 2 * sum(follows(a, b) for a, b in pairs) <= len(pairs):
        return steps
    found = steps[:1]
    if steps[0].stress == 0 and steps[0].start:
        found.insert(0, replace(steps[0], end=steps[0].start))
    for a, b in pairwise(steps):
        if a.end and b.start and b.end and abs(a.end - b.start) > 0.011:
            skipped = a.label.isdecimal() and b.label != str(int(a.label[:9]) + 1)
            if abs(b.start - b.end) < abs(a.end - b.end) and not skipped:
                found.append(replace(a, end=b.start))
            else:
                doubts.append(
                    f"The step on line {b.record.line} starts at a void ratio of "
                    f"{b.start:g}, but the one before it ends at {a.end:g}."
                )
        found.append(b)
    return found


def fill_from_mv(steps: list[Increment], e0: float | None, notes: list[str]) -> None:
    stress, voids = 0.0, e0
    for step in steps:
        rise = (step.stress or 0) - stress
        if not step.end and step.mv and voids:
            mv = abs(step.mv) if rise < 0 else step.mv
            step.end, step.resolution = voids - mv * rise * (1 + voids), 0
            notes.append(f"The void ratio on line {step.record.line} is from its mv.")
        stress, voids = step.stress or 0, step.end


def stated_e0(specimen: Specimen, steps: list[Increment]) -> list[Stated]:
    """Every e0 that the file gives or implies, the most direct first."""
    names, found = DICTIONARY[specimen.group.name], []
    first = steps[0] if steps else specimen.steps[0]
    if first.stress == 0 and first.end:
        found.append(Stated.written(first.end, "the row at zero stress"))
    for row in (first, specimen.steps[0]):
        if row.start and (row is first or (row.stress, row.end) == (None, None)):
            source = f"{names.start} on line {row.record.line}"
            found.append(Stated.written(row.start, source))
    derived = []
    for record in specimen.general:
        heading = f"{names.parent}_IVR"
        if e0 := _number(record, heading):
            found.append(Stated.written(e0, f"{heading} on line {record.line}"))
        with suppress(KeyError, ZeroDivisionError):  # a density or its unit is missing
            derived.append(_from_densities(record))
    if first.end and first.mv and 0 < (strain := first.mv * (first.stress or 0)) < 0.5:
        e0 = (first.end + strain) / (1 - strain)
        derived.append(Stated(e0, "the first step's mv", inf, derived=True))
    return [*dict.fromkeys(found), *(e0 for e0 in derived if 0 < e0.value < 40)]


def _number(record: Record, heading: str) -> float:
    """A ratio or a density, which has no thousands; zero if there is none."""
    number = numbers.parse(record.text(heading).strip("# "))
    return max(number.value, 0) if number else 0


def _from_densities(record: Record) -> Stated:
    def density(ending: str) -> float:
        heading = f"{record.group.name}_{ending}"
        unit = unit_name(record.group.unit(heading))
        return _number(record, heading) * DENSITIES[unit or "mg/m3"]

    water = _number(record, f"{record.group.name}_MCI") / 100
    dry = density("DDEN") or (density("BDEN") / (1 + water) if water else 0)
    solids = density("PDEN")
    # Both are rounded to 0.01 Mg/m³, and a laboratory often assumes the second.
    e0 = solids / dry - 1 if 1 < solids < 5.5 else 0
    return Stated(e0, "the densities", (1 + e0) * (0.006 / dry + 0.02), derived=True)
