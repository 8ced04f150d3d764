"""Time `consolidate`: beside geotecha, on nonlinear ground, and as it grows."""

import itertools
import sys
import types
import warnings

import numpy as np

import consolnb as cn
from benchmarks.timing import median_milliseconds
from consolnb.units import day, ft, year
from verification.references.laplace import laplace_reference
from verification.sites import SCHIFFMAN_STEIN, four_layers, linear, soft_layers

DAYS, SHARES = np.geomspace(10, 3e4, 100), np.linspace(0, 1, 100)
DRAINS = cn.Drains(1.5, 0.06, length=15, smear_ratio=2, permeability_ratio=2)
PRELOAD = [(0, 0), (60 * day, 1.3), (300 * day, 1.3), (300 * day, 1)]


def geotecha_solver():
    """Its spectral solver, with what it needs of libraries that have since changed."""
    import sympy.printing.fortran

    sys.modules["sympy.printing.fcode"] = sympy.printing.fortran
    sys.modules["brewer2mpl"] = types.ModuleType("brewer2mpl")
    sys.modules["pkg_resources"] = types.SimpleNamespace(DistributionNotFound=KeyError)
    import geotecha.piecewise.piecewise_linear_1d as lines
    from geotecha.inputoutput.inputoutput import SyntaxChecker
    from geotecha.speccon.speccon1d_vr import Speccon1dVR

    SyntaxChecker.visit_Constant = lambda *_: None
    original = lines.interp_x_y

    def unwrapped(*arguments, **options):
        # One caller relies on old numpy taking a list of one for a number.
        found = original(*arguments, **options)
        merging = sys._getframe(1).f_code.co_name == "polyline_make_x_common"
        return found[0] if merging else found

    lines.interp_x_y = unwrapped
    return Speccon1dVR


def peer_pressures(solver):
    thickness, cv, mv = SCHIFFMAN_STEIN
    bases = (np.cumsum(thickness) / 80).tolist()
    steps = {"mv": (mv / mv[0]).tolist(), "kv": (cv * mv / (cv * mv)[0]).tolist()}
    settings = {
        "H": 80,
        "drn": 0,
        "neig": 320,
        "mvref": mv[0],
        "dTv": cv[0] / 80**2,
        **{
            k: f"PolyLine({[0, *bases[:-1]]}, {bases}, {v}, {v})"
            for k, v in steps.items()
        },
        "surcharge_vs_depth": "PolyLine([0, 1], [1, 1])",
        "surcharge_vs_time": "PolyLine([0, 0, 1e5], [0, 1, 1])",
        "tvals": f"np.array({DAYS.tolist()})",
        "ppress_z": f"np.array({SHARES.tolist()})",
    }
    model = solver("\n".join(f"{name}={value}" for name, value in settings.items()))
    model.make_all()
    return model.por.T


def beside_geotecha():
    site = four_layers()

    def ours():
        return cn.consolidate(site, cn.Uniform(1), DAYS * day).excess_pressure(
            SHARES * 80 * ft
        )

    found, milliseconds = ours(), median_milliseconds(ours, 100)
    error = max(
        abs(found[t, z] - laplace_reference(site, SHARES[z] * 80 * ft, DAYS[t] * day))
        for t, z in itertools.product(range(0, 100, 11), range(1, 100, 14))
    )
    print(f"Four layers: {milliseconds:.1f} ms, {error:.0e} from transfer matrices")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            solver = geotecha_solver()
        except ImportError as reason:
            print(f"geotecha: not timed ({reason}): see docs/performance.md")
            return
        theirs = median_milliseconds(lambda: peer_pressures(solver), 5)
        gap = np.abs(peer_pressures(solver) - found).max()
    print(
        f"geotecha: {theirs:.0f} ms, {gap:.0e} off, {theirs / milliseconds:.0f} times "
        "slower"
    )


def timed(site, times=100, depths=100):
    def job():
        when = np.geomspace(day, 30 * year, times)
        run = cn.consolidate(site, cn.Embankment(90, 20, 10), when, PRELOAD, DRAINS)
        run.excess_pressure(np.linspace(0, 20, depths))

    return f"{median_milliseconds(job, 5):.0f} ms"


def linear_layers(number):
    speeds = 1 + np.arange(number) % 3
    return linear([20 / number] * number, 1e-3 / speeds, speeds / year)


def main():
    beside_geotecha()
    for Calpha, tightening in itertools.product((0, 0.02), (False, True)):
        site = soft_layers(10, Calpha, tightening)
        print(f"Ten nonlinear layers, {Calpha=}, {tightening=}: {timed(site)}")
    for make in (linear_layers, soft_layers):
        print(f"{make.__name__}, 10 layers, 100 times, 100 depths: {timed(make(10))}")
        print(f"  100 layers: {timed(make(100))}")
        print(f"  1000 times: {timed(make(10), times=1000)}")
        print(f"  1000 depths: {timed(make(10), depths=1000)}")


if __name__ == "__main__":
    main()
