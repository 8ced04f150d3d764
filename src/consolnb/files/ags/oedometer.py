"""Oedometer tests from the groups CONG and CONS, or ESCG and ESCT."""

import itertools
import re
from dataclasses import dataclass

import numpy as np

from consolnb._checks import some, warn
from consolnb.files import numbers
from consolnb.files.ags.groups import Group, Record, find_groups, grouped
from consolnb.files.ags.steps import (
    DICTIONARY,
    KEYS,
    Increment,
    Specimen,
    ordered,
    specimens,
)
from consolnb.files.ags.void_ratios import (
    fill_from_mv,
    fill_from_starts,
    stated_e0,
    with_floodings,
)
from consolnb.files.initial import initial_void_ratio
from consolnb.files.options import Options
from consolnb.files.sheet import Sheet, shown
from consolnb.oedometer.record import OedometerTest

# The dictionary's abbreviations, and the words that laboratories write instead.
_OTHER_TESTS = {
    "swell.*press": "swelling pressure",
    "swell|expan": "swelling",
    "settlesat|on saturation|collapse": "settlement on saturation",
    "triax|isotrop": "triaxial",
}
_NAME_PARTS = {
    "SAMP_REF": "sample", "SPEC_REF": "specimen", "SAMP_TYPE": "type", "SAMP_ID": "ID",
    "SAMP_TOP": "sample at",
}  # fmt: skip


@dataclass(eq=False)
class _Test:
    """A specimen, with its rows in the parent group."""

    group: Group
    specimen: Specimen
    general: list[tuple[Group, Record]]
    name: str = ""

    def described(self, *suffixes: str) -> str:
        parent = DICTIONARY[self.group.name].parent
        texts = (r.text(f"{parent}_{end}") for _, r in self.general for end in suffixes)
        return " ".join(dict.fromkeys(filter(None, texts)))

    @property
    def kind(self) -> str:
        """What it is, if it is not a test of one-dimensional compression."""
        # A test "with" a stage of swelling is still an ordinary one.
        text = re.split(r"\b(with|incl)", self.described("TYPE", "LOAD").casefold())[0]
        return next(
            (k for words, k in _OTHER_TESTS.items() if re.search(words, text)), ""
        )


def read_tests(
    name: str, sheets: list[Sheet], options: Options, e0: float | None
) -> list[OedometerTest]:
    parents, groups = (
        find_groups(sheets, "CONG", "ESCG"),
        find_groups(sheets, *DICTIONARY),
    )
    if not groups:
        raise _no_steps(name, parents, sheets)
    tests = [test for group in groups for test in _tests(group, parents, options)]
    _name(tests)
    tests = _chosen(name, tests, options)
    if e0 is not None and len(tests) > 1:
        raise ValueError(
            f"{name} holds {len(tests)} tests, and e0 is that of one. Choose it with "
            f"where={{'name': ...}}, among {some([repr(t.name) for t in tests], 12)}."
        )
    found, refusals = [], []
    for test in tests:
        try:
            found.append(_read(test, e0))
        except ValueError as refusal:
            refusals.append(refusal)
    if not found:
        others = f" None of its {len(tests)} tests can be read." * (len(tests) > 1)
        raise ValueError(f"{refusals[0]}{others}")
    for left_out in refusals:
        warn(f"{left_out} That specimen is left out.")
    return found


def _no_steps(name: str, parents: list[Group], sheets: list[Sheet]) -> ValueError:
    cause = "the file has no CONS group with data, and no ESCT group."
    if parents:
        return parents[0].sheet.refusal(
            parents[0].line,
            f"{cause} Its {parents[0].name} group lists {len(parents[0].records)} "
            "test(s), but not their load steps: ask the laboratory for them.",
        )
    other = " Its MOND group is for read_readings." * bool(find_groups(sheets, "MOND"))
    return ValueError(f"{name}: {cause} It reports no oedometer test.{other}")


def _tests(group: Group, parents: list[Group], options: Options) -> list[_Test]:
    """In the order of the parent group."""
    parent = DICTIONARY[group.name].parent
    listed = [(g, r) for g in parents if g.name == parent for r in g.records]
    exact: dict[object, list[tuple[Group, Record]]] = {}
    for row in listed:
        exact.setdefault(row[1].key(KEYS), []).append(row)
    found = specimens(group, options)
    own = {step.record.key(KEYS) for s in found if s.keys == KEYS for step in s.steps}
    spare = [row for row in listed if row[1].key(KEYS) not in own]
    tests = [
        _Test(
            group, s,
            (s.keys == KEYS and exact.get(s.record.key(KEYS)))
            or [row for row in spare if _alike(row[1], s)],
        )
        for s in found
    ]  # fmt: skip
    used = {record for test in tests for _, record in test.general}
    if empty := [record.line for _, record in listed if record not in used]:
        group.sheet.notes.append(
            f"{parent} lists tests without steps, on line {some(empty)}."
        )
    return sorted(tests, key=lambda t: t.general[0][1].line if t.general else np.inf)


def _alike(record: Record, specimen: Specimen) -> bool:
    """Whether the keys agree where both give them. A spreadsheet turns 08 into 8."""
    pairs = ((record.text(k), specimen.record.text(k)) for k in specimen.keys)
    return all(
        not (a and b) or numbers.same(a, n.value if (n := numbers.parse(b)) else b)
        for a, b in pairs
    )


def _name(tests: list[_Test]) -> None:
    """Hole and depth, and then whatever tells tests of the same name apart."""
    for test in tests:
        record = test.specimen.record
        depth = numbers.parse(record.text("SPEC_DPTH") or record.text("SAMP_TOP"))
        parts = [
            record.text("LOCA_ID") or record.text("HOLE_ID"),
            depth and f"{depth.value:g} {test.group.units.get('SAMP_TOP') or 'm'}",
            test.kind,
        ]
        test.name = ", ".join(part for part in parts if part)
    for heading, word in (*_NAME_PARTS.items(), ("", "line")):
        for twins in grouped(tests, lambda test: test.name):
            records = [test.specimen.record for test in twins]
            values = [r.text(heading) if heading else str(r.line) for r in records]
            for test, value in zip(twins, values, strict=True):
                if value and len(set(values)) > 1:
                    test.name = f"{test.name}, {word} {value}".lstrip(", ")


def _chosen(file: str, tests: list[_Test], options: Options) -> list[_Test]:
    where = dict(options.where)
    tests[0].group.check_headings(where, "name")
    name = next((where.pop(k) for k in list(where) if str(k).lower() == "name"), None)
    chosen = [
        test
        for test in tests
        if test.specimen.record.matches(where)
        and (name is None or numbers.same(test.name, name))
    ]
    if not chosen:
        raise ValueError(
            f"{file}: no test matches where={dict(options.where)}. Their names are "
            f"{some([repr(test.name) for test in tests], 12)}."
        )
    return chosen


def _read(test: _Test, e0: float | None) -> OedometerTest:
    specimen, sheet = test.specimen, test.group.sheet
    notes, doubts = specimen.notes, specimen.doubts
    _describe(test)
    steps = ordered(specimen, _loaded(test), test.group)
    steps = with_floodings(steps, doubts)
    units = fill_from_starts(steps)
    stated = stated_e0(test.group, specimen, steps, test.general)
    if steps and steps[0].end:
        e0 = initial_void_ratio(e0, stated, steps[0].end, notes, doubts)
    elif e0 is None and stated:
        e0 = stated[0].value
    fill_from_mv(steps, e0, units, notes)
    if lost := [step.record.line for step in steps if not step.end]:
        doubts.append(f"Steps without a void ratio are left out, on line {some(lost)}.")
    for step, after in itertools.pairwise(steps):
        after.mv = after.mv if step.end else None  # it is no longer for this step alone
    steps = [step for step in steps if step.end]
    owner = f"{test.name!r}: " if test.name else ""
    if len(steps) < 2:
        cause = f"{owner}two or more load steps are needed; it has {len(steps)}."
        raise sheet.refusal(specimen.record.line, " ".join([cause, *doubts]))
    cv = {name: [step.cv[name] for step in steps] for name in steps[0].cv}
    try:
        result = OedometerTest(
            np.array([step.stress for step in steps]),
            np.array([step.end for step in steps]),
            e0=e0,
            name=test.name,
            reported_cv={name: values for name, values in cv.items() if any(values)},
            reported_mv=[step.mv for step in steps],
            resolution=[units[step] for step in steps],
            notes=[*sheet.notes, *notes, *doubts],
        )
    except ValueError as error:
        raise sheet.refusal(specimen.record.line, str(error)) from None
    for doubt in doubts:
        warn(f"{sheet.place}, {owner}{doubt}")
    return result


def _describe(test: _Test) -> None:
    """What the parent group says of the kind of test."""
    specimen, parent = test.specimen, DICTIONARY[test.group.name].parent
    copies = {tuple(r.cells.items()) for _, r in test.general}
    if len(copies) > 1 and specimen.keys == KEYS:
        lines = some([record.line for _, record in test.general])
        specimen.doubts.append(
            f"{parent} has different rows for this one specimen, on lines {lines}."
        )
    if test.kind:
        results = {"SPRS": "swelling pressure", "SATH": "change of height on flooding"}
        unit = test.general[0][0].units
        specimen.doubts.append(
            f"{parent} calls it {shown(test.described('TYPE', 'LOAD'))}, a {test.kind} "
            "test, so its curve is not that of an ordinary oedometer test."
            + "".join(
                f" The reported {words} is {value} {unit.get(f'{parent}_{end}', '')}."
                for end, words in results.items()
                if (value := test.described(end))
            )
        )
    if re.search(
        "remou?ld|recons|compact|(?<!un)disturbed", test.described("COND"), re.I
    ):
        specimen.notes.append(
            f"The specimen was {shown(test.described('COND'))}, so its σ′p is not that "
            "of the ground."
        )


def _loaded(test: _Test) -> list[Increment]:
    """The rows that give a stress."""
    specimen, heading = test.specimen, f"{test.group.name}_INCF"
    for step in specimen.steps:
        line, text = step.record.line, step.record.text(heading)
        if step.stress is None and (step.end or text):
            specimen.doubts.append(
                f"On line {line}, {heading} is {shown(text)}, not a number, so that "
                "step is left out."
            )
        elif step.stress is None:
            specimen.notes.append(f"Line {line} holds no step, and is passed over.")
    return [step for step in specimen.steps if step.stress is not None]
