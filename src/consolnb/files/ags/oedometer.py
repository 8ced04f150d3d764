"""Oedometer tests from the groups CONG and CONS, or ESCG and ESCT."""

import re
from itertools import pairwise

import numpy as np

from consolnb._checks import some, warn
from consolnb.files import numbers
from consolnb.files.ags import steps as load_steps
from consolnb.files.ags import void_ratios
from consolnb.files.ags.groups import Group, Record, find_groups, grouped
from consolnb.files.ags.steps import DICTIONARY, KEYS, Increment, Specimen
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


def read_tests(name: str, sheets: list[Sheet], options: Options) -> list[OedometerTest]:
    parents = find_groups(sheets, "CONG", "ESCG")
    groups, e0 = find_groups(sheets, *DICTIONARY), options.use("e0")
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
        return parents[0].refusal(
            f"{cause} Its {parents[0].name} group lists {len(parents[0].records)} "
            "test(s), but not their load steps: ask the laboratory for them."
        )
    other = " Its MOND group is for read_readings." * bool(find_groups(sheets, "MOND"))
    return ValueError(f"{name}: {cause} It reports no oedometer test.{other}")


def _tests(group: Group, parents: list[Group], options: Options) -> list[Specimen]:
    """Each with its rows in the parent group, and in the order of those."""
    parent = DICTIONARY[group.name].parent
    listed = [record for g in parents if g.name == parent for record in g.records]
    exact = {rows[0].key(KEYS): rows for rows in grouped(listed, lambda r: r.key(KEYS))}
    tests = load_steps.specimens(group, options)
    own = {step.record.key(KEYS) for t in tests if t.keys == KEYS for step in t.steps}
    spare = [record for record in listed if record.key(KEYS) not in own]
    for test in tests:
        rows = exact.get(test.record.key(KEYS)) if test.keys == KEYS else None
        test.general = rows or [record for record in spare if _alike(record, test)]
    used = {record for test in tests for record in test.general}
    if empty := [record.line for record in listed if record not in used]:
        group.sheet.notes.append(
            f"{parent} lists tests without steps, on line {some(empty)}."
        )
    return sorted(tests, key=lambda t: t.general[0].line if t.general else np.inf)


def _alike(record: Record, test: Specimen) -> bool:
    """Whether the keys agree where both give them. A spreadsheet turns 08 into 8."""
    pairs = ((record.text(k), test.record.text(k)) for k in test.keys)
    return all(
        not (a and b) or numbers.same(a, n.value if (n := numbers.parse(b)) else b)
        for a, b in pairs
    )


def _described(test: Specimen, *endings: str) -> str:
    """The text of the parent group under the headings with these endings."""
    texts = (r.text(f"{r.group.name}_{end}") for r in test.general for end in endings)
    return " ".join(dict.fromkeys(filter(None, texts)))


def _kind(test: Specimen) -> str:
    """What it is, if it is not a test of one-dimensional compression."""
    # A test "with" a stage of swelling is still an ordinary one.
    text = re.split(r"\b(with|incl)", _described(test, "TYPE", "LOAD").casefold())[0]
    return next((k for words, k in _OTHER_TESTS.items() if re.search(words, text)), "")


def _name(tests: list[Specimen]) -> None:
    """Hole and depth, and then whatever tells tests of the same name apart."""
    for test in tests:
        record = test.record
        depth = numbers.parse(record.text("SPEC_DPTH") or record.text("SAMP_TOP"))
        parts = [
            record.text("LOCA_ID") or record.text("HOLE_ID"),
            depth and f"{depth.value:g} {test.group.units.get('SAMP_TOP') or 'm'}",
            _kind(test),
        ]
        test.name = ", ".join(part for part in parts if part)
    for heading, word in (*_NAME_PARTS.items(), ("", "line")):
        for twins in grouped(tests, lambda test: test.name):
            records = [test.record for test in twins]
            values = [r.text(heading) if heading else str(r.line) for r in records]
            for test, value in zip(twins, values, strict=True):
                if value and len(set(values)) > 1:
                    test.name = f"{test.name}, {word} {value}".lstrip(", ")


def _chosen(file: str, tests: list[Specimen], options: Options) -> list[Specimen]:
    where = dict(options.where)
    tests[0].group.check_headings(where, "name")
    name = next((where.pop(k) for k in list(where) if str(k).lower() == "name"), None)
    named = [test for test in tests if name is None or numbers.same(test.name, name)]
    chosen = [test for test in named if test.record.matches(where)]
    if not chosen:
        raise ValueError(
            f"{file}: no test matches where={dict(options.where)}. Their names are "
            f"{some([repr(test.name) for test in tests], 12)}."
        )
    return chosen


def _read(test: Specimen, e0: float | None) -> OedometerTest:
    sheet, notes, doubts = test.group.sheet, test.notes, test.doubts
    _describe(test)
    steps = void_ratios.with_floodings(load_steps.ordered(test, _loaded(test)), doubts)
    void_ratios.fill_from_starts(steps)
    stated = void_ratios.stated_e0(test, steps)
    if steps and steps[0].end:
        e0 = initial_void_ratio(e0, stated, steps[0].end, notes, doubts)
    elif e0 is None and stated:
        e0 = stated[0].value
    void_ratios.fill_from_mv(steps, e0, notes)
    if lost := [step.record.line for step in steps if not step.end]:
        doubts.append(f"Steps without a void ratio are left out, on line {some(lost)}.")
    for step, after in pairwise(steps):
        after.mv = after.mv if step.end else None  # it is no longer for this step alone
    steps = [step for step in steps if step.end]
    owner = f"{test.name!r}: " if test.name else ""
    if len(steps) < 2:
        cause = f"{owner}two or more load steps are needed; it has {len(steps)}."
        raise sheet.refusal(test.record.line, " ".join([cause, *doubts]))
    cv = {name: [step.cv[name] for step in steps] for name in steps[0].cv}
    try:
        result = OedometerTest(
            np.array([step.stress for step in steps]),
            np.array([step.end for step in steps]),
            e0=e0,
            name=test.name,
            reported_cv={name: values for name, values in cv.items() if any(values)},
            reported_mv=[step.mv for step in steps],
            resolution=[step.resolution for step in steps],
            notes=[*sheet.notes, *notes, *doubts],
        )
    except ValueError as error:
        raise sheet.refusal(test.record.line, str(error)) from None
    for doubt in doubts:
        warn(f"{sheet.place}, {owner}{doubt}")
    return result


def _describe(test: Specimen) -> None:
    """What the parent group says of the kind of test."""
    parent = DICTIONARY[test.group.name].parent
    copies = {tuple(r.cells.items()) for r in test.general}
    if len(copies) > 1 and test.keys == KEYS:
        lines = some([record.line for record in test.general])
        test.doubts.append(
            f"{parent} has different rows for this one specimen, on lines {lines}."
        )
    if kind := _kind(test):
        results = {"SPRS": "swelling pressure", "SATH": "change of height on flooding"}
        unit = test.general[0].group.units
        test.doubts.append(
            f"{parent} calls it {shown(_described(test, 'TYPE', 'LOAD'))}, a {kind} "
            "test, so its curve is not that of an ordinary oedometer test."
            + "".join(
                f" The reported {words} is {value} {unit.get(f'{parent}_{end}', '')}."
                for end, words in results.items()
                if (value := _described(test, end))
            )
        )
    condition = _described(test, "COND")
    if re.search("remou?ld|recons|compact|(?<!un)disturbed", condition, re.I):
        test.notes.append(
            f"The specimen was {shown(condition)}, so its σ′p is not that of the "
            "ground."
        )


def _loaded(test: Specimen) -> list[Increment]:
    """The rows that give a stress."""
    heading = f"{test.group.name}_INCF"
    for step in test.steps:
        line, text = step.record.line, step.record.text(heading)
        if step.stress is None and (step.end or text):
            test.doubts.append(
                f"On line {line}, {heading} is {shown(text)}, not a number, so that "
                "step is left out."
            )
        elif step.stress is None:
            test.notes.append(f"Line {line} holds no step, and is passed over.")
    return [step for step in test.steps if step.stress is not None]
