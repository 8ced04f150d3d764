import base64
import gzip
import json
import warnings

import ipywidgets
import pytest
from bs4 import BeautifulSoup

from consolnb.explore import Slider, SliderFigure
from consolnb.explore.live import widget
from consolnb.figures import Panels


def figure_of(draw, **sliders):
    panels = Panels("A line.")
    ax = panels.add("x", "y")
    sliders = sliders or {"a": Slider("Slope", [1, 2, 3], 2, "m")}
    return SliderFigure(panels, lambda **values: draw(ax, **values), **sliders), ax


def line(ax, a, b=0):
    ax.plot([0, 1], [b, a + b], label="line")
    return f"{a} and {b}"


def fails_in_the_middle(ax, a):
    ax.plot([0, 1], [0, 1 / (a - 2)])


def test_the_page_holds_the_frames_that_the_kernel_would_draw():
    figure, _ = figure_of(line, a=Slider("a", [1, 2, 3], 2), b=Slider("b", [0, 5], 0))
    soup = BeautifulSoup(figure.html(), "html.parser")
    data = json.loads(gzip.decompress(base64.b64decode(soup.script.text)))
    assert [control["value"] for control in soup.select("input[type=range]")] == [
        "1",
        "0",
    ]
    live = widget(figure._frames)
    picture, first, second, _ = live.children
    first.index, second.index = 2, 1
    state = data["states"][2 * 2 + 1]
    assert state["readout"] == "3 and 5"
    assert "".join(data["pieces"][n] for n in state["panels"][0]) in picture.value


def test_named_cases_are_buttons_in_the_page_and_in_a_notebook():
    figure, _ = figure_of(
        lambda ax, a, base: line(ax, a, len(base)),
        a=Slider("a", [1, 2], 1),
        base=Slider("Base", ["drained", "impermeable"], "impermeable"),
    )
    soup = BeautifulSoup(figure.html(), "html.parser")
    assert [tag["type"] for tag in soup.select("input")] == ["range", "radio", "radio"]
    assert soup.select_one("input[checked]").parent.text == "impermeable"
    # A shared name would join the buttons of two figures into one group.
    assert soup.select_one("[type=radio]")["name"] not in figure.html()
    picture, _, buttons, _ = widget(figure._frames).children
    assert isinstance(buttons, ipywidgets.ToggleButtons) and "1 and 11" in picture.value
    buttons.value = "drained"
    assert "1 and 7" in picture.value


def test_free_limits_hold_the_ends_and_frames_leave_nothing_behind():
    figure, ax = figure_of(line)
    first = figure._frames.render((0,))
    assert figure._frames.render((2,)) != first == figure._frames.render((0,))
    assert 3 <= ax.get_ylim()[1] < 3.5
    assert not ax.lines


def test_the_build_gets_html_and_a_notebook_gets_a_widget(monkeypatch):
    figure, _ = figure_of(line)
    monkeypatch.delenv("CONSOLNB_STATIC", raising=False)
    assert "application/vnd.jupyter.widget-view+json" in figure._repr_mimebundle_()
    monkeypatch.setenv("CONSOLNB_STATIC", "1")
    assert list(figure._repr_mimebundle_()) == ["text/html"]


def test_an_error_in_one_state_is_raised_and_shown():
    figure, _ = figure_of(fails_in_the_middle, a=Slider("a", [1, 2, 3], 1))
    with pytest.raises(ZeroDivisionError, match=r"sliders were at \{'a': 2\}"):
        figure.html()
    picture, control, _ = widget(figure._frames).children
    with pytest.raises(ZeroDivisionError):
        control.index = 1
    assert "ZeroDivisionError" in picture.value


def test_a_warning_goes_with_its_state():
    def draw(ax, a):
        if a == 3:
            warnings.warn("too steep", stacklevel=1)

    frames = figure_of(draw)[0]._frames
    assert [frames.render((i,)).readout for i in (1, 2)] == ["", "⚠ too steep"]


@pytest.mark.parametrize(
    "draw",
    [
        lambda ax, a: ax.set_title(f"{a}"),
        lambda ax, a: ax.set_xlim(0, a),
        lambda ax, a: ax.plot([0, 1], label=f"{a}"),
    ],
)
def test_a_change_that_the_page_would_not_show_is_refused(draw):
    with pytest.raises(ValueError, match="are fixed"):
        figure_of(draw)[0].html()


def test_labels_and_readouts_stay_text():
    hostile = "</script><b>"
    figure, _ = figure_of(lambda ax, a: a, a=Slider(hostile, [hostile, "b"], hostile))
    assert "<b>" not in figure.html()


def test_a_slider_opens_on_the_exact_case():
    assert Slider("q", [3, 1, 2], 1.5).values == (1, 1.5, 2, 3)
    assert Slider("q", [0.1, 0.1 + 0.2], 0.3).values == (0.1, 0.3)
    assert Slider("q", [-1, 1000.1], 1000.2, "m")._texts() == [
        "−1 m",
        "1000.1 m",
        "1000.2 m",
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Slider("a", [1], 1), "two or more"),
        (lambda: Slider("a", ["x", "y"], "z"), "start must be one of"),
        (lambda: Slider("a", [1, "y"], 1), "must be a number"),
        (lambda: figure_of(line, a=[1, 2]), "a must be a Slider"),
        (
            lambda: figure_of(line, a=Slider("a", range(6000), 0))[0].html(),
            "at most 5000",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_precomputed_figure_draws_nothing_when_a_slider_moves(monkeypatch):
    monkeypatch.delenv("CONSOLNB_STATIC", raising=False)
    calls = []
    figure, _ = figure_of(lambda ax, a: calls.append(a) or line(ax, a))
    fresh = figure._frames.picture(figure._frames.render((2,)))
    figure.precomputed()._repr_mimebundle_()
    picture, control, _ = widget(figure._frames).children
    calls.clear()
    control.index = 2
    assert picture.value == fresh and not calls
