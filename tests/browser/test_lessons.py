"""Answer boxes, folded solutions and the code switch, offline in Chromium."""

import math

import pytest

from consolnb.lesson import AnswerBox
from tests.browser.drivers import PHONE, enter

FINAL = "notebooks/1-settlement/2-final-settlement"


@pytest.fixture
def show(browser):
    with browser.new_context(offline=True) as context:

        def open_page(box):
            page = context.new_page()
            page.set_content(box._repr_html_())
            return page.query_selector(".cn-answer")

        yield open_page


def test_a_number_is_read_as_a_student_means_it(show):
    box = show(AnswerBox("Stress", 15.6, "kPa"))
    for typed in ("15.6", "15,6", " +15,60 kPa", "1,56e1", "1.56 × 10^1", "156E-1"):
        assert enter(box, typed) == ("right", "✓ 15.6 kPa is correct."), typed
    for typed in ("", "abc", "15,6,0", "1,5.6", "15 6", "15.6 MPa", "1e999", "0x10"):
        assert enter(box, typed)[0] == "unread", typed


def test_a_comma_is_never_dropped(show):
    state, words = enter(show(AnswerBox("Stress", 156)), "15,6")
    assert state == "wrong" and words.startswith("✗ 15.6 ")
    box = show(AnswerBox("Load", 1560))
    state, words = enter(box, "1,560")
    assert state == "wrong" and "decimal mark" in words
    assert enter(box, "1 560")[0] == "right"


def test_the_stated_tolerance_is_the_one_applied(show):
    box = show(AnswerBox("Heave", -200, tolerance=0.05))
    assert "±5\N{NO-BREAK SPACE}%" in box.inner_text()
    states = [enter(box, typed)[0] for typed in ("-189.9", "-190", "−210", "-210.1")]
    assert states == ["wrong", "right", "right", "wrong"]
    assert "sign" in enter(box, "200")[1] and "power of ten" in enter(box, "-0.2")[1]


def test_an_authors_words_stay_text(show):
    markup = '<img src="x">'
    box = show(AnswerBox(markup, 1, markup, slips={2: markup}))
    assert markup in enter(box, "2")[1] and not box.query_selector("img")


def test_known_slips_get_their_hints_in_a_chapter(visit):
    box = visit(FINAL, **PHONE).query_selector(".cn-answer")

    def settlement(initial, log=math.log10):
        return f"{1000 * 0.45 * 4 / 2.3 * log((initial + 50) / initial):.0f}"

    total = 20 * 3 + 17 * 2
    assert enter(box, settlement(total - 9.81 * 5))[0] == "right"
    assert "ln" in enter(box, settlement(total - 9.81 * 5, math.log))[1]
    assert "total stress" in enter(box, settlement(total))[1]


def test_a_box_and_its_solution_work_by_keyboard_alone(visit):
    page = visit(FINAL)
    box, solution = (page.locator(s).first for s in (".cn-answer", ".sd-dropdown"))
    working = solution.locator(".cell_output")
    box.get_by_role("textbox").focus()
    page.keyboard.type("254,1")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    assert box.get_by_role("status").inner_text() == "✓ 254.1 mm is correct."
    assert not working.is_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert working.is_visible() and "normally consolidated" in working.inner_text()


def test_one_switch_closes_and_opens_all_the_code_and_nothing_else(visit):
    page = visit(FINAL)
    switch = page.get_by_role("switch", name="Show Python code")
    code = page.locator("article .cell_input:not(.sd-dropdown *)")

    def shown(parts):
        return [part.is_visible() for part in parts.all()]

    outputs = shown(page.locator(".cell_output"))
    assert set(shown(code)) == {True, False} and switch.is_checked()
    switch.press("Space")
    assert not any(shown(code)) and not switch.is_checked()
    assert shown(page.locator(".cell_output")) == outputs
    switch.press("Enter")
    assert all(shown(code)) and switch.is_checked()
    assert not page.locator(".sd-dropdown[open]").count()


def test_closed_code_stays_closed_in_the_next_chapter(visit):
    page = visit(FINAL)
    page.get_by_role("switch", name="Show Python code").click()
    page.locator("a.right-next").click()
    page.wait_for_url("**/3-oedometer.html")
    assert page.locator(".cn-code").count()
    assert not page.locator(".cn-code[open]").count()
    page.locator(".cn-code > summary").first.click()
    page.locator(".cn-code-switch[aria-checked=true]").wait_for()
