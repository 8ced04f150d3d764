import numpy as np
import pytest

import consolnb as cn
from consolnb import columns, figures

SITE = cn.Profile(
    [
        cn.Layer("sand", 2, 20),
        cn.Layer("clay", 4, 18, cn.LinearLaw(5e-4), Eu=5000),
        cn.Layer("silt", 3, 18, cn.LinearLaw(1e-4)),
    ]
)
TANK, GRID = cn.Circle(50, 4), columns.Grid(0.8, 2, length=6)


def bars(ax):
    """By label: the left end, the top, the width and the height of each bar."""
    return {
        group.get_label(): np.array([bar.get_bbox().bounds for bar in group])
        for group in ax.containers
    }


@pytest.mark.parametrize("x", [0, [0]])
def test_one_point_has_a_bar_over_the_depth_of_each_layer(x):
    (ax,) = figures.plot(cn.settle(SITE, cn.Uniform(100), x)).axes
    # mv q H: 200 mm and 30 mm. A wide load gives no immediate settlement.
    expected = [[0, 0, 0, 2], [0, 2, 200, 4], [0, 6, 30, 3]]
    assert bars(ax)["primary"] == pytest.approx(np.array(expected))
    assert ax.get_title() == "Total: 230 mm"


def test_the_parts_of_a_layer_are_stacked():
    result = cn.settle(SITE, TANK)
    found = bars(figures.plot(result).axes[0])
    assert found["immediate"][1, 2] == found["primary"][1, 0] > 0
    assert found["primary"][:, [0, 2]].sum() == pytest.approx(1000 * result.total)


@pytest.mark.parametrize(
    ("x", "y", "label", "along", "order"),
    [
        ([4, 0, 2], 1, "x (m)", [0, 2, 4], [1, 2, 0]),
        (0, [[1], [3]], "y (m)", [1, 3], [0, 1]),
        ([0, 3, 3], [0, 4, 6], "Distance along the points (m)", [0, 5, 7], [0, 1, 2]),
    ],
)
def test_a_row_of_points_gives_a_profile(x, y, label, along, order):
    result = cn.settle(SITE, TANK, x, y)
    (ax,) = figures.plot(result).axes
    (total,) = (line for line in ax.lines if line.get_label() == "total")
    assert ax.get_xlabel() == label and list(total.get_xdata()) == along
    assert total.get_ydata() == pytest.approx(1000 * result.total.ravel()[order])


@pytest.mark.parametrize("load", [TANK, cn.Uniform(50)])
def test_a_plan_gives_a_map_whose_levels_hold_every_value(load):
    result = cn.settle(SITE, load, [0, 3, 6], [[0], [5]])
    (contours,) = figures.plot(result).axes[0].collections
    assert contours.levels[0] <= 1000 * result.total.min() + 1e-9
    assert contours.levels[-1] >= 1000 * result.total.max()


def test_columns_show_each_layer_with_and_without_them():
    result = columns.homogenise(SITE, cn.Uniform(100), GRID)
    layers, stresses = figures.plot(result).axes
    a = GRID.area_ratio
    treated = 100 * 4 / (a * GRID.Eoed + (1 - a) / 5e-4) * 1000
    assert bars(layers)["without columns"][:, 2] == pytest.approx([0, 200, 30])
    assert bars(layers)["with columns"][:, 2] == pytest.approx([0, treated, 30])
    points = {line.get_label(): line.get_xydata() for line in stresses.lines}
    (column, depth), soil = points["in a column"][0], points["in the soil"][1, 0]
    assert depth == 4 and a * column + (1 - a) * soil == pytest.approx(100)


def test_a_design_with_no_columns_is_refused():
    found = columns.design(SITE, TANK, GRID, 1, column_allowable=500, soil_allowable=99)
    with pytest.raises(ValueError, match="needs no columns"):
        figures.plot(found)
