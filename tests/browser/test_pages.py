"""The built book in Chromium, from file://, with the network blocked."""

import re

import pytest
from bs4 import BeautifulSoup

import consolnb as cn
from tests.project import HTML, PAGES, ROOT

WITH_SLIDERS = [
    page for page in PAGES if page == PAGES[0] or not page.startswith("book/")
]
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True}


@pytest.fixture
def visit(browser):
    """Opens pages, and fails the test on any error or outside request."""
    contexts, trouble = [], []

    def refuse(route):
        trouble.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(name, theme="light", **device):
        path = HTML / f"{name}.html"
        assert path.exists(), "Build the book first: python tasks.py book"
        contexts.append(browser.new_context(offline=True, **device))
        page = contexts[-1].new_page()
        page.route(re.compile(r"^(?!file:)"), refuse)
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("requestfailed", lambda request: trouble.append(request.url))
        page.on("console", lambda m: m.type == "error" and trouble.append(m.text))
        page.add_init_script(f"localStorage.setItem('mode', '{theme}')")
        page.goto(path.as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        page.wait_for_function(
            "!document.querySelector('.cn-figure:has(input):not([data-ready])')"
        )
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not trouble


def unfold(page):
    page.evaluate(
        "document.querySelectorAll('article details').forEach(d => d.open = true)"
    )


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_clean_and_typeset(visit, name):
    page, path = visit(name), HTML / f"{name}.html"
    assert path.stat().st_size < 1.5e6
    assert str(ROOT) not in path.read_text(encoding="utf-8")
    assert page.locator("article img").count() == 0, (
        "Figures are inline and count above."
    )
    assert page.locator("mjx-merror, .stderr, .traceback").count() == 0
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    # MathJax shows a command that it does not know in red, not as an error.
    assert page.locator('mjx-mtext[style*="red"]').count() == 0


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_every_slider_changes_its_own_figure_by_keyboard(visit, name):
    page = visit(name)
    figures = page.locator(".cn-figure:has(input[type=range])").all()
    assert figures

    def pictures():
        return [figure.locator(".cn-panels").inner_html() for figure in figures]

    for index, figure in enumerate(figures):
        picture = figure.locator(".cn-panels")
        for slider in figure.locator(".cn-slider").all():
            control, value = slider.locator("input"), slider.locator("output")
            before, pixels, text = pictures(), picture.screenshot(), value.inner_text()
            at_end = control.input_value() == control.get_attribute("max")
            control.press("ArrowLeft" if at_end else "ArrowRight")
            changed = [i for i, now in enumerate(pictures()) if now != before[i]]
            assert changed == [index]
            assert picture.screenshot() != pixels
            assert text != value.inner_text() == control.get_attribute("aria-valuetext")
            control.press("ArrowRight" if at_end else "ArrowLeft")
            assert pictures() == before


@pytest.mark.parametrize("name", WITH_SLIDERS[1:])
def test_a_chapter_offers_its_notebook(name):
    path = HTML / f"{name}.html"
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    offered = path.parent / page.select_one("a.btn-download-source-button")["href"]
    assert offered.read_bytes() == (ROOT / f"{name}.ipynb").read_bytes()


def test_the_api_page_has_every_name_and_its_results(visit):
    page = visit("book/api")
    listed = set(page.eval_on_selector_all("dt.sig", "all => all.map(e => e.id)"))
    for module in (cn, cn.fem, cn.columns, cn.unsaturated, cn.walls, cn.explore):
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


def test_several_figures_share_a_page(visit):
    page = visit("notebooks/2-consolidation/1-terzaghi")
    assert page.locator(".cn-figure[data-ready]").count() >= 3


def test_the_front_page_reads_the_right_state_after_a_touch(visit):
    page = visit("book/intro", **PHONE)
    time, height, base = page.locator(".cn-figure input").all()
    for control in (time, height, base):
        control.tap(position={"x": control.bounding_box()["width"] - 3, "y": 15})
    # 6 m of fill on rock after 30 years: Tv = 0.9375 and U = 0.9198.
    assert page.inner_text(".cn-readout") == "883 of 960 mm so far; 90 % after 27 years"


@pytest.mark.parametrize("name", PAGES)
def test_nothing_scrolls_sideways_on_a_phone(visit, name):
    page = visit(name, **PHONE)
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    scrolling = page.evaluate(
        """[...document.querySelectorAll('article *')].filter(e =>
            e.scrollWidth > e.clientWidth + 1
            && ['auto', 'scroll'].includes(getComputedStyle(e).overflowX)
        ).map(e => `${e.scrollWidth} px: ${e.textContent.slice(0, 60)}`)"""
    )
    assert not scrolling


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


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_no_label_is_cut_off(visit, name):
    cut = visit(name).evaluate(
        """[...document.querySelectorAll('.cn-panels text')].filter(text => {
            const a = text.getBoundingClientRect();
            const b = text.ownerSVGElement.getBoundingClientRect();
            return a.left < b.left - 1 || a.right > b.right + 1
                || a.top < b.top - 1 || a.bottom > b.bottom + 1;
        }).map(text => text.textContent)"""
    )
    assert not cut


def luminance(colour):
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)[:3]]
    r, g, b = (
        c / 12.92 if c < 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


@pytest.mark.parametrize("name", WITH_SLIDERS)
def test_figures_and_tables_keep_their_contrast_in_the_dark(visit, name):
    page = visit(name, theme="dark")
    assert page.get_attribute("html", "data-theme") == "dark"
    pairs = page.evaluate(
        """[...document.querySelectorAll(
            ':is(.cn-figure, .cn-table) :is(text, span, output, td, p), '
            + '.cn-readout, .cn-caption'
        )].map(e => {
            let under = e;
            while (getComputedStyle(under).backgroundColor === 'rgba(0, 0, 0, 0)')
                under = under.parentElement;
            const ink = getComputedStyle(e)[e.tagName === 'text' ? 'fill' : 'color'];
            return [ink, getComputedStyle(under).backgroundColor];
        })"""
    )
    assert pairs
    for pair in {tuple(pair) for pair in pairs}:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) > 3, pair


def test_solutions_stay_folded_with_their_code_until_opened(visit):
    page = visit("notebooks/1-settlement/1-stresses")
    answer = page.locator(".tag_solution .cell_output").first
    assert not answer.is_visible()
    page.locator("details.sd-dropdown summary").first.click()
    assert "kPa" in answer.inner_text() and answer.is_visible()
