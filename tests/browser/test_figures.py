"""The figures of the built book, in Chromium."""

import pytest

from consolnb import explore, figures
from tests.browser.drivers import PHONE, figure_faults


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
    assert not figure_faults(show(cases(panels, sliders).html()))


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
    found = figure_faults(show(cases(panels, 1).html() + spoilt))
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
