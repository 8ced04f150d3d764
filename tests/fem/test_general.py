import numpy as np
import pytest
import skfem

import consolnb as cn
from consolnb import biot, fem
from consolnb.fem.engine.linear_integrator import LinearIntegrator
from consolnb.fem.engine.snapshot import Solution

SCALE = 1e6  # s in one time factor
T = np.array([0, 0.01, 0.03, 0.1, 0.2, 0.5, 1])


def soil(nu=0.0):
    return cn.Layer("clay", 1, 18, cn.LinearLaw(1e-4, nu), cv=1 / SCALE)


def slab(elements, nu=0.0, **options):
    mesh = skfem.MeshQuad.init_tensor(np.linspace(0, 1, elements + 1), [0, 1.0])
    sides = {
        "loaded": lambda x, z: z == 0,
        "fixed_x": lambda x, z: x == 0,
        "fixed_z": lambda x, z: z == 1,
        "drained": lambda x, z: x == 1,
    }
    return fem.solve(mesh, soil(nu), 2, **{"rigid": True, **sides, **options})


def sphere(refinements, nu=0.0, **options):
    mesh = skfem.MeshTri.init_circle(refinements).restrict(lambda p: p.min(axis=0) > 0)

    def outside(x, z):
        return np.minimum(x, z) > 1e-9

    return fem.solve(
        mesh,
        soil(nu),
        1,
        loaded=outside,
        drained=outside,
        fixed_z=lambda x, z: z < 1e-9,
        axisymmetric=True,
        **options,
    )


def centre(solution, times):
    return np.array([solution.at(t * SCALE).pressure(0, 0) for t in times])


@pytest.mark.parametrize("nu", [0, 0.3])
@pytest.mark.slow
def test_mandel_and_cryer_within_half_a_per_cent(nu):
    assert centre(slab(32, nu), T) == pytest.approx(biot.mandel(T, nu), rel=0.005)
    assert centre(sphere(5, nu), T) == pytest.approx(biot.cryer(T, nu), abs=0.005)


@pytest.mark.parametrize(
    ("make", "sizes", "exact"),
    [(slab, (8, 16), biot.mandel), (sphere, (3, 4), biot.cryer)],
)
def test_pressure_converges_as_the_square_of_the_element(make, sizes, exact):
    errors = [
        np.linalg.norm(centre(make(n, fineness=8), T[2:]) - exact(T[2:], 0))
        for n in sizes
    ]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize(("backward_euler", "order"), [(True, 1), (False, 2)])
def test_the_order_in_time(backward_euler, order):
    model = slab(8)._integrator.model
    # So great a fineness keeps the first length of step throughout.
    marches = (
        LinearIntegrator(model, step, 1e3, fixed=backward_euler)
        for step in (2e4, 1e4, 5e3)
    )
    coarse, fine = np.diff([centre(Solution(march), [0.6])[0] for march in marches])
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.1)


def test_the_slab_starts_at_constant_volume_and_ends_in_hookes_law():
    nu, solution = 0.25, slab(4, 0.25)
    shear = (1 - 2 * nu) / (2 * (1 - nu)) / 1e-4
    first, last = solution.at(0), solution.at(100 * SCALE)
    assert first.displacement(1, 0) == pytest.approx((2 / (4 * shear),) * 2)
    assert first.stress(0.3, 0.4) == pytest.approx((-1, 1, 0, 0), abs=1e-9)
    assert last.stress(0.3, 0.4) == pytest.approx((0, 2, 2 * nu, 0), abs=1e-7)
    assert last.water_expelled == pytest.approx(2 * (1 - 2 * nu) / (2 * shear))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fixed_z": None}, "no support.*can sink"),
        ({"fixed_x": None}, "no support.*slide sideways"),
        (
            {
                "fixed_x": lambda x, z: z == 1,
                "fixed_z": lambda x, z: x == 1,
                "rigid": False,
            },
            "no support.*can turn",
        ),
        ({"fixed_z": lambda x, z: x == 0}, "touches a support"),
        ({"drained": lambda x, z: x == 7}, "drained is true at the middle of no side"),
        ({"loaded": lambda x, z: x == 1}, "that is level"),
        ({"loaded": 3}, "function of x and z"),
    ],
)
def test_a_model_that_cannot_stand(options, message):
    with pytest.raises(ValueError, match=message):
        slab(2, **options)


def test_too_many_elements_or_steps_and_a_point_outside():
    with pytest.raises(ValueError, match="The most is 300,000"):
        slab(20_000)
    with pytest.raises(ValueError, match="too many to keep"):
        slab(4, step=1).at(1e12)
    with pytest.raises(ValueError, match="outside the mesh"):
        sphere(2).at(0).pressure(0.8, 0.8)
