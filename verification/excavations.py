import math
import warnings
from dataclasses import replace

import numpy as np

import consolnb as cn
from consolnb import seepage, walls
from verification.proof import EXACT, PUBLISHED, ROUNDING, SEPARATE, SOFTWARE, proof
from verification.references import conformal, statics
from verification.sites import critical_head

SAND = cn.Layer("sand", 30, 18, k=1e-4, strength=cn.Strength(0, 30))
DRY = cn.Profile([SAND], water_depth=math.inf)


def river(depth):
    return cn.Profile(
        [replace(SAND, thickness=depth, gamma=20)], water_depth=-1, gamma_w=10
    )


@proof(
    "seepage.constant_head seepage.falling_head seepage.hazen",
    "k, m/s",
    EXACT,
    "Darcy's law, and Hazen's rule",
    share=ROUNDING,
)
def permeability():
    steady = seepage.constant_head(1e-4 * 5 * 0.01 * 60, 60, 0.5, 0.1, 0.01)
    falling = seepage.falling_head(1, math.exp(-1), 10, 0.1, 0.01, 1e-4)
    return [1e-4] * 3, [steady, falling, seepage.hazen(1e-4)]


@proof(
    "seepage.sheet_pile",
    "H/D at boiling and for the prism",
    PUBLISHED,
    "Terzaghi's π and 2.82",
    within=0.006,
)
def half_space():
    flow = seepage.sheet_pile(1, 1, math.inf, 1e-4)
    return [np.pi, 2.82], [1 / flow.exit_gradient, 1 / flow.prism_head]


@proof(
    "seepage.excavation",
    "discharge over k H, and exit gradient",
    EXACT,
    "The conformal map, at half depth",
    share=0.005,
)
def meshed():
    flow = seepage.excavation(river(2), 0, 1)
    return conformal.sheet_pile(1, 2), [flow.discharge / 1e-4, flow.exit_gradient]


@proof(
    "seepage.stepped",
    "share of head at the toe, and two gradients",
    SEPARATE,
    "Mandel's (1951) case, by quadrature of the conformal map",
    within=ROUNDING,
)
def stepped():
    flow = seepage.stepped(10, 8)
    return conformal.stepped(10, 8), [
        flow.toe_head / 10,
        flow.mean_gradient,
        flow.exit_gradient,
    ]


@proof(
    "seepage.vertical_flow seepage.heave",
    "five checks at three depths",
    PUBLISHED,
    "Pane's layers, in Bensmaine (2016)",
    within=0.005,
)
def pane():
    layers = [cn.Layer("soil", 1, 20, k=k * 1e-5) for k in (2, 9, 3)]
    found = seepage.heave(
        seepage.vertical_flow(cn.Profile(layers, surcharge=20, gamma_w=10), 3)
    )
    expected = {
        "gradient": [0.63, 2.83, 0.94],
        "effective stress": [1.89, 2.06, 1.67],
        "EC7 2.9a": [1.03, 1.01, 0.89],
        "EC7 2.9b": [0.42, 1.89, 0.63],
        "Pane": [1.26, 1.37, 1.11],
    }
    return [*expected.values()], [found.ratios[name] for name in expected]


@proof(
    "walls.rankine walls.coulomb walls.characteristics",
    "Ka and Kp of a smooth wall",
    EXACT,
    "Rankine (1857)",
    share=2e-5,
)
def smooth_wall():
    return [[1 / 3, 3]] * 3, [
        method(30) for method in (walls.rankine, walls.coulomb, walls.characteristics)
    ]


@proof(
    "walls.anchored",
    "depth, force and moment, by three methods",
    SEPARATE,
    "Statics, for 6 m of dry sand",
    share=1e-4,
)
def anchored():
    wall = statics.Wall(cut=6, anchor=1, gamma=18, Ka=1 / 3, Kp=3)
    cases = {
        ("free earth", 1): wall.free_earth(),
        ("free earth", 2): replace(wall, Kp=1.5).free_earth(),
        ("Blum", 1): wall.blum(),
        ("elastic line", 1): wall.elastic_line(),
    }
    found = (walls.anchored(DRY, 6, 1, name, passive_factor=F) for name, F in cases)
    return [*cases.values()], [
        (w.embedment, w.supports[1], w.max_moment) for w in found
    ]


@proof("walls.cantilever", "embedment, m", EXACT, "Moments about the toe", share=1e-5)
def cantilever():
    return 4 / (9 ** (1 / 3) - 1), walls.cantilever(DRY, 4).embedment


@proof(
    "walls.staged",
    "deflection and moment under a force, scaled",
    EXACT,
    "Hetényi's beam on springs",
    within=0.002,
)
def hetenyi():
    # So heavy a soil keeps both faces elastic, right up to the surface.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*unusually large")
        site = cn.Profile([replace(SAND, gamma=1e4)], math.inf)
        EI, bed, P = 5e4, 2 * 1e4, 10
        (wall,) = walls.staged(site, 20, EI, bed / 2, [walls.Support(0, 1e4, P)])
    decay = (bed / (4 * EI)) ** 0.25
    fade, turn = np.exp(-decay * wall.z), decay * wall.z
    exact = -fade * np.cos(turn), -fade * np.sin(turn) / decay
    return exact, (wall.deflection * bed / (2 * P * decay), wall.moment / P)


@proof(
    "walls.strut_loads",
    "three struts, kN/m",
    EXACT,
    "Peck's (1969) 0.65 Ka γ H, times each strut's share of the height",
    share=ROUNDING,
)
def peck():
    found = walls.strut_loads(replace(SAND, gamma=20), 10, [1.5, 4.5, 7.5])
    return 0.65 / 3 * 20 * 10 * np.array([3, 3, 4]), found.forces


@proof(
    "walls.overturning_head",
    "H/D of a smooth cantilever",
    PUBLISHED,
    "Bensmaine (2016)",
    within=0.005,
)
def overturning():
    return [0.56, 0.51], [
        walls.overturning_head(1 / 3, 3, 10.19 / 9.81, seepage=s) for s in (False, True)
    ]


@proof(
    "walls.houlsby",
    "H/D for sliding and turning",
    PUBLISHED,
    "Houlsby, in Bensmaine (2016), but for one entry of the errata",
    within=0.025,
)
def houlsby():
    printed = {
        (30, 0): (0.83, 0.52),
        (30, 15): (1.09, 0.67),
        (30, 30): (1.28, 0.78),
        (40, 0): (1.17, 0.69),
        (40, 20): (1.65, 1.00),
        (40, 40): (2.05, 1.25),
    }
    both = [*printed.values()], [walls.houlsby(*angles) for angles in printed]
    return [np.delete(values, 6) for values in both]  # the 1.17 is in the errata


@proof(
    "fem.critical_head",
    "H/D, fixed and free, in sand that dilates",
    SOFTWARE,
    "FLAC, in Bensmaine (2016)",
    share=0.05,
)
def dilating():
    cases = (
        (20, 0, 1, True),
        (30, 2 / 3, 0.5, True),
        (30, 0, 1, True, 10),
        (30, 2 / 3, 1, False),
    )
    return [2.64, 2.92, 2.45, 0.65], [critical_head(*case) for case in cases]


@proof(
    "fem.critical_head",
    "the same, with ψ = 0",
    SOFTWARE,
    "FLAC, in Bensmaine (2016)",
    share=0.1,
)
def not_dilating():
    return [2.74, 0.49], [critical_head(30, 0, 0, fixed) for fixed in (True, False)]
