"""The load steps of CONS and ESCT: their values, their specimens and their order."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from consolnb._checks import some
from consolnb.files import headings
from consolnb.files.ags.groups import Group, Record, grouped
from consolnb.files.headings import STRESSES, unit_name
from consolnb.files.options import Options, unit_advice
from consolnb.files.sheet import shown
from consolnb.oedometer.rounding import resolution_of


class Dictionary(NamedTuple):
    """The headings of a group of steps, and the name of its parent group."""

    parent: str
    start: str
    end: str
    cv: dict[str, str]


DICTIONARY = {
    "CONS": Dictionary(
        "CONG", "CONS_IVR", "CONS_INCE",
        {"CONS_INCV": "reported", "CONS_CVRT": "root time", "CONS_CVLG": "log time"},
    ),
    "ESCT": Dictionary("ESCG", "ESCT_VR0", "ESCT_VRE", {"ESCT_INCV": "reported"}),
}  # fmt: skip
KEYS = (
    "LOCA_ID", "HOLE_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_DPTH",
    "SPEC_REF",
)  # fmt: skip


@dataclass(eq=False)
class Increment:
    """One row, in the package's units. What the row does not give is None."""

    record: Record
    label: str
    stress: float | None
    start: float | None
    end: float | None
    mv: float | None
    cv: dict[str, float | None]
    resolution: float = 0  # of `end`


@dataclass(eq=False)
class Specimen:
    """Its steps in file order, and its `general` rows in the parent group."""

    steps: list[Increment]
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    keys: tuple[str, ...] = KEYS  # those that name it
    general: list[Record] = field(default_factory=list)
    name: str = ""

    @property
    def record(self) -> Record:
        return self.steps[0].record

    @property
    def group(self) -> Group:
        return self.record.group


def specimens(group: Group, options: Options) -> list[Specimen]:
    """Each with its steps in file order, in the order of their first rows."""
    rows = _increments(group, options)
    found = [Specimen(steps) for steps in grouped(rows, lambda s: s.record.key(KEYS))]
    # One step is no test. Some laboratories give each step a reference of its own.
    for dropped in range(1, 4):
        keys = KEYS[:-dropped]
        single = [s for s in found if len({step.label for step in s.steps}) == 1]
        for parts in grouped(single, lambda s: s.record.key(keys)):  # noqa: B023
            if len({part.steps[0].label for part in parts}) > 1:
                steps = [step for part in parts for step in part.steps]
                note = (
                    f"{KEYS[-dropped]} changes with each step, so the steps of this "
                    "sample are taken as one test."
                )
                found = [s for s in found if s not in parts]
                steps.sort(key=lambda step: step.record.line)
                found.append(Specimen(steps, [note], keys=keys))
    found = [part for specimen in found for part in _split(specimen)]
    return sorted(found, key=lambda specimen: specimen.record.line)


def ordered(specimen: Specimen, steps: list[Increment]) -> list[Increment]:
    """The order, by label or in the file, that the void ratios agree with best."""
    numbered = all(step.label.isdecimal() for step in steps)
    by_label = sorted(steps, key=lambda step: _natural(step.label))
    orders = [by_label, steps] if numbered else [steps, by_label]
    best = min(orders, key=_contradictions)
    if _contradictions(best) and not _contradictions(linked := _linked(steps)):
        best = linked
    repeated = [(a, b) for a, b in pairwise(by_label) if a.label and a.label == b.label]
    if repeated and not (len(steps) > 2 and all(map(follows, best, best[1:]))):
        first, second = repeated[0]
        raise specimen.group.sheet.refusal(
            second.record.line,
            f"step {first.label} of this specimen is also on line {first.record.line}. "
            "Delete one, or give the specimens different references.",
        )
    if numbered and best != by_label:
        specimen.doubts.append(
            "The void ratios contradict the numbers of the steps, so the steps are "
            f"taken in the order {some([step.label for step in best], 12)}."
        )
    labels = {int(step.label[:9]) for step in specimen.steps if step.label.isdecimal()}
    gaps = numbered and max(labels, default=0) - min(labels | {1}) >= len(labels)
    if gaps and not all(map(follows, best, best[1:])):
        specimen.doubts.append(
            "Its steps are not numbered in a row: some may be missing."
        )
    return best


def follows(before: Increment, after: Increment) -> bool:
    """Whether one step starts at the void ratio at which the other ends."""
    if before.end is None or after.start is None:
        return False
    unit = max(resolution_of([e]) for e in (before.end, after.start))
    return abs(before.end - after.start) <= 0.5001 * unit + 1e-4


def _increments(group: Group, options: Options) -> list[Increment]:
    names, prefix, notes = DICTIONARY[group.name], group.name, group.sheet.notes
    group.require(stress := f"{prefix}_INCF")
    marks = group.decimal_marks(names.start, names.end)

    def column(heading: str, factor: float = 1) -> dict[int, float]:
        values = group.column(heading, options.decimal, marks)
        return {line: factor * value for line, value in values.items()}

    def reported(heading: str, known: dict[str, float], usual: str) -> dict[int, float]:
        try:
            return column(heading, known[unit_name(group.unit(heading)) or usual])
        except KeyError:
            notes.append(f"{heading} is in an unknown unit, and is not read.")
        except ValueError:  # the test does not depend on it
            notes.append(f"{heading} mixes decimal marks, and is not read.")
        return {}

    loads = column(stress, _stress_factor(group, stress, options))
    # A void ratio of zero stands for none.
    starts = {line: e for line, e in column(names.start).items() if e > 0}
    ends = {line: e for line, e in column(names.end).items() if e > 0}
    mvs = reported(f"{prefix}_INMV", headings.COMPRESSIBILITIES, "m2/mn")
    mvs = {line: mv for line, mv in mvs.items() if abs(mv) <= 1}
    cvs = {
        name: reported(h, headings.CV_UNITS, "m2/yr") for h, name in names.cv.items()
    }
    steps = []
    for r in group.records:
        load, start, end, mv = (c.get(r.line) for c in (loads, starts, ends, mvs))
        cv = {name: found.get(r.line) for name, found in cvs.items()}
        steps.append(Increment(r, r.text(f"{prefix}_INCN"), load, start, end, mv, cv))
    return steps


def _stress_factor(group: Group, heading: str, options: Options) -> float:
    if factor := options.factor("stress"):
        return factor
    unit = group.unit(heading)
    if not unit:
        group.sheet.notes.append(
            "No unit is given, so stresses are in the AGS standard's kPa."
        )
    elif unit_name(unit) not in STRESSES:
        raise group.refusal(
            f"{heading} is in {shown(unit)}, which is not a known unit of stress. "
            + unit_advice("stress")
        )
    return STRESSES[unit_name(unit or "kPa")]


def _split(specimen: Specimen) -> list[Specimen]:
    """Rows that are repeated count once. Numbers that start again begin a new test."""
    copies = grouped(specimen.steps, lambda s: (s.label, s.stress, s.start, s.end))
    steps = [step for same in copies for step in (same[:1] if same[0].label else same)]
    steps.sort(key=lambda step: step.record.line)
    if len(steps) < len(specimen.steps):
        specimen.notes.append("Rows that stand twice in the file are read once.")
    labelled = [step for step in steps if step.label]
    starts = [
        steps.index(step)
        for before, step, after in zip(
            labelled[1:], labelled[2:], labelled[3:], strict=False
        )
        if step.label == labelled[0].label != before.label
        and not follows(before, step)
        and (after.stress or 0) > (step.stress or 0)
    ]
    if starts:
        specimen.doubts.append(
            "Several tests share the keys of this specimen. They are parted where the "
            "numbers of the steps start again."
        )
    return [
        Specimen(steps[a:b], [*specimen.notes], [*specimen.doubts], specimen.keys)
        for a, b in pairwise([0, *starts, len(steps)])
    ]


def _natural(label: str) -> list[tuple[float, str]]:
    """Sorts 2 before 10, and 5 before 5a."""
    parts = re.findall(r"([0-9]+(?:\.[0-9]+)?)|([^0-9]+)", label.casefold())
    return [(float(number or "inf"), text) for number, text in parts]


def _contradictions(steps: list[Increment]) -> int:
    """How many steps move against their load, or do not start where the last ended."""
    chained = any(follows(a, b) for a in steps for b in steps if a.start != b.start)
    count = 0
    for a, b in pairwise(steps):
        if a.end and b.end and a.stress is not None and b.stress is not None:
            count += (b.stress - a.stress) * (b.end - a.end) > 0
        count += bool(chained and a.end and b.start and not follows(a, b))
    return count


def _linked(steps: list[Increment]) -> list[Increment]:
    """The order in which each step starts where the last ended, if there is one."""
    heads = [b for b in steps if not any(follows(a, b) for a in steps if a is not b)]
    chain = heads[:1]
    while chain and (
        more := [s for s in steps if s not in chain and follows(chain[-1], s)]
    ):
        chain.append(more[0])
    return chain if len(chain) == len(steps) else steps
