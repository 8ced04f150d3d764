"""The built book in Chromium, from file://, with the network blocked."""

import re
import subprocess
import sys

import pytest

import consolnb as cn
from tests.browser.drivers import PHONE, unfold
from tests.project import HTML, PAGES, ROOT, soup

CHAPTERS = [page for page in PAGES if not page.startswith("book/")]


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_offers_its_notebook(name):
    path = HTML / f"{name}.html"
    page = soup(path)
    offered = path.parent / page.select_one("a.btn-download-source-button")["href"]
    assert offered.read_bytes() == (ROOT / f"{name}.ipynb").read_bytes()


def test_the_api_page_has_every_name_and_its_results(visit):
    page = visit("book/api")
    listed = set(page.eval_on_selector_all("dt.sig", "all => all.map(e => e.id)"))
    parts = cn.fem, cn.columns, cn.unsaturated, cn.walls, cn.explore, cn.lesson
    for module in (cn, *parts):
        names = (name for name in module.__all__ if callable(getattr(module, name)))
        assert {f"{module.__name__}.{name}" for name in names} <= listed
    assert any(name.endswith("Consolidation.time_to") for name in listed)
    assert sum(name.endswith(".stress_2to1") for name in listed) == 1
    assert page.locator("article p a[href='#consolnb.fem.failure']").count() == 1


def test_the_api_page_keeps_the_words_of_the_docstrings(visit):
    page = visit("book/api")
    shown = page.inner_text("[id='consolnb.Drains.resistance'] + dd")
    assert shown.replace("\u2019", "'") == cn.Drains.resistance.__doc__
    assert not re.search(r"consolnb\.ground|Alias for", page.inner_text("article"))


def test_no_line_of_code_wraps_on_a_wide_page(visit):
    page = visit("notebooks/2-consolidation/4-real-clay")
    unfold(page)
    wrapped = page.evaluate(
        """[...document.querySelectorAll('.cell_input pre')].filter(code => {
            code.style.whiteSpace = 'pre';
            return code.scrollWidth > code.clientWidth;
        }).map(code => code.textContent.slice(0, 60))"""
    )
    assert not wrapped


@pytest.mark.parametrize(
    "name", ["2-consolidation/2-measuring-cv", "8-your-data/2-site"]
)
def test_no_line_starts_with_the_stop_after_a_formula(visit, name):
    stranded = visit(f"notebooks/{name}", **PHONE).evaluate(
        """[...document.querySelectorAll('article span.math')].filter(formula => {
            const next = formula.nextSibling;
            if (!/^[.,]/.test(next?.data)) return false;
            const stop = new Range();
            stop.setStart(next, 0);
            stop.setEnd(next, 1);
            const {right} = formula.lastElementChild.getBoundingClientRect();
            return stop.getBoundingClientRect().left < right - 2;
        }).map(formula => formula.nextSibling.data)"""
    )
    assert not stranded


def test_solutions_stay_folded_with_their_code_until_opened(visit):
    page = visit("notebooks/3-finite-elements/3-plastic-soil")
    answer = page.locator(".tag_solution .cell_output").first
    assert not answer.is_visible()
    page.locator("details.sd-dropdown summary").first.click()
    assert "kPa" in answer.inner_text() and answer.is_visible()


@pytest.mark.alone
def test_a_build_of_one_chapter_leaves_the_rest_of_the_book_alone():
    chosen = "notebooks/0-foundations/3-effective-stress"
    watched = [HTML / f"{name}.html" for name in PAGES] + [HTML / "searchindex.js"]
    before = [path.stat().st_mtime_ns for path in watched]
    command = [sys.executable, "-m", "book.building", "effective-stress"]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    written = [
        path
        for path, time in zip(watched, before, strict=True)
        if path.stat().st_mtime_ns != time
    ]
    assert written == [HTML / f"{chosen}.html"]
