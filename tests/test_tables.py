import pytest
from bs4 import BeautifulSoup

import consolnb as cn

HOSTILE = "<b>$x$ & co</b>"


def rows(shown):
    soup = BeautifulSoup(shown._repr_html_(), "html.parser")
    return [[cell.text for cell in row.children] for row in soup.find_all("tr")]


def site(law, name="clay", **options):
    return cn.Profile([cn.Layer(name, 4, 20, law, **options)], surcharge=20, gamma_w=10)


def test_a_settlement_shows_by_layer():
    result = cn.settle(site(cn.LinearLaw(1e-3)), cn.Uniform(50))
    assert rows(result)[1:] == [
        ["clay", "0–4", "40.0", "50.0", "linear", "200.0"],
        ["Total", "", "", "", "", "200.0"],
    ]
    assert repr(result).splitlines()[2].split() == ["Total", "200.0"]


@pytest.mark.parametrize("x", [0, [0, 1]])
@pytest.mark.parametrize(
    ("history", "words"),
    [
        ({}, "normally consolidated"),
        ({"ocr": 1.5}, "OCR = 1.5"),
        ({"sigma_p": 80}, "σ′p = 80 kPa"),
        ({"pop": 15}, "σ′p = σ′v0 + 15 kPa"),
    ],
)
def test_the_preconsolidation_assumption_is_stated(history, words, x):
    result = cn.settle(site(cn.LogLaw(1, 0.3, 0.03, **history)), cn.Uniform(50), x)
    assert words in result._repr_html_()


def test_the_hand_method_lists_its_sublayers_and_the_parts_present():
    result = cn.settle(site(cn.LinearLaw(1e-3), Eu=4e3), cn.Strip(50, 2), sublayers=2)
    head, *body = rows(result)
    assert head[-3:] == ["Immediate (mm)", "Primary (mm)", "Total (mm)"]
    assert [row[1] for row in body] == ["0–2", "2–4", ""]


def test_a_users_text_stays_text():
    result = cn.settle(site(None, HOSTILE), cn.Uniform(50))
    assert rows(result)[1][0] == HOSTILE
    html = cn.Table({HOSTILE: [HOSTILE]}, notes=[HOSTILE])._repr_html_()
    assert "<b>" not in html and "mathjax_ignore" in html


def test_numbers_get_the_digits_they_need():
    table = cn.Table(
        {"a": [0.25, 16.0], "b": [1, 2], "c": [2e-7, 3.5e-8], "d": [0.1, 4.2]}
    )
    assert rows(table)[1] == ["0.25", "1", "2.00e-07", "0.1"]
    assert rows(cn.Table({"k": [1e-4, 1e-9]}))[2] == ["1.00e-09"]
    with pytest.raises(ValueError, match="one length"):
        cn.Table({"a": [1], "b": [1, 2]})
