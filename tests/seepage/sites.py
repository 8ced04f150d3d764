"""Seeded sites for cuts, and ways to describe the same ground differently."""

from dataclasses import replace

import numpy as np

import consolnb as cn
from verification.ordinary import clay, sand, split

# s is a sand and c a clay, each with its range of thickness. The floor is at 4 to 6 m.
KINDS = {
    "sand over clay": [("s", 3, 9), ("c", 35, 40)],
    "seam above the floor": [("s", 1.5, 3), ("c", 0.2, 0.8), ("s", 30, 35)],
    "seam below the floor": [("s", 6.5, 14), ("c", 0.2, 1), ("s", 25, 30)],
    "clay over sand": [("c", 16, 24), ("s", 15, 20)],
    "two seams": [("s", 1, 1.5), ("c", 0.2, 0.5)] * 2 + [("s", 30, 35)],
    "two clays": [("s", 1, 3), ("c", 3, 7), ("c", 30, 35)],
}


def cut_site(seed, linear=None):
    """A profile, the depth of a cut in it, and the generator for further choices."""
    rng = np.random.default_rng(seed)
    linear = bool(rng.integers(2)) if linear is None else linear
    layers = [
        sand(rng, rng.uniform(*sizes))
        if kind == "s"
        else clay(rng, rng.uniform(*sizes), linear=linear)
        for kind, *sizes in [*KINDS.values()][seed % len(KINDS)]
    ]
    return cn.Profile(layers, rng.uniform(0.5, 2.5)), rng.uniform(4, 6), rng


def relogged(site, rng, cuts=6):
    for _ in range(cuts):
        site = split(site, rng.integers(len(site.layers)), rng.uniform(0.05, 0.95))
    return site


def changed(site, change):
    return replace(site, layers=[change(layer) for layer in site.layers])


def with_k(site):
    """Linear layers that give k and kh in place of cv and ch."""

    def change(layer):
        if not layer.cv:
            return layer
        storage = layer.law.mv * site.gamma_w
        k, kh = layer.cv * storage, layer.ch * storage
        return replace(layer, cv=None, ch=None, k=k, kh=kh)

    return changed(site, change)
