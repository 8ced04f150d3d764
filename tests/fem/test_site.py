from dataclasses import replace
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from scipy.integrate import simpson

import consolnb as cn
from consolnb import fem, terzaghi
from consolnb.fem.engine import linear_integrator
from consolnb.fem.engine.linear_system import LinearSystem
from consolnb.units import day, year
from verification.sites import four_layers, linear

MV = 1.3 * 0.4 / (0.7 * 1e4)  # E = 10 MPa and ν = 0.3
BLOCK = linear([10], [MV], [1e-6])
BLOCK = replace(BLOCK, layers=[replace(BLOCK.layers[0], ch=None)])
SCALE = 1e8  # s in one time factor
STRIP, WIDE = cn.Strip(100, 4), cn.Uniform(100)
SAND = cn.Layer("sand", 1, 20, cn.LinearLaw(5e-5), drained=True)


@pytest.fixture(scope="module")
def footing():
    return fem.consolidate(BLOCK, STRIP, np.array([0, 0.1, 1]) * SCALE, half_width=10)


def test_terzaghi_within_half_a_per_cent():
    Tv, Z = np.append(0, np.geomspace(1e-3, 3, 15)), np.linspace(0.02, 1, 30)
    run = fem.consolidate(BLOCK, WIDE, Tv * SCALE)
    assert run.degree == pytest.approx(terzaghi.degree(Tv), abs=0.005)
    assert run.excess_pressure(10 * Z) == pytest.approx(
        100 * terzaghi.pressure(Z, Tv), abs=0.5
    )
    assert run.time_to(0.9) / SCALE == pytest.approx(0.848, rel=0.005)


@pytest.mark.parametrize(
    ("site", "load"),
    [
        (four_layers(), WIDE),
        (
            cn.Profile(
                [
                    SAND,
                    *four_layers().layers[:2],
                    replace(SAND, law=None),
                    *BLOCK.layers,
                ],
                2,
            ),
            WIDE + cn.Drawdown(1),
        ),
        (
            cn.Profile(
                [*BLOCK.layers, cn.Layer("rock", 5, 22, k=1e-9)],
                top_drained=False,
                base_drained=True,
            ),
            WIDE,
        ),
    ],
    ids=["four layers", "sands and pumping", "through rock"],
)
@pytest.mark.slow
def test_the_layered_solver_within_half_a_per_cent(site, load):
    history = [(0, 0.3), (50 * day, 1.2), (400 * day, 1.2), (400 * day, 1)]
    times, z = (
        np.append(400, np.geomspace(10, 3e4, 15)) * day,
        np.linspace(0.3, 9.7, 17),
    )
    ours, exact = (
        f(site, load, times, history) for f in (fem.consolidate, cn.consolidate)
    )
    assert ours.settlement == pytest.approx(exact.settlement, abs=0.005 * exact.final)
    assert ours.excess_pressure(z)[1:] == pytest.approx(
        exact.excess_pressure(z)[1:], abs=0.5
    )


@pytest.mark.slow
def test_the_strip_load_of_opengeosys(footing):
    same_mesh = fem.consolidate(
        BLOCK, STRIP, footing.times, half_width=10, elements=(20, 20), step=SCALE / 100
    )
    assert same_mesh.settlement[1:] == pytest.approx([0.0371, 0.0467], abs=5e-5)
    assert footing.settlement == pytest.approx(same_mesh.settlement, rel=0.01)


@pytest.mark.slow
def test_the_chosen_mesh_is_good_to_one_per_cent():
    site = cn.Profile(
        [SAND, *linear([3, 5], [2e-3, 3e-4], [1 / year, 6 / year]).layers]
    )
    times, z = np.geomspace(day, 30 * year, 6), np.linspace(1.1, 9, 20)
    chosen, finer = (
        fem.consolidate(site, cn.Circle(100, 3), times, fineness=f) for f in (1, 1.5)
    )
    # At second order, the gap is 1 - 1/1.5² of the error.
    assert chosen.settlement == pytest.approx(
        finer.settlement, abs=0.0055 * finer.final
    )
    assert chosen.excess_pressure(z) == pytest.approx(
        finer.excess_pressure(z), abs=0.55
    )


@pytest.mark.parametrize(
    "load", [cn.Strip(100, 2), cn.Circle(100, 1), cn.Embankment(100, 1, 1)]
)
@pytest.mark.slow
def test_on_deep_ground_the_stresses_are_boussinesqs(load):
    site = linear([200], [MV], [1e-6])
    run, (x, z) = fem.consolidate(site, load, 0), ([0, -0.5, 2], [1, 2, 1.5])
    assert run.at(0).pressure(x, z) == pytest.approx(load.mean_stress(z, x), abs=1)
    total = run.at(0).stress(x, z).zz + run.at(0).pressure(x, z)
    assert total == pytest.approx(load.stress(z, x), abs=1.5)


@pytest.mark.slow
def test_circles_flexible_and_rigid_on_a_half_space():
    site, punch = linear([1000], [MV], [1e-6]), 100 * (1 - 0.3**2) / 1e4
    flexible, rigid = (
        fem.consolidate(site, cn.Circle(100, 1), 0, rigid=r) for r in (False, True)
    )
    assert flexible.final == pytest.approx(2 * punch, rel=0.01)
    assert rigid.final == pytest.approx(np.pi / 2 * punch, rel=0.01)
    assert rigid.settlement / rigid.final == pytest.approx(1 / (2 * 0.7), rel=0.01)
    assert np.ptp(rigid.at(0).displacement([0, 0.5, 1], 0).z) < 1e-12


def test_the_water_expelled_is_the_volume_of_the_trough(footing):
    x = np.linspace(0, 10, 2001)
    for time in (0, 0.003 * SCALE, 0.37 * SCALE):
        state = footing.at(time)
        trough = simpson(state.displacement(x, 0).z, x=x)
        assert state.water_expelled == pytest.approx(trough, abs=1e-7)
    assert trough > 0.05


def test_that_water_leaves_at_darcys_rate(footing):
    x, time = np.linspace(0, 10, 401), 0.1 * SCALE
    gradient = footing.at(time).pressure(x, 0.01) / 0.01
    expelled = [footing.at(time * share).water_expelled for share in (0.98, 1.02)]
    assert np.diff(expelled)[0] / (0.04 * time) == pytest.approx(
        1e-6 * MV * simpson(gradient, x=x), rel=0.01
    )


def test_a_load_off_the_axis_is_the_same_load_moved():
    moved, centred = (
        fem.consolidate(BLOCK, replace(STRIP, x=x), 0, fineness=0.7).at(0)
        for x in (3, 0)
    )
    x = np.array([-4, -1, 0, 3.0])
    assert np.array(moved.displacement(x + 3, 1)) == pytest.approx(
        np.array(centred.displacement(x, 1)), abs=1e-4
    )


def test_horizontal_permeability_helps_a_strip_and_not_a_wide_load():
    bedded = replace(BLOCK, layers=[replace(BLOCK.layers[0], ch=1e-5)])
    gains = [
        np.subtract(
            *(
                fem.consolidate(s, load, 0.02 * SCALE, fineness=0.5).degree
                for s in (bedded, BLOCK)
            )
        )
        for load in (STRIP, WIDE)
    ]
    assert gains[0] > 0.05 and abs(gains[1]) < 1e-9


@pytest.mark.parametrize("solver", [fem.unit_cell, fem.consolidate])
def test_drains_with_smear_resistance_and_vacuum_are_near_hansbos(solver):
    """Free strain and equal strain are different theories, 1 to 2 % apart."""
    drains = cn.Drains(1.5, 0.06, "square", 8, 2, 3, discharge=10 / year, vacuum=50)
    site = cn.Profile([SAND, *linear([10], [1e-3], [1 / year]).layers])
    times, history = np.array([30, 100, 300, 1000]) * day, [(0, 0), (40 * day, 1)]
    run = solver(site, WIDE, times, drains=drains, history=history, fineness=0.6)
    exact = cn.consolidate(site, WIDE, times, history, drains)
    assert run.settlement == pytest.approx(exact.settlement, abs=0.02 * exact.final)
    assert run.excess_pressure(0.5) == pytest.approx([-50] * 4)


@pytest.mark.parametrize("load", [cn.Circle(100, 30), cn.Strip(100, 60, x=2.5)])
@pytest.mark.slow
def test_the_middle_of_a_broad_drained_load_is_one_dimensional(load):
    site, drains = linear([5], [1e-3], [1 / year]), cn.Drains(1.5, 0.06)
    times = np.array([100, 300]) * day
    run = fem.consolidate(site, load, times, drains=drains, fineness=0.5)
    exact = cn.consolidate(site, load, times, drains=drains)
    assert run.degree == pytest.approx(exact.degree, abs=0.025)
    # Midway between two walls the pressure is at its crest, above the mean.
    assert np.all(run.excess_pressure(2.5) > exact.excess_pressure(2.5))


def test_a_far_load_does_not_set_a_log_laws_stiffness():
    clay = cn.Layer("clay", 10, 16, cn.LogLaw(1.8, 0.7, 0.07, ocr=1.2), cv=1 / year)
    site = cn.Profile([clay], surcharge=10)
    load = cn.Strip(50, 60) + cn.Strip(51, 1, x=60)
    with pytest.warns(UserWarning, match="under x = 0"):
        run = fem.consolidate(site, load, 0, fineness=0.4)
    assert run.final == pytest.approx(cn.settle(site, load).total, rel=0.01)


def test_an_undrained_poissons_ratio_is_warned_of():
    clay = cn.Layer("clay", 10, 18, cn.LinearLaw(1e-4, 0.49), cv=1e-6)
    with pytest.warns(UserWarning, match="drained ratio"):
        fem.consolidate(cn.Profile([clay]), STRIP, 0, fineness=0.3)


def test_a_time_too_soon_for_the_mesh_is_warned_of():
    site = linear([30], [1e-3], [0.3 / year])
    with pytest.warns(UserWarning, match="too coarse"):
        fem.consolidate(site, WIDE, [1, day])
    with pytest.warns(UserWarning, match="too coarse"):
        fem.consolidate(site, WIDE, 50 * year).at(day)


def test_a_time_in_days_is_warned_of():
    with pytest.warns(UserWarning) as caught:
        fem.consolidate(linear([30], [1e-3], [0.3 / year]), WIDE, 365)
    assert "365 * day" in str(caught[0].message)


def test_a_sand_holds_no_pressure_in_a_vtk_file(tmp_path):
    clay = BLOCK.layers[0]
    site = cn.Profile([replace(clay, thickness=4), SAND, replace(clay, name="lower")])
    run = fem.consolidate(site, STRIP, 0, fineness=0.4)
    mesh = meshio.read(cn.write_vtk(run.at(0), tmp_path / "sand.vtu"))
    depth = np.abs(mesh.points[:, 1])
    (pressure,) = (v for name, v in mesh.point_data.items() if "pressure" in name)
    assert not pressure[(depth >= 4) & (depth <= 5)].any()
    assert pressure[depth > 5].max() > 10


def test_the_pressure_slider_ends_at_the_last_time():
    run = fem.consolidate(BLOCK, WIDE, np.arange(1, 23) * day)
    (slider,) = cn.explore.pressure_field(run)._frames.sliders.values()
    assert slider.values[-1] == pytest.approx(22)
    with pytest.raises(ValueError, match="two times or more"):
        cn.explore.pressure_field(fem.consolidate(BLOCK, WIDE, day))


def test_a_log_law_is_made_linear_and_says_so():
    clay = cn.Layer("clay", 8, 16, cn.LogLaw(1.7, 0.55, 0.06, ocr=1.3), cv=2 / year)
    site = cn.Profile([SAND, clay], water_depth=1)
    with pytest.warns(UserWarning, match="made linear"):
        run = fem.consolidate(site, WIDE, year)
    assert run.final == pytest.approx(cn.settle(site, WIDE).total, rel=0.005)
    with pytest.raises(ValueError, match="cannot take load off"):
        fem.consolidate(site, WIDE, year, [(0, 1), (day, 0.5)])


def test_each_length_of_step_is_factorised_once(monkeypatch):
    lengths, factorise = [], LinearSystem._factorise
    monkeypatch.setattr(
        LinearSystem, "_factorise", lambda s, d: lengths.append(d) or factorise(s, d)
    )
    fem.consolidate(BLOCK, WIDE, SCALE, step=SCALE / 100)
    assert lengths == [0, SCALE / 100]


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.delenv("CONSOLNB_STATIC", raising=False)
    fem.consolidate(BLOCK, WIDE, SCALE)
    assert not capsys.readouterr().err
    monkeypatch.setattr(linear_integrator, "_QUIET_SECONDS", 0)
    fem.consolidate(BLOCK, WIDE, SCALE)
    assert "Time steps" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("load", "options", "message"),
    [
        (cn.Rectangle(9, 2, 3), {}, "Use a Strip"),
        (cn.Circle(9, 2) + STRIP, {}, "axisymmetric"),
        (cn.Strip(-9, 2, depth=1), {}, "cut is not dug"),
        (STRIP, {"half_width": 1}, "at least 2 m"),
        (STRIP, {"large_strain": True}, "must be False"),
        (STRIP, {"elements": (1000, 1000)}, "The most is 300,000"),
        (STRIP, {"elements": 20}, "two numbers"),
        (STRIP + WIDE, {"drains": cn.Drains(2, 0.06)}, "Replace the Uniform"),
        (STRIP + STRIP, {"rigid": True}, "needs one load"),
    ],
)
def test_refusals(load, options, message):
    with pytest.raises(ValueError, match=message):
        fem.consolidate(BLOCK, load, day, **options)


def test_vtk_files_hold_the_fields_and_replace_nothing(footing, tmp_path):
    series = cn.write_vtk(footing, tmp_path / "run.pvd")
    last = ElementTree.parse(series).findall(".//DataSet")[-1]
    mesh, state = (
        meshio.read(tmp_path / last.get("file")),
        footing.at(float(last.get("timestep"))),
    )
    x, up, _ = mesh.points[::7].T
    assert mesh.point_data["excess_pressure"][::7] == pytest.approx(
        state.pressure(x, -up)
    )
    assert mesh.point_data["displacement"][::7, 1] == pytest.approx(
        -state.displacement(x, -up).z, abs=1e-12
    )
    nodes = mesh.points[mesh.cells_dict["quad9"]]
    assert nodes[:, 4:8] == pytest.approx((nodes[:, :4] + nodes[:, [1, 2, 3, 0]]) / 2)
    series.unlink()
    with pytest.raises(ValueError, match="exists already"):
        cn.write_vtk(footing, series)
    assert not series.exists()


@pytest.mark.slow
def test_figures_of_the_fields(footing):
    panels = cn.figures.plot(footing.at(0), "pressure", "settlement", "stress", "mesh")
    assert panels.html().count("<svg") == 4
    frames = cn.explore.pressure_field(footing)._frames
    assert frames.render((2,)).readout.startswith("46.7 mm")
