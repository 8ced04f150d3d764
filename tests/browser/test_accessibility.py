"""axe-core. test_every_page.py runs it on every page in the light theme."""

import pytest

from tests.browser.drivers import blank_formulas, serious, unfold
from tests.project import TEXTBOOK


def test_nothing_serious_is_found_in_the_dark_theme(visit):
    page = visit(TEXTBOOK[6], theme="dark")
    unfold(page)
    blank_formulas(page)
    faults = serious(page)
    assert not faults, "\n".join(faults)


def test_a_field_with_no_label_would_be_found(browser):
    with browser.new_page(offline=True) as page:
        page.set_content("<article><input></article>")
        assert serious(page, "article")[0].startswith("label")


@pytest.mark.parametrize(
    "style", ["color: #bbb", "background: #666", "opacity: 0.2", "font-size: 12px"]
)
def test_one_faint_line_among_many_would_be_found(browser, style):
    # This grey is dark enough for large text only.
    line = '<div style="{}"><p>Some words</p></div>'
    lines = line.format("") * 5 + line.format(style) + line.format("")
    with browser.new_page(offline=True) as page:
        page.set_content(f'<article style="color: #888; font-size: 30px">{lines}')
        found = serious(page, "article")
        assert [fault.partition(":")[0] for fault in found] == ["color-contrast"]
