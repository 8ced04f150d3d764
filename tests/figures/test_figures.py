import math
import re

import matplotlib as mpl
import pytest
from bs4 import BeautifulSoup

import consolnb as cn
from consolnb import figures

HOSTILE = r'<i>$\x$ id="a" d="1.234"</i>'


def texts(panels):
    soup = BeautifulSoup(panels._repr_html_(), "html.parser")
    assert not soup.find("i")
    return [element.text.strip() for element in soup.select("text, .cn-caption")]


def test_a_users_text_stays_text():
    site = cn.Profile([cn.Layer(HOSTILE, 4, 18)])
    marks = {"verticals": {HOSTILE: 0}, "points": {HOSTILE: (1, 2)}}
    # The layer's name is wrapped.
    shown = " ".join(texts(figures.section(site, caption=HOSTILE, **marks)))
    assert shown.count(HOSTILE) == 4
    assert HOSTILE in texts(figures.drainage({HOSTILE: site}, caption="Drainage."))


@pytest.mark.parametrize(
    ("load", "water_depth", "words"),
    [
        (None, math.inf, "no water table"),
        (cn.Drawdown(lower=5), 1, "5 m in the lower aquifer"),
        (cn.Strip(-18, 4, depth=1), 1, "a cut 1 m deep"),
        (cn.Uniform(-10), -2, "2 m above the ground"),
        (cn.PointLoad(50) + cn.LineLoad(20, x=3), 0, "50 kN, and a line load"),
        (cn.Circle(50, 2) + cn.Drawdown(1), 1, "radius 2 m, and a fall of 1 m"),
        (cn.Rectangle(50, 2, 3, depth=1) + cn.Strip(9, 1), 9, "2 m by 3 m"),
    ],
)
def test_a_section_draws_and_describes_any_load(load, water_depth, words):
    site = cn.Profile([cn.Layer("clay", 4, 18, cn.LinearLaw(1e-4))], water_depth)
    assert words in texts(figures.section(site, load))[-1]


def test_labels_of_thin_layers_do_not_overlap():
    layers = [
        cn.Layer(f"bed {i}", h, 18) for i, h in enumerate([0.1, 0.1, 9, 0.1, 0.1])
    ]
    panels = figures.section(cn.Profile(layers))
    panels._repr_html_()
    boxes = [text.get_window_extent() for text in panels.axes[0].texts]
    assert len(boxes) == 5
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


@pytest.mark.parametrize("name", ["{}", "case {}", "{} m, impermeable base"])
def test_nine_drainage_columns_keep_their_names_apart(name):
    site = cn.Profile([cn.Layer("clay", 4, 18)])
    panels = figures.drainage({name.format(i): site for i in range(9)}, caption="Nine.")
    panels.html()
    (ax,) = panels.axes
    boxes = [text.get_window_extent() for text in ax.texts if text.get_text()]
    assert len(boxes) == 9
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
    assert all(ax.figure.bbox.contains(*p) for box in boxes for p in box.corners())


def test_a_fixed_aspect_leaves_room_for_the_axis_label():
    panels = figures.Panels("Wide ground.", height=2.7)
    ax = panels.add("x", "Depth", xlim=(-16, 16), ylim=(10, -4.5), aspect="equal")
    panels.html()
    assert ax.yaxis.label.get_window_extent().x0 >= 0


def test_two_showings_share_no_id_and_every_reference_resolves():
    panels = figures.sketch("compression")
    first, second = panels._repr_html_(), panels._repr_html_()
    ids = set(re.findall(r' id="([^"]+)"', first))
    references = set(re.findall(r'(?:url\(#|href="#)([^)"]+)', first))
    assert references and references <= ids
    assert not any(name in second for name in ids)


def test_a_sketch_has_its_docstring_as_a_caption_on_one_line():
    assert figures.sketch("prism").caption == (
        "Terzaghi's prism. Its buoyant weight must hold down the excess pressure on "
        "its base."
    )


def test_showing_a_figure_leaves_the_users_settings_as_they_were():
    with mpl.rc_context({"svg.fonttype": "path", "svg.hashsalt": "mine"}):
        assert "A-line" in texts(figures.sketch("plasticity chart"))
        assert mpl.rcParams["svg.fonttype"] == "path"
        assert mpl.rcParams["svg.hashsalt"] == "mine"


def test_formulas_do_not_rely_on_the_readers_fonts():
    panels = figures.Panels("A prime.")
    panels.add(r"$\sigma'$")
    assert not any("σ" in text for text in texts(panels))


def test_bad_input():
    with pytest.raises(ValueError, match=r"one of .*'phases'"):
        figures.sketch("piston")
    with pytest.raises(ValueError, match=r"call add\(\)"):
        figures.Panels("Empty.")._repr_html_()
