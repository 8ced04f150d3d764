import csv
import math
import re

import pytest
import scipy
from bs4 import BeautifulSoup

from consolnb.sheets.__main__ import main
from consolnb.sheets.problems import TOPICS, Draw
from consolnb.sheets.versions import MOST_STUDENTS, versions


def stresses(B, L, q, z):
    def corner(b, length):
        def point(y, x):
            return 3 * q * z**3 / (2 * math.pi * (x**2 + y**2 + z**2) ** 2.5)

        return scipy.integrate.dblquad(point, 0, b, 0, length)[0]

    return q * B * L / (B + z) / (L + z), 4 * corner(B / 2, L / 2), corner(B, L)


def settlement(sand, heavy, clay, table, gamma, e0, Cc, Cs, ocr, q):
    start = heavy * sand + gamma * clay / 2 - 9.81 * (sand + clay / 2 - table)
    end, past = start + q, ocr * start
    fall = Cs * math.log10(min(end, past) / start) + Cc * math.log10(max(end / past, 1))
    return start, past, 1000 * clay * fall / (1 + e0)


def drains(dw, spacing, ch):
    cell = 1.05 * spacing
    F = math.log(cell / dw * 1000) - 0.75
    return cell, F, 2.303 * F * cell**2 / (8 * ch) * 365.25


def columns(before, d, phi, spacing, *_):
    a, Ka = math.pi * d**2 / 4 / spacing**2, math.tan(math.radians(45 - phi / 2)) ** 2
    n0 = 1 + a * ((5 - a) / (4 * Ka * (1 - a)) - 1)
    return a, n0, before / n0


def unsaturated(n, S, Eoed, q, h, p):
    room, mv = n * (1 - S + h * S), 1e-3 / Eoed
    u = scipy.optimize.brentq(
        lambda u: (p + u) * (room - mv * (q - u)) - p * room, 0, q
    )
    return mv / (mv + room / p), u


def heave(D, gamma, H):
    critical = (gamma - 9.81) / 9.81
    return H / (math.pi * D), critical * math.pi * D / H, critical * 2.825 * D / H


def time(height, t50, clay, final, months):
    cv = 0.197 * (height / 2000) ** 2 / t50 * 525_960
    Tv = cv * months / 12 / clay**2
    U = (4 * Tv / math.pi) ** 0.5 if Tv < 0.2 else 1 - 0.811 * math.exp(-2.467 * Tv)
    return cv, 0.848 * clay**2 / cv, final * U


@pytest.mark.parametrize("topic", TOPICS)
def test_a_student_with_the_printed_data_and_the_textbook_gets_the_key(topic):
    for seed in range(20):
        problem = TOPICS[topic](Draw(str(seed)))
        data = re.findall(r"\d+(?:\.\d+)?", problem.statement, re.ASCII)
        data += re.findall(r"(\d+) months", " ".join(problem.answers))
        by_hand = globals()[topic](*map(float, data))
        assert list(problem.answers.values()) == pytest.approx(by_hand, rel=0.01)


@pytest.mark.slow
def test_the_largest_class_shares_no_problem_and_a_latecomer_changes_nothing():
    names = [str(i) for i in range(MOST_STUDENTS)]
    whole = versions(names, 7, ["drains", "heave"])
    assert len({p.statement for sheet in whole.values() for p in sheet}) == 2 * len(
        names
    )
    assert versions(names[:9], 7, ["drains", "heave"]) == {
        n: whole[n] for n in names[:9]
    }
    assert versions(names[:1], 8, ["drains", "heave"])["0"] != whole["0"]


def test_a_seed_gives_the_same_sheet_in_every_release():
    statements = " ".join(p.statement for p in versions(["A"], 1, list(TOPICS))["A"])
    assert " ".join(re.findall(r"[0-9]+(?:\.[0-9]+)?", statements)) == (
        "5 24 170 9 2 19 3 1 15.8 1.8 0.48 0.07 1.7 80 21 4 3.5 430 58 1.8 4 360 0.6"
        " 42 2.5 1 3 0.38 0.89 9 190 0.02 101.3 4.5 19.5 5.9"
    )


def test_the_command_writes_sheets_without_answers_and_keeps_names_as_text(tmp_path):
    names = ["Zoë <b>Ng</b>", "=1+1", "../up"]
    (tmp_path / "names.txt").write_text("\r\n\r\n".join(names), encoding="utf-16")
    out = tmp_path / "out"
    arguments = [str(tmp_path / "names.txt"), "--seed", "3", "--out", str(out)]
    main(arguments)
    sheets, key = (
        BeautifulSoup((out / name).read_text("utf-8"), "html.parser")
        for name in ("all-sheets.html", "key.html")
    )
    assert [h.text for h in sheets("h1")] == [f"Problem sheet: {n}" for n in names]
    rows = list(csv.DictReader((out / "key.csv").read_text("utf-8-sig").splitlines()))
    assert not sheets("b") and rows[20]["Student"] == "'=1+1"
    shown = [float(b.text) for b in key("b")]
    assert shown == pytest.approx([float(row["Answer"]) for row in rows], rel=0.005)
    assert sorted(p.name for p in (out / "students").iterdir())[2] == "003-up.html"
    with pytest.raises(SystemExit, match="is in use"):
        main(arguments)


@pytest.mark.parametrize(
    ("students", "words"),
    [
        ("0", "from 1 to 1000"),
        ("5000", "from 1 to 1000"),
        ("none.txt", "no file"),
        ("twice.txt", "more than once"),
    ],
)
def test_bad_input_writes_nothing(students, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "twice.txt").write_text("A\nB\nA")
    with pytest.raises(SystemExit, match=words):
        main([students, "--seed", "1"])
    assert not (tmp_path / "sheets").exists()
