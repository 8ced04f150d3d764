"""Advice leads to the right value, and no argument is ignored in silence."""

import ast
import re

import pytest
from pytest import approx

import consolnb as cn
from consolnb.units import day, mm
from tests.files.samples import AGS4, PLATE, STEPS, group, workbook

ARGUMENT = re.compile(
    r"\b([a-z0]+)=({[^{}]*}|\([^()]*\)|'[^']*'|True|False|\.\.\.|-?[\d.]*\d)"
)


def oedometer(content, **arguments):
    (test,) = cn.read_oedometer(content, **arguments)
    return [*test.stress, *test.void_ratio]


def readings(content, **arguments):
    plate = cn.read_readings(content, **arguments)
    return [plate.time[-1] / day, plate.settlement[-1] / mm]


def retention(content, **arguments):
    points = cn.read_retention(content, **arguments)
    return [points.suction[-1], points.water_content[-1]]


RIGHT = {oedometer: [50, 100, 1, 0.9], readings: [31, 9], retention: [100, 0.3]}
TABLE = [["Day", "S (mm)"], [0, 0], [31, 9]]
CONS = {"CONS_INCF": [0.5, 1], "CONS_INCE": [1, 0.9]}
# What a user who knows the file puts in place of the dots, in the order asked.
BLANKS = {
    "no unit": (oedometer, "Stress,e\n0.05,1\n0.1,0.9", ["'MPa'"]),
    "odd unit": (oedometer, "Stress (atm),e\n0.5,1\n1,0.9", ["100"]),
    "AGS unit": (oedometer, group("CONS", CONS, CONS_INCF="at"), ["'bar'"]),
    "kilograms": (oedometer, "Load (kg),e\n2,1\n4,0.9", ["25"]),
    "two stresses": (
        oedometer,
        "Total stress (kPa),Effective stress (kPa),e\n70,50,1\n120,100,0.9",
        ["2"],
    ),
    "no headings": (oedometer, "1,50\n0.9,100", ["2", "'void_ratio'", "1", "'kPa'"]),
    "unknown heading": (oedometer, "e,Spannung (kPa)\n1,50\n0.9,100", ["2"]),
    "no state": (oedometer, "p (kPa),ΔH (mm)\n50,0\n100,1.5", ["0.03", "1"]),
    "no e0": (oedometer, "p (kPa),Strain (%)\n50,0\n100,5", ["1"]),
    "strain": (oedometer, "p (kPa),Strain\n50,0\n100,0.05", ["'fraction'", "1"]),
    "by step": (
        readings,
        "Day,Incremental settlement (mm),Sum (mm)\n0,0,0\n9,5,5\n31,4,9",
        ["3"],
    ),
    "time": (readings, "Time,S (mm)\n0,0\n744,9", ["'h'"]),
    "dial": (readings, "Day,Dial x 0.002 mm\n0,0\n31,4500", ["2e-6"]),
    "suction": (retention, "h,theta\n100,0.4\n1000,0.3", ["'hPa'"]),
    "psi": (retention, "psi,theta\n0.1,0.4\n1,0.3", ["'bar'"]),
    "logarithm": (retention, "log suction,theta\n1,0.4\n2,0.3", ["'kPa'"]),
}
# Messages that give whole arguments, and which of them the user picks.
CHOICES = {
    "thousands": (readings, 'Day,S (µm)\n0,0\n31,"9,000"', 1),
    "decimals": (readings, 'Day,S (mm)\n0,0\n31,"9,000"', 0),
    "day first": (readings, "Date,S (mm)\n01/01/2025,0\n01/02/2025,9", 0),
    "month first": (readings, "Date,S (mm)\n01/01/2025,0\n02/01/2025,9", 1),
    "hours": (readings, "Time,S (mm)\n0:00,0\n744:00,9", 0),
    "the date": (readings, "Date,Days,S (mm)\n2025-01-01,0,0\n2025-02-01,7,9", 0),
    "the time": (readings, "Date,Days,S (mm)\n2025-01-01,0,0\n2025-05-01,31,9", 1),
    "series": (readings, "Plate,Day,S (mm)\nA,0,0\nB,0,0\nA,31,9\nB,7,1", 0),
    "restart": (readings, "Day,S (mm)\n0,0\n31,9\n0,0\n31,2", 0),
    "sheets": (readings, workbook(A=[*TABLE[:2], [5, 1]], B=TABLE), 1),
    "second table": (
        oedometer,
        "p (kPa),e\n50,1\n100,0.9\np (kPa),e\n50,2\n100,1.8",
        0,
    ),
    "divider": (oedometer, "p (kPa),e\n50,1\n100,0.9\nSample B\n50,2\n100,1.8", 0),
    "heights": (
        oedometer,
        "e0,1.1\np (kPa),ΔH (mm),H (mm)\n0,0,21\n50,1,20\n100,1,19",
        0,
    ),
    "dial from zero": (
        oedometer,
        "e0,1.1\nH0,21 mm\np (kPa),Dial (mm)\n50,1\n100,2",
        0,
    ),
    "per cent": (retention, "Suction (kPa),theta (-)\n1,40\n100,30", 0),
}


def advice(read, content, arguments):
    """The arguments that a refusal writes out, as pairs of name and text."""
    with pytest.raises(ValueError) as refusal:
        read(content, **arguments)
    found = ARGUMENT.findall(str(refusal.value))
    return [pair for pair in found if not re.search("first, last|heading: ", pair[1])]


@pytest.mark.parametrize(("read", "content", "answers"), BLANKS.values(), ids=BLANKS)
def test_a_refusal_leaves_a_blank_that_cannot_be_pasted(read, content, answers):
    content = content if isinstance(content, bytes) else content.encode()
    arguments, answers = {}, list(answers)
    while answers:
        asked = advice(read, content, arguments)
        assert asked
        for name, text in asked:
            assert "..." in text
            with pytest.raises(ValueError):
                read(content, **arguments | {name: ast.literal_eval(text)})
            while "..." in text:
                text = text.replace("...", answers.pop(0), 1)
            arguments[name] = ast.literal_eval(text)
    assert read(content, **arguments) == approx(RIGHT[read])


@pytest.mark.parametrize(("read", "content", "choice"), CHOICES.values(), ids=CHOICES)
def test_a_refusal_lists_the_choices(read, content, choice):
    content = content if isinstance(content, bytes) else content.encode()
    name, text = advice(read, content, {})[choice]
    assert read(content, **{name: ast.literal_eval(text)}) == approx(RIGHT[read])


@pytest.mark.parametrize(
    ("read", "text", "arguments"),
    [
        (oedometer, "p,e\n0.05,1\n0.4,0.9", {"units": {"stress": "kPa"}}),
        (oedometer, "p,e\n50,1\n400,0.9", {"units": {"stress": "MPa"}}),
        (
            oedometer,
            "p (kPa),Strain\n50,0.02\n400,0.2",
            {"units": {"strain": "%"}, "e0": 1},
        ),
        (readings, "Day,S\n0,0\n90,45", {"units": {"settlement": "m"}}),
        (readings, "Day,S\n0,0\n400,1.747", {"units": {"settlement": "mm"}}),
        (readings, "t (min),S\n0,0\n1440,1.2", {"units": {"settlement": "m"}}),
        (readings, "Time,S (mm)\n0,0\n400,900", {"units": {"time": "min"}}),
        (retention, "h,theta\n1,0.4\n2.5,0.2\n4.2,0.1", {"units": {"suction": "cm"}}),
        (retention, "h (cm),theta\n9,0.4\n900,0.2", {"units": {"water_content": "%"}}),
    ],
)
def test_a_wrong_answer_is_warned_of(read, text, arguments):
    with pytest.warns(UserWarning, match="Check (its|the) unit|give units="):
        read(text.encode(), **arguments)


DAYS = "Day,S (mm)\n0,0\n7,9"


@pytest.mark.parametrize(
    ("read", "content", "arguments"),
    [
        (cn.read_oedometer, STEPS, {"height": 0.02}),
        (cn.read_oedometer, STEPS, {"sign": -1}),
        (cn.read_oedometer, STEPS, {"units": {"settlement": "mm"}}),
        (
            cn.read_oedometer,
            "p (kPa),e,x\n50,1,0\n99,0.9,1",
            {"columns": {"void_ratio": 2, "strain": 3}},
        ),
        (cn.read_oedometer, AGS4, {"height": 0.02}),
        (cn.read_oedometer, AGS4, {"units": {"height": "mm"}}),
        (cn.read_readings, DAYS, {"dayfirst": True}),
        (cn.read_readings, DAYS, {"units": {"reading": "m"}}),
        (cn.read_readings, PLATE, {"units": {"time": "d"}}),
        (cn.read_readings, "Day,S\n0,0 mm\n7,9 mm", {"units": {"settlement": "cm"}}),
        (cn.read_readings, workbook(A=TABLE), {"encoding": "cp1250"}),
        (cn.read_retention, "pF,theta\n1,0.4\n3,0.3", {"units": {"suction": "kPa"}}),
    ],
    ids=range(12),
)
def test_an_argument_without_effect_is_warned_of(read, content, arguments):
    with pytest.warns(
        UserWarning, match=f"argument {next(iter(arguments))}.* no effect"
    ):
        read(content if isinstance(content, bytes) else content.encode(), **arguments)


def test_a_total_stress_beside_a_pore_pressure():
    content = b"Axial stress (kPa),Pore pressure (kPa),e\n50,5,1\n100,9,0.9"
    with pytest.warns(UserWarning, match="taken as the effective stress"):
        cn.read_oedometer(content)


LATE = "Day,S (mm)\n0,0\n31,9\n"
# Refusals that name an argument in words, and what a user then gives.
IN_WORDS = {
    "not a number": (readings, f"{LATE}40,O.9", {}, "lines=", {"lines": (1, 3)}),
    "no unit": (readings, f"{LATE}40,9 kPa", {}, "lines=", {"lines": (1, 3)}),
    "no time": (readings, "Day,S (mm)\n,0\n0,0\n31,9", {}, "lines=", {"lines": (3, 4)}),
    "part of a date": (
        readings,
        "Date,N,S (mm)\n2025-01-01,0,0\n1 Feb,31,9",
        {},
        "columns={'time'",
        {"columns": {"time": 2}, "units": {"time": "d"}},
    ),
    "wrong order": (
        readings,
        "Date,S (mm)\n01/13/2025,0\n02/13/2025,9",
        {"dayfirst": True},
        "dayfirst=",
        {"dayfirst": False},
    ),
    "too far": (
        readings,
        "Day,S\n0,0\n31,9000",
        {"units": {"settlement": "m"}},
        "Check units=",
        {"units": {"settlement": "um"}},
    ),
    "code page": (
        readings,
        "Day,S (µm)\n0,0\n31,9000".encode("cp1252"),
        {"encoding": "utf-8"},
        "give encoding=",
        {"encoding": "cp1252"},
    ),
    "a length": (
        oedometer,
        "p (kPa),LVDT (mm)\n0,5\n50,4\n100,3",
        {"columns": {"void_ratio": 2}},
        "dial 'reading'",
        {"columns": {"reading": 2}, "e0": 1.1, "height": 0.021},
    ),
    "one specimen": (
        oedometer,
        "Sample,p (kPa),Strain (%)\nA,50,0\nA,100,5\nB,50,1\nB,100,9",
        {"e0": 1},
        "where={'Sample': 'A'}",
        {"e0": 1, "where": {"Sample": "A"}},
    ),
    "AGS by lines": (
        oedometer,
        group(
            "CONS",
            {
                "LOCA_ID": list("AABB"),
                "CONS_INCF": [50, 100] * 2,
                "CONS_INCE": [1, 0.9, 2, 1.8],
            },
        ),
        {"lines": (1, 5)},
        "where=",
        {"where": {"LOCA_ID": "A"}},
    ),
    "ratio of masses": (
        retention,
        "Suction (kPa),Moisture\n1,1.3\n100,0.3",
        {},
        "'g/g'",
        {"units": {"water_content": "g/g"}},
    ),
}


@pytest.mark.filterwarnings("ignore:.*is by mass|.*is unusual")
@pytest.mark.parametrize(
    ("read", "content", "given", "words", "mended"), IN_WORDS.values(), ids=IN_WORDS
)
def test_advice_in_words_leads_to_the_right_value(read, content, given, words, mended):
    content = content if isinstance(content, bytes) else content.encode()
    with pytest.raises(ValueError, match=re.escape(words)):
        read(content, **given)
    assert read(content, **mended) == approx(RIGHT[read])


def test_a_sheet_that_spans_too_many_cells(monkeypatch):
    monkeypatch.setattr("consolnb.files.workbook._MOST_CELLS", 100)
    book = workbook(Log=[[1, 2]] * 50, Plate=TABLE)
    with pytest.raises(ValueError, match="Name another with sheet="):
        readings(book)
    assert readings(book, sheet="Plate") == approx(RIGHT[readings])


def test_a_table_with_no_load_is_refused():
    with pytest.raises(ValueError, match="two or more load steps"):
        cn.read_oedometer(b"p (kPa),Strain (%)\n0,0\n0,-3", e0=1)
