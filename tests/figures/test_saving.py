import xml.etree.ElementTree as ET

import numpy as np
import pytest
from matplotlib.image import imread

import consolnb as cn
from consolnb import columns, explore, fem, figures, unsaturated
from consolnb.units import day, mm, year

NAME = "<b>$\\bad{$</b> & co"
CLAY = cn.Layer(NAME, 6, 18, cn.LinearLaw(5e-4), cv=1e-7, strength=cn.Strength(20, 0))
SITE, GRID = cn.Profile([CLAY]), columns.Grid(0.8, 2, length=3)
SAND = cn.Layer("sand", 20, 20, cn.LinearLaw(2e-5), k=1e-4, strength=cn.Strength(0, 30))
SILT = unsaturated.Soil(
    unsaturated.Seker(4.4, 0.24), 0.57, 0.7, cn.LinearLaw(1e-4), 1e-9
)
TEST = cn.OedometerTest(
    [25, 50, 100, 200, 400, 100, 400, 800, 1600],
    [1.5, 1.48, 1.43, 1.27, 1.09, 1.13, 1.08, 0.91, 0.74],
    e0=1.52,
)
TIMES, SUCTIONS = np.geomspace(10, day, 15), np.geomspace(1, 1e4, 8)
STEP = cn.Readings(TIMES, cn.terzaghi.degree(TIMES / 2000) * mm)
PLATE = cn.Readings(np.arange(30) * 10 * day, 1 - np.exp(-np.arange(30) / 10))
WIDE, STRIP = cn.Uniform(50), cn.Strip(50, 4)

# One of each kind of result, and words of its legend, title or colour key.
KINDS = {
    "test": (lambda: TEST, "reloading"),
    "compression": (lambda: cn.fit_compression(TEST, 60), "bisector AD"),
    "readings": (lambda: STEP, "readings"),
    "rate": (lambda: cn.fit_cv(STEP, 0.01), "first line AB"),
    "forecast": (lambda: cn.asaoka(PLATE, 0, 20 * day), "no change"),
    "point": (lambda: cn.settle(SITE, STRIP), "primary"),
    "row": (lambda: cn.settle(SITE, STRIP, [0, 2, 4]), "total"),
    "plan": (
        lambda: cn.settle(SITE, cn.Circle(50, 2), [0, 2, 4], [[0], [3]]),
        "Settlement (mm)",
    ),
    "run": (lambda: cn.consolidate(SITE, WIDE, [year, 5 * year]), "U = 100 %"),
    "columns": (lambda: columns.priebe(SITE, WIDE, GRID), "in a column"),
    "comparison": (lambda: columns.compare(SITE, WIDE, GRID), "without columns"),
    "capacity": (lambda: columns.capacity(GRID, 25, 30), "allowable"),
    "design": (
        lambda: columns.design(
            SITE, WIDE, GRID, 0.12, column_allowable=900, soil_allowable=90
        ),
        "with columns",
    ),
    "retention": (
        lambda: unsaturated.fit_retention(
            SUCTIONS, SILT.retention.saturation(SUCTIONS), unit="kPa"
        ),
        "van Genuchten",
    ),
    "layer": (
        lambda: unsaturated.consolidate(SILT, 0.02, 50, [0, 60], fineness=0.5),
        "1 min",
    ),
    "hand": (
        lambda: unsaturated.fredlund_hasan(
            1,
            50,
            [0, year],
            porosity=0.5,
            saturation=0.8,
            m1s=2.5e-4,
            m2s=1e-4,
            m1w=5e-5,
            m2w=2e-4,
            kw=1e-10,
            ka=1e-8,
        ),
        "Settlement (mm)",
    ),
    "net": (lambda: cn.seepage.excavation(cn.Profile([SAND]), 4, 5), "Depth (m)"),
    "wall": (lambda: cn.walls.anchored(cn.Profile([SAND], 20), 6, 1), "Shear (kN/m)"),
    "field": (
        lambda: fem.consolidate(SITE, STRIP, 0, fineness=0.4).at(0),
        "Excess pore pressure (kPa)",
    ),
    "element": (lambda: fem.triaxial(CLAY, 100, 0.05), "q (kPa)"),
    "load test": (lambda: fem.load_test(SITE, STRIP, fineness=0.4), "Pressure (kPa)"),
    "head": (
        lambda: fem.critical_head(cn.Profile([SAND]), 5, fineness=0.4),
        "heave of the floor",
    ),
}


def svg_texts(path):
    return {"".join(tag.itertext()) for tag in ET.parse(path).iterfind(".//{*}text")}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_file_holds_every_title_legend_and_colour_key(kind, tmp_path):
    make, words = KINDS[kind]
    panels = figures.plot(make())
    texts = svg_texts(panels.savefig(tmp_path / "figure.svg"))
    assert words in texts
    for ax in panels.axes:
        keys = [
            label.get_text() for key in ax.child_axes for label in key.get_yticklabels()
        ]
        wanted = [ax.get_title(), *ax.get_legend_handles_labels()[1], *keys]
        assert set(filter(None, wanted)) <= texts


def coloured_panels(colours):
    panels = figures.Panels("Blocks.")
    for colour in colours:
        panels.add(xlim=(0, 1), ylim=(0, 1)).fill(
            [0, 1, 1], [0, 0, 1], colour, label="a"
        )
    return panels


def test_four_panels_stand_two_by_two_each_with_its_legend_below(tmp_path):
    colours = {"r": (1, 0, 0), "lime": (0, 1, 0), "b": (0, 0, 1), "yellow": (1, 1, 0)}
    image = imread(coloured_panels(colours).savefig(tmp_path / "a.PNG", dpi=100))
    height, width = np.array(image.shape[:2]) // 2
    for index, rgb in enumerate(colours.values()):
        rows, columns = np.nonzero((image[..., :3] == rgb).all(axis=2))
        assert {*(rows // height)} == {index // 2} and {*(columns // width)} == {
            index % 2
        }
        # A gap of white rows parts the triangle from its swatch in the legend.
        assert np.count_nonzero(np.diff(np.unique(rows)) > 10) == 1


@pytest.mark.slow
def test_saving_leaves_the_figure_as_it_was(tmp_path):
    panels = coloured_panels("rb")
    first = imread(panels.savefig(tmp_path / "first.png"))
    assert panels.savefig(tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert 'viewBox="0 0 244.8 ' in panels.html()
    assert np.array_equal(imread(panels.savefig(tmp_path / "again.png")), first)


def test_a_slider_figure_is_saved_at_its_opening_state(tmp_path):
    panels = figures.Panels("A line.")
    ax = panels.add()

    def draw(a):
        ax.plot([0, a], label="moving")
        return f"$\\bad{{$ {a}"

    figure = explore.SliderFigure(panels, draw, a=explore.Slider("a", [1, 3], 2, "m"))
    before = figure._frames.render((0,))
    texts = svg_texts(figure.savefig(tmp_path / "a.svg"))
    assert {"moving", "a: 2 m. $\\bad{$ 2"} <= texts
    assert figure._frames.render((0,)) == before


@pytest.mark.parametrize("kind", ["point", "columns"])
def test_a_layers_name_stays_text(kind, tmp_path):
    assert NAME in svg_texts(figures.plot(KINDS[kind][0]()).savefig(tmp_path / "a.svg"))


def test_a_file_is_replaced_only_on_request(tmp_path):
    panels, path = coloured_panels("r"), tmp_path / "a.svg"
    path.write_text("mine")
    with pytest.raises(ValueError, match="overwrite=True"):
        panels.savefig(path)
    assert path.read_text() == "mine"
    assert "a" in svg_texts(panels.savefig(path, overwrite=True))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.jpg", {}, r"\.png, \.svg or \.pdf; got"),
        ("a", {}, r"\.png, \.svg or \.pdf; got"),
        ("a.png", {"dpi": 0}, "dpi"),
        ("missing/a.png", {}, "cannot be written"),
    ],
)
def test_bad_input_writes_nothing(name, options, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        coloured_panels("r").savefig(tmp_path / name, **options)
    assert not any(tmp_path.iterdir())
