"""The figures of the built book, in Chromium."""

import re
from pathlib import Path

import pytest

from consolnb import explore, figures
from tests.browser.drivers import PHONE, unfold
from tests.project import PAGES

FAULTS = Path(__file__).with_name("figure_faults.js").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", PAGES)
def test_figures_on_a_phone_are_legible_and_fit_with_nothing_covered(visit, name):
    page = visit(name, **PHONE)
    unfold(page)
    assert_nothing_scrolls_sideways(page)
    faults = page.evaluate(FAULTS, {"phone": True})
    assert not faults, "\n".join(faults)


def assert_nothing_scrolls_sideways(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    scrolling = page.evaluate(
        """[...document.querySelectorAll('article *')].filter(e =>
            e.scrollWidth > e.clientWidth + 1
            && ['auto', 'scroll'].includes(getComputedStyle(e).overflowX)
        ).map(e => `${e.scrollWidth} px: ${e.textContent.slice(0, 60)}`)"""
    )
    assert not scrolling
    # A formula in a line cannot scroll: it would be cut off.
    cut = page.evaluate(
        """[...document.querySelectorAll('article span.math mjx-math')].filter(e =>
            e.getBoundingClientRect().right
                > e.closest('p, td, th, li, div').getBoundingClientRect().right + 8
        ).map(e => e.parentElement.textContent.slice(0, 60))"""
    )
    assert not cut


@pytest.mark.parametrize("name", PAGES)
def test_figures_on_a_wide_dark_page_are_legible_and_work_by_keyboard(visit, name):
    page = visit(name, theme="dark")
    unfold(page)
    assert_contrast(page)
    assert_each_control_changes_its_own_figure(page)
    faults = page.evaluate(FAULTS, {"phone": False})
    assert not faults, "\n".join(faults)


def assert_each_control_changes_its_own_figure(page):
    def pictures():
        return page.eval_on_selector_all(
            ".cn-figure:has(input) .cn-panels", "all => all.map(e => e.innerHTML)"
        )

    for index, figure in enumerate(page.locator(".cn-figure:has(input)").all()):
        picture = figure.locator(".cn-panels")
        before, pixels = pictures(), picture.screenshot()
        for control in figure.locator(".cn-slider, .cn-choice").all():
            chosen = control.locator("[type=range], :checked")
            text = control.inner_text()
            keys = ["ArrowRight", "ArrowLeft"]
            if chosen.input_value() == chosen.get_attribute("max"):
                keys.reverse()
            chosen.press(keys[0])
            changed = [i for i, now in enumerate(pictures()) if now != before[i]]
            assert changed == [index]
            assert picture.screenshot() != pixels
            if chosen.get_attribute("type") == "range":
                value = control.locator("output").inner_text()
                assert control.inner_text() != text
                assert value == chosen.get_attribute("aria-valuetext")
            chosen.press(keys[1])
            assert pictures() == before


@pytest.fixture
def show(browser):
    """Puts HTML on the screen of a phone."""
    with browser.new_context(offline=True, **PHONE) as context:

        def open_page(html):
            page = context.new_page()
            page.set_content(f'<!doctype html><body style="margin:0 0 900px">{html}')
            page.wait_for_selector("[data-ready]")
            return page

        yield open_page


def cases(panels, sliders):
    """A figure with buttons and some sliders."""
    return explore.SliderFigure(
        panels,
        lambda base, **_: base,
        base=explore.Slider("Base", ["drained", "impermeable", "leaky"], "drained"),
        **{f"s{i}": explore.Slider("Depth", [1, 2], 1) for i in range(sliders)},
    )


@pytest.mark.parametrize(("count", "sliders"), [(1, 4), (2, 3), (3, 1)])
def test_stacked_panels_make_room_for_their_controls(show, count, sliders):
    panels = figures.Panels("Tall panels.", height=7)
    for _ in range(count):
        panels.add("x", "$y$")
    assert not show(cases(panels, sliders).html()).evaluate(FAULTS, {"phone": True})


def test_each_kind_of_fault_is_found(show):
    panels = figures.Panels("Faults.")
    ax = panels.add(xlim=(0, 1), ylim=(0, 1))
    ax.text(0.1, 0.2, "tiny", fontsize=8)
    ax.text(0.1, 0.4, "$x$", fontsize=8)
    ax.text(0.5, 0.5, "first")
    ax.text(0.52, 0.5, "$second$")
    ax.text(0.9, 0.8, "beyond the edge", clip_on=True)
    spoilt = (
        "<style>.cn-readout { height: 600px }</style>"
        '<a style="position:fixed; top:90vh; left:40%; width:20%; height:40px"></a>'
    )
    found = show(cases(panels, 1).html() + spoilt).evaluate(FAULTS, {"phone": True})
    kinds = sorted(fault.partition(":")[0] for fault in found)
    assert kinds == ["covered", "cut off", "overlap", "small", "small", "tall"]


def test_buttons_work_by_touch_and_by_keyboard(show):
    panels = figures.Panels("Cases.")
    panels.add()
    page = show(cases(panels, 1).html())
    group = page.get_by_role("radiogroup", name="Base")
    group.get_by_role("radio", name="leaky").tap()
    assert page.inner_text(".cn-readout") == "leaky"
    page.get_by_role("slider").press("Shift+Tab")
    page.keyboard.press("ArrowLeft")
    assert page.inner_text(".cn-readout") == "impermeable"


def test_several_figures_share_a_page(visit):
    page = visit("notebooks/5-stone-columns/1-one-column")
    assert page.locator(".cn-figure[data-ready]").count() >= 2


def test_the_front_page_reads_the_right_state_after_a_touch(visit):
    page = visit("book/intro", **PHONE)
    for control in page.locator(".cn-figure [type=range]").all():
        control.tap(position={"x": control.bounding_box()["width"] - 3, "y": 12})
    page.get_by_role("radiogroup").get_by_role("radio").last.tap()
    # 6 m of fill on rock after 30 years: Tv = 0.9375 and U = 0.9198.
    readout = page.inner_text(".cn-readout")
    assert readout == "883 of 960 mm so far; 90 % after 27.1 years"


def luminance(colour):
    channels = [int(value) / 255 for value in re.findall(r"\d+", colour)[:3]]
    r, g, b = (
        c / 12.92 if c < 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * r + 0.7152 * g + 0.0722 * b


def assert_contrast(page):
    assert page.get_attribute("html", "data-theme") == "dark"
    pairs = page.evaluate(
        """[...document.querySelectorAll(
            ':is(.cn-figure, .cn-table) :is(text, span, output, td, p), '
            + '.cn-readout, .cn-caption'
        )].map(e => {
            let under = e;
            // A faint tint, as of an example's box, counts as what lies beneath it.
            const clear = /^rgba.*, 0([.][01][0-9]*)?[)]$/;
            while (clear.test(getComputedStyle(under).backgroundColor))
                under = under.parentElement;
            const ink = getComputedStyle(e)[e.tagName === 'text' ? 'fill' : 'color'];
            return [ink, getComputedStyle(under).backgroundColor];
        })"""
    )
    assert pairs or not page.locator(".cn-figure").count()
    for pair in {tuple(pair) for pair in pairs}:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) > 3, pair
