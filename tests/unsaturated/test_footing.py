import meshio
import numpy as np
import pytest
from pytest import approx

import consolnb as cn
from consolnb import fem, figures
from consolnb import unsaturated as un
from verification.sites import LOOSE, STIFFENING, silt

TIMES = np.array([0, 300, 3e3, 3e4, 3e5])


@pytest.mark.parametrize("load", [cn.Uniform(300), cn.Circle(300, 0.04)])
@pytest.mark.parametrize(
    ("saturation", "soaked"), [(0.7, False), (0.96, False), (0.85, True)]
)
@pytest.mark.slow
def test_confined_soil_gives_the_one_dimensional_result(load, saturation, soaked):
    soil = silt(saturation=saturation, law=STIFFENING)
    one = un.consolidate(soil, 0.032, 300, TIMES, soaked=soaked)
    two = un.footing(soil, 0.032, load, TIMES, half_width=0.04, soaked=soaked)
    assert two.settlement == approx(
        one.settlement, abs=0.01 * np.abs(one.settlement).max()
    )
    for time, air, water in zip(
        TIMES, one.air_pressure(0.03), one.water_pressure(0.03), strict=True
    ):
        fields = two.at(time)
        assert fields.air_pressure(0.02, 0.03) == approx(air, abs=3)
        assert fields.water_pressure(0.02, 0.03) == approx(
            water, abs=0.01 * (300 + soil.suction)
        )
        carried = fields.stress(0.02, 0.03).zz + fields.pressure(0.02, 0.03)
        assert carried == approx(300, rel=1e-3)


@pytest.mark.parametrize(
    ("load", "rigid"), [(cn.Strip(50, 2), False), (cn.Circle(50, 1), True)]
)
@pytest.mark.slow
def test_full_saturation_is_biots(load, rigid):
    # An air-entry value above any tension, so that no air comes out of the water.
    soil = silt(retention=un.VanGenuchten(1e-5, 4), saturation=1, void_exponent=0)
    site = cn.Profile([cn.Layer("silt", 3, 20, soil.law, k=soil.k)], gamma_w=10)
    times = np.array([0, 1e5, 1e6, 1e7])
    biot = fem.consolidate(site, load, times, half_width=6, rigid=rigid)
    run = un.footing(soil, 3, load, times, half_width=6, rigid=rigid)
    assert run.settlement == approx(biot.settlement, rel=0.01)
    assert run.final == approx(biot.final, rel=0.005)
    ours = [run.at(time).water_pressure(0, 1) for time in times]
    assert ours == approx(biot.excess_pressure(1), abs=0.5)


def test_a_plate_at_once_has_the_undrained_moduli():
    soil = silt(retention=un.VanGenuchten(1e3, 2), saturation=0.9)
    E, bulk_mv = 14652.5 * 1.33 * 0.34 / 0.67, 3 * 0.67 / 1.33 / 14652.5
    B = un.skempton_b(bulk_mv, soil.porosity, 0.9, p_atm=100)
    Eu, nu, _ = un.undrained_moduli(E, 0.33, B)
    law = cn.LinearLaw((1 + nu) * (1 - 2 * nu) / (1 - nu) / Eu, nu)
    solid = cn.Profile([cn.Layer("as one", 1, 20, law, drained=True)])
    load = cn.Circle(1, 0.2)
    run = un.footing(soil, 1, load, 0, half_width=1)
    assert run.immediate == approx(
        fem.consolidate(solid, load, 0, half_width=1).final, 2e-3
    )


@pytest.mark.slow
def test_air_and_water_balance_under_a_plate_and_the_fields_can_be_shown(tmp_path):
    soil = silt(saturation=0.8, law=STIFFENING)
    run = un.footing(
        soil, 0.2, cn.Circle(300, 0.05), TIMES, half_width=0.2, rigid=True,
        permeable=False, side_drained=True, fineness=0.6,
    )  # fmt: skip
    last = run.at(TIMES[-1])
    space = last._model.space
    x, z = space.corners
    volume = space.at_gauss.pressure.T @ space.volume
    S, pores = last.saturation(x, z), last.void_ratio(x, z) / 1.57
    air = (1 + last.air_pressure(x, z) / 100) * (1 - 0.98 * S)
    before = np.pi * 0.2**3 * soil.porosity
    assert volume @ (S * pores) + run.water_expelled[-1] == approx(0.8 * before, 1e-6)
    assert volume @ (air * pores) + run.air_expelled[-1] == approx(0.216 * before, 1e-6)
    assert run.air_expelled[-1] > 1e-4 * before and run.immediate < run.settlement[-1]
    assert "Air pressure" in figures.plot(last, "air pressure", "stress").html()
    cn.write_vtk(run, tmp_path / "plate.pvd")
    saved = meshio.read(max(tmp_path.glob("plate-*.vtu")))
    assert saved.point_data["saturation"][: x.size] == approx(S)


@pytest.mark.parametrize(
    ("load", "options", "words"),
    [
        (cn.Rectangle(1, 1, 1), {}, "a Strip, a Circle"),
        (cn.Strip(1, 1, x=1), {}, "on the surface"),
        (cn.Uniform(1), {"permeable": False}, "No face drains"),
        (cn.Strip(1, 4), {"half_width": 1}, "half_width must be"),
    ],
)
def test_bad_input(load, options, words):
    with pytest.raises(ValueError, match=words):
        un.footing(silt(retention=LOOSE), 1, load, 1, **options)
