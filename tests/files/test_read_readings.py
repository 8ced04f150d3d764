from datetime import datetime, time, timedelta

import numpy as np
import pytest

import consolnb as cn
from consolnb.units import day, mm
from tests.files.samples import AGS3, AGS4, PLATE, STEPS, workbook

DATES = [datetime(2024, 1, 5), datetime(2024, 1, 19), datetime(2024, 2, 2)]


def plate(dates, heading="Date;Tassement (mm)", values=("0", "120,5", "480")):
    rows = (f"{when};{value}" for when, value in zip(dates, values, strict=True))
    return "\n".join([heading, *rows]).encode()


SPELLINGS = [
    "%d/%m/%Y",
    "%m/%d/%y",
    "%d.%m.%Y",
    "%Y/%m/%d",
    "%d-%b-%y",
    "%B %d, %Y",
    "%a %d %B %Y",
    "%Y%m%d",
    "%Y-%m-%dT%H:%M:%SZ",
    "%m/%d/%Y %I:%M %p",
]
SAME = {
    "clean": PLATE.encode(),
    **{form: plate(when.strftime(form) for when in DATES) for form in SPELLINGS},
    "French": plate(["5 janv. 2024", "vendredi 19 janvier 2024", "2 Février 2024"]),
    "with hours": plate(["05/01/2024 à 0h", "19/01/2024 - 00:00", "2/2/2024"]),
    "serial": plate([45296, 45310, 45324]),
    "negative": plate(DATES, "DATE;Settlement, m", ["0", "−0,1205", "-0,48"]),
    "levels": plate(DATES, "Date;Plate level (m)", ["2,5", "2,3795", "2,02"]),
    "beside the fill": plate(
        [f"{d};{i}" for i, d in enumerate(DATES)],
        "Date;Cote terrain (m);Tassement du remblai (mm)",
    ),
    "latest first": plate(DATES[::-1], values=["480", "120,5", "0"]),
    "with days": plate(
        ["05/01/2024;0", "19/01/2024;14", "02/02/2024;28"], "Date;Jours;S (mm)"
    ),
    "workbook": workbook(
        A=[["Date", "S"], [None, "cm"], *zip(DATES, [0, 12.05, 48], strict=True)]
    ),
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_a_plate_as_people_save_it_gives_the_clean_result(content):
    readings = cn.read_readings(content)
    assert readings.origin == DATES[0]
    assert readings.time.tolist() == [0, 14 * day, 28 * day]
    assert readings.settlement / mm == pytest.approx([0, 120.5, 480])


TIMES = {
    "seconds": plate([0, 30, 7200], "Load step time [s];Load step settlement [mm]"),
    "minutes": plate([0, "0,5", 120], "t (min);ΔH (mm)"),
    "units in cells": plate([0, "30 s", "2 h"], "Durée;Tassement (mm)"),
    "stopwatch": plate(["0:00:00", "0:00:30", "2:00:00"], "Elapsed time;S (mm)"),
    "date and clock": plate(
        ["2024-01-05;23:00:00", "2024-01-05;23:00:30", "2024-01-06;01:00"],
        "Date;Heure;S (mm)",
    ),
    "date and stopwatch": plate(
        ["2024-01-05;0:00:00", "2024-01-05;0:00:30", "2024-01-06;2:00:00"],
        "Date;Temps écoulé;S (mm)",
    ),
    "workbook": workbook(
        A=[
            ["Time", "S (mm)"],
            [time(0), 0],
            [time(0, 0, 30), 1],
            [timedelta(hours=2), 2],
        ]
    ),
}


@pytest.mark.parametrize("content", TIMES.values(), ids=TIMES)
def test_elapsed_times(content):
    assert cn.read_readings(content).time.tolist() == [0, 30, 7200]


def test_day_or_month_first():
    content = plate(["01/01/2024", "01/02/2024", "01/03/2024"])
    with pytest.raises(ValueError, match=r"line 3: '01/02/2024' could be.*dayfirst="):
        cn.read_readings(content)
    assert cn.read_readings(content, dayfirst=True).time[1] == 31 * day
    assert cn.read_readings(content, dayfirst=False).time[1] == day


def test_a_survey_export_without_headings():
    content = b"R1,10/30/2014,0,-0.2,0.000\nR1,11/5/2014,5,1.8,0.023\n"
    with pytest.raises(ValueError, match=r"no headings.*5: '0.000'"):
        cn.read_readings(content)
    chosen = {"columns": {"time": 2, "settlement": 5}, "units": {"settlement": "m"}}
    readings = cn.read_readings(content, **chosen)
    assert (readings.time[1], readings.settlement[1]) == (6 * day, 0.023)


@pytest.mark.parametrize(
    ("text", "message", "fix"),
    [
        (
            "Plate,Day,S (mm)\nA,0,0\nB,0,0\nA,7,5\nB,7,9",
            "line 3.*several",
            {"where": {"Plate": "B"}},
        ),
        (
            "Load (kPa),t (d),S (mm)\n5,0,0\n5,7,5\n9,0,0\n9,7,9",
            "line 4.*again",
            {"where": {1: 9}},
        ),
        (
            "ID,Plate,Day,S (mm)\n1,A,0,0\n2,B,0,0\n3,A,7,5\n4,B,7,9",
            "several",
            {"where": {"Plate": "B"}},
        ),
        ('Day,S (mm)\n0,0\n7,"9,000"', "could be 9 or 9000", {"decimal": ","}),
        (
            "Day,S (mm),\n,P1,P2\n0,0,0\n7,5,9",
            "2 columns",
            {"columns": {"settlement": 3}},
        ),
        (
            "Day,Dial x 0.002 mm\n0,0\n7,4500",
            "not a known unit",
            {"units": {"reading": 2e-6}},
        ),
        ("Time,S (mm)\n0,0\n7,9", "no unit", {"units": {"time": "d"}}),
        ("Time,S (mm)\n0:00,0\n168:00,9", "h:mm or m:ss", {"units": {"time": "h"}}),
        (
            "Date,Days,S (mm)\n2024-01-01,0,0\n2024-03-01,7,9",
            "disagree",
            {"columns": {"time": 2}},
        ),
    ],
)
def test_an_ambiguity_and_its_fix(text, message, fix):
    with pytest.raises(ValueError, match=f"{message}.*{next(iter(fix))}="):
        cn.read_readings(text.encode())
    readings = cn.read_readings(text.encode(), **fix)
    assert (readings.time[1], readings.settlement[1]) == pytest.approx(
        (7 * day, 9 * mm)
    )


def test_two_sheets_of_readings():
    table = [["t (s)", "S (mm)"], [0, 0], [1, 1]]
    with pytest.raises(ValueError, match="sheet='A'"):
        cn.read_readings(workbook(A=table, B=table))
    assert cn.read_readings(workbook(A=table, B=table), sheet="B").time.size == 2


@pytest.mark.parametrize(
    ("dates", "message"),
    [
        (["13/01/2024", "01/14/2024", "15/01/2024"], "line 3.*not a date"),
        (["24-01-05", "24-01-19", "24-02-02"], "begin with its year"),
        (["05/01", "19/01", "02/02"], "no table|whole date"),
    ],
)
def test_dates_that_cannot_be_trusted(dates, message):
    with pytest.raises(ValueError, match=message):
        cn.read_readings(plate(dates))


def test_gaps_and_disorder_are_warned_of():
    with pytest.warns(UserWarning, match="without a reading, left out: 3"):
        assert cn.read_readings(plate(DATES, values=[0, "n/a", 4])).time.size == 2
    with pytest.warns(UserWarning, match="goes back on line 4"):
        readings = cn.read_readings(
            plate([DATES[0], DATES[2], DATES[1]], values=[0, 2, 1])
        )
    assert readings.settlement.tolist() == [0, mm, 2 * mm]


PIECES = [
    b'"',
    b",",
    b";",
    b"\n",
    b"\r",
    b"\t",
    b"\0",
    b"\xff",
    b"1e999",
    b"1e300",
    b"nan",
    b"-",
    b".",
    b":",
    b"/",
    b"0",
    b"99999999999",
    "²٣".encode(),
    b" kg",
    b"**",
]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_a_mangled_file_gives_a_result_or_a_clear_error(rng):
    seeds = [
        *SAME.values(),
        *TIMES.values(),
        *[s.encode() for s in (STEPS, AGS3, AGS4)] * 5,
    ]
    results = 0
    for _ in range(2500):
        content = bytearray(seeds[rng.integers(len(seeds))])
        for _ in range(rng.integers(1, 4)):
            at = rng.integers(len(content))
            content[at : at + rng.integers(0, 6)] = PIECES[rng.integers(len(PIECES))]
        for read in (cn.read_readings, lambda file: cn.read_oedometer(file)[0]):
            try:
                result = read(content)
            except ValueError as error:
                assert str(error).startswith("The file"), (bytes(content), error)
                continue
            results += 1
            arrays = [v for v in vars(result).values() if isinstance(v, np.ndarray)]
            assert np.isfinite(arrays).all() and repr(result)
    assert results > 200
