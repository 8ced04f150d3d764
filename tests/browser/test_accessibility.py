"""axe-core. test_pages.py runs it on every page in the light theme."""

from tests.browser.drivers import serious, unfold
from tests.project import TEXTBOOK


def test_nothing_serious_is_found_in_the_dark_theme(visit):
    page = visit(TEXTBOOK[6], theme="dark")
    unfold(page)
    faults = serious(page)
    assert not faults, "\n".join(faults)


def test_a_field_with_no_label_would_be_found(browser):
    with browser.new_page(offline=True) as page:
        page.set_content("<article><input></article>")
        assert serious(page, "article")[0].startswith("label")
