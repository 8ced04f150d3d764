"""The time of a footing's collapse, and Soummam as the mesh is refined."""

import time
import warnings

import numpy as np

from consolnb import Drains, Layer, LinearLaw, Profile, Strength, Strip, fem
from verification.sites import soummam

warnings.filterwarnings("ignore", ".*void ratio below zero")


def timed(name, job):
    start = time.process_time()
    print(f"{name}: {job()}; {time.process_time() - start:.1f} s", flush=True)


def footing(fineness):
    clay = Layer("clay", 10, 20, LinearLaw(5e-5), strength=Strength(10, 0))
    test = fem.failure(Profile([clay]), Strip(1, 2), rigid=True, fineness=fineness)
    error, iterations = (
        test.capacity / (20 + 10 * np.pi) - 1,
        sum(map(len, test.residuals)),
    )
    return f"{error:+.1%}, {test.unknowns} unknowns, {iterations} iterations"


if __name__ == "__main__":
    for fineness in (0.6, 1, 1.5):
        timed(f"Prandtl, fineness {fineness}", lambda f=fineness: footing(f))
    drains = Drains(4, 1, "square", length=15)
    for name, options in {
        "drained": {"slow": 0},
        "drained, fineness 2": {"slow": 0, "fineness": 2},
        "the grey clay slow": {"slow": 1},
        "the grey clay slow, with drains": {
            "slow": 1,
            "drains": drains,
            "fineness": 0.6,
        },
        "both clays slow": {"slow": 2, "fineness": 0.6},
    }.items():
        timed(f"Soummam, {name}", lambda o=options: f"{soummam(**o).final:.3f} m")
