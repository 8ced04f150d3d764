import numpy as np
import pytest

import consolnb as cn
from consolnb import fem, seepage

SAND = cn.Layer("sand", 200, 20, k=1e-5)


def test_panes_layers_as_bensmaine_gives_them():
    layers = [cn.Layer("soil", 1, 20, k=k * 1e-5) for k in (2, 9, 3)]
    flow = seepage.vertical_flow(cn.Profile(layers, surcharge=20, gamma_w=10), 3)
    assert (flow.kv, flow.kh) == pytest.approx((3.1765e-5, 4.6667e-5), rel=1e-4)
    assert flow.seepage_forces == pytest.approx([15.88, 3.53, 10.59], abs=0.005)
    stresses = flow.effective_stress([1, 2, 3])
    assert stresses == pytest.approx([14.12, 20.59, 20], abs=0.005)
    expected = {
        "gradient": [0.63, 2.83, 0.94],
        "effective stress": [1.89, 2.06, 1.67],
        "EC7 2.9a": [1.03, 1.01, 0.89],
        "EC7 2.9b": [0.42, 1.89, 0.63],
        "Pane": [1.26, 1.37, 1.11],
    }
    for name, ratios in expected.items():
        assert seepage.heave(flow).ratios[name] == pytest.approx(ratios, abs=0.005)
    assert seepage.heave(flow).least["Orr"] == pytest.approx(1 / 1.5 / 1.5882, 1e-4)
    assert seepage.heave(flow, margin=0.5).ratios["Orr"][-1] == pytest.approx(2.5 / 3)


@pytest.mark.parametrize(
    ("gamma", "variable", "safety"), [(20, False, 3), (20, True, 5), (17, True, 35)]
)
def test_what_the_total_stress_check_demands(gamma, variable, safety):
    site = cn.Profile([cn.Layer("sand", 1, gamma, k=1e-5)], gamma_w=10)
    flow = seepage.vertical_flow(site, (gamma / 10 - 1) / safety)
    assert seepage.heave(flow, variable=variable).least["EC7 2.9a"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("check", "ratio"), [("prism", 2.8252), ("exit gradient", np.pi), ("gradient", 2)]
)
@pytest.mark.slow
def test_the_embedment_in_a_half_space(check, ratio):
    site = cn.Profile([SAND], -6, gamma_w=10)
    flow = seepage.least_embedment(site, 0, 1.5, check)
    assert flow.embedment == pytest.approx(1.5 * 6 / ratio, rel=0.005)
    assert seepage.heave(flow).least[check] >= 1.5


def test_a_variable_level_asks_for_a_ninth_more_wall():
    site = cn.Profile([SAND], -6, gamma_w=10)
    flow = seepage.least_embedment(site, 0, 1, "EC7 2.9b", variable=True)
    assert flow.embedment == pytest.approx(3 * 1.5 / 0.9, rel=1e-3)


def test_a_plug_of_clay_below_the_toe_is_checked():
    site = cn.Profile([cn.Layer("clay", 12, 18, k=1e-9)], base_drained=True, gamma_w=10)
    checks = seepage.heave(seepage.excavation(site, 7, 2, width=30))
    assert checks.ratios["effective stress"][-1] == pytest.approx(8 * 5 / (10 * 7))
    with pytest.raises(ValueError, match="No wall above the base"):
        seepage.least_embedment(site, 7, 1.1, "effective stress", width=30)


def test_wells_turn_the_soil_above_them_into_a_surcharge():
    flow = seepage.excavation(cn.Profile([SAND], gamma_w=10), 5, 4, water_inside=6)
    lost = seepage.stepped(6, 3).toe_head
    found = seepage.heave(flow).least["effective stress"]
    assert found == pytest.approx((20 + 3 * 10) / (10 * lost), rel=0.005)


def test_refusals():
    site = cn.Profile([SAND])
    with pytest.raises(ValueError, match="not upward"):
        seepage.heave(seepage.vertical_flow(site, -1))
    clay = cn.Layer("clay", 10, 19, k=1e-9)
    with pytest.raises(ValueError, match="needs a width"):
        seepage.least_embedment(cn.Profile([clay, SAND]), 5, 1.5)
    with pytest.raises(ValueError, match="just touches"):
        seepage.excavation(cn.Profile([SAND, clay]), 5, 195)
    with pytest.raises(ValueError, match="check must be one of"):
        seepage.least_embedment(site, 3, 2, "piping")


def sands(*rows, water_depth=0.5):
    layers = [cn.Layer("soil", thickness, 19, k=k) for thickness, k in rows]
    return cn.Profile(layers, water_depth)


@pytest.mark.parametrize("options", [{}, {"circular": True}, {"extent": 15}])
@pytest.mark.slow
def test_a_seam_above_the_floor_does_not_hide_heave(options):
    plain, seamed = sands((32, 1e-4)), sands((2, 1e-4), (0.3, 1e-9), (29.7, 1e-4))
    expected, found = (
        seepage.least_embedment(site, 7, 1.5, width=30, **options)
        for site in (plain, seamed)
    )
    assert found.embedment == pytest.approx(expected.embedment, rel=0.005)
    assert found.head(-12, 10) == pytest.approx(expected.head(-12, 10), rel=0.005)
    assert "fed from the side" in " ".join(found.notes)


def test_an_aquifer_with_no_supply_is_drained_as_a_leaky_one():
    site = sands((2, 1e-9), (30, 1e-4), water_depth=0)
    flow = seepage.excavation(site, 7, 3, width=30, fed=False)
    # Head recovers over the leakage length, the root of transmissivity × resistance.
    carries = 30 * 1e-4
    leakage = np.sqrt(carries * 2 / 1e-9)
    lost = 7 - flow.head(-100, 17)
    assert flow.discharge == pytest.approx(
        carries * lost * np.exp(100 / leakage) / leakage, rel=0.005
    )
    assert seepage.least_embedment(site, 7, 1.5, width=30, fed=False).embedment < 0.1


@pytest.mark.parametrize("extent", [None, 15])
@pytest.mark.parametrize(
    "rows",
    [
        [(8, 1e-4), (0.3, 1e-9), (20, 1e-4)],  # between the floor and the toe
        [(12, 1e-4), (0.3, 1e-9), (20, 1e-4)],  # below the toe
        [(14, 1e-9), (3, 1e-4)],  # a thin sand under thick clay
        [(2, 1e-4), (0.3, 1e-9), (9, 1e-4), (1, 1e-9), (20, 1e-4)],
    ],
)
def test_a_plug_is_lifted_by_the_whole_head(rows, extent):
    site = sands(*rows)
    flow = seepage.excavation(site, 7, 3, width=30, extent=extent)
    by_hand = (19 - 9.81) * (site.boundaries[-2] - 7) / (9.81 * 6.5)
    checks = seepage.heave(flow)
    (found,) = checks.ratios["effective stress"][
        np.isclose(checks.depths, site.boundaries[-2])
    ]
    assert found == pytest.approx(by_hand, rel=0.005)


def test_plastic_elements_lift_a_plug_over_a_fed_aquifer():
    law, strength = cn.LinearLaw(2e-5), cn.Strength(0, 30, 15)
    sand = cn.Layer("sand", 4, 20, law, drained=True, strength=strength)
    seam = cn.Layer("clay", 0.5, 20, law, cv=1e-6, strength=strength)
    site = cn.Profile([sand, seam, sand], gamma_w=10)
    # The plug floats under 4.5 m of head. The soil's strength adds a little.
    assert 4.5 < fem.critical_head(site, 3, fineness=0.6).critical < 1.15 * 4.5
