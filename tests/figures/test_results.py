import numpy as np
import pytest
from bs4 import BeautifulSoup

import consolnb as cn
from consolnb.units import day, mm

NAME = "<script>$\\bad{$</script> & co"


@pytest.fixture(scope="module")
def results():
    stress = [25, 50, 100, 200, 400, 100, 400, 800, 1600, 0]
    voids = [1.5, 1.48, 1.43, 1.27, 1.09, 1.13, 1.08, 0.91, 0.74, 0.95]
    test = cn.OedometerTest(stress, voids, e0=1.52, name=NAME)
    time = np.geomspace(10, 86400, 15)
    step = cn.Readings(time, cn.terzaghi.degree(time / 2000) * mm, name=NAME)
    days = np.arange(0, 300, 10)
    plate = cn.Readings(days * day, 1 - np.exp(-days / 100), name=NAME)
    fits = cn.fit_compression(test, 60), cn.fit_cv(step, 0.01)
    return test, plate, *fits, cn.asaoka(plate, 0, 20 * day), cn.hyperbolic(plate, 0)


@pytest.mark.slow
def test_a_users_name_stays_text_in_every_table_and_figure(results):
    for result in results:
        for html in (result._repr_html_(), cn.figures.plot(result).html()):
            page = BeautifulSoup(html, "html.parser")
            assert NAME in page.get_text() and not page.find("script")


def test_the_marks_stand_at_the_answers(results):
    fit = results[2]
    for name, stress in fit.sigma_p.items():
        (ax,) = cn.figures.plot(fit, name).axes
        (mark,) = (line for line in ax.lines if line.get_label() == "σ′p")
        (x, y), (left, right), (low, high) = (
            mark.get_xydata()[0],
            ax.get_xlim(),
            ax.get_ylim(),
        )
        assert x == stress and left < x < right and low < y < high


@pytest.mark.parametrize(
    ("which", "name", "letters", "answer", "label"),
    [
        (2, "Casagrande", "ABCDE", "E", "σ′p"),
        (2, "Pacheco Silva", "ABCD", "D", "σ′p"),
        (2, "Becker", "ABCDE", "E", "σ′p"),
        (3, "Taylor", "ABCD", "D", "U = 90 %"),
        (3, "Casagrande", "ABCDE", "E", "U = 50 %"),
    ],
)
def test_a_construction_has_its_letters(results, which, name, letters, answer, label):
    (ax,) = cn.figures.plot(results[which], name).axes
    points = {t.get_text(): t.xy for t in ax.texts if len(t.get_text()) == 1}
    assert sorted(points) == list(letters)
    (left, right), (low, high) = ax.get_xlim(), sorted(ax.get_ylim())
    assert all(left <= x <= right and low <= y <= high for x, y in points.values())
    (mark,) = (line for line in ax.lines if line.get_label() == label)
    assert points[answer] == pytest.approx(mark.get_xydata()[0])


def test_sliders_open_on_the_result(results):
    compression, rate, forecast, _ = results[2:]
    for result, text in (
        (compression, f"Casagrande {compression.sigma_p['Casagrande']:.0f}"),
        (rate, f"cv = {rate.cv['Taylor'] * cn.units.year:.3g}"),
        (forecast, "Asaoka 1000 mm"),
    ):
        frames = cn.explore.picks(result)._frames
        assert text in frames.render(frames.start).readout


def test_the_choice_of_point_a_changes_only_casagrandes_result():
    test = cn.OedometerTest(
        [5, 15, 30, 45, 80, 150, 300],
        [1.4875, 1.4625, 1.4375, 1.4125, 1.325, 1.1875, 1.0375],
        e0=1.5,
    )
    frames = cn.explore.picks(cn.fit_compression(test))._frames
    readouts = [frames.render((a, *frames.start[1:])).readout for a in range(11)]
    moving, others = zip(*(text.split(", ", 1) for text in readouts), strict=True)
    assert len(set(moving)) > 1 and len(set(others)) == 1 and "Becker" in others[0]


def test_what_cannot_be_drawn(results):
    with pytest.raises(ValueError, match="has the panels"):
        cn.figures.plot(results[2], "Taylor")
    with pytest.raises(ValueError, match="no figure for a list"):
        cn.figures.plot([results[0]])


@pytest.mark.slow
def test_a_run_and_its_designs_keep_a_layers_name_as_text(tmp_path):
    clay = cn.Layer(NAME, 5, 16, cn.LogLaw(1, 0.5, 0.05), cv=1e-7)
    site, load, drains = cn.Profile([clay]), cn.Uniform(50), cn.Drains(2, 0.06)
    with pytest.warns(UserWarning, match="void ratio below zero"):
        grid = cn.design_drains(site, load, drains, 0.9, 100 * day)
        preload = cn.design_preload(site, load, 0.05, by=300 * day, drains=drains)
    for result in (grid, preload, grid.run):
        page = BeautifulSoup(result._repr_html_(), "html.parser")
        assert repr(NAME) in page.get_text() and not page.find("script")
    curve, isochrones = cn.figures.plot(grid.run).axes
    assert curve.lines[0].get_ydata()[-1] == pytest.approx(grid.run.settlement[-1] / mm)
    assert isochrones.lines[0].get_xdata().max() == pytest.approx(50)
    frames = cn.explore.drain_grid(grid.run, 100 * day)._frames
    assert frames.render(frames.start).readout.endswith("90%")
