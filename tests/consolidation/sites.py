"""Loads, and changes to a site, for the property tests."""

from dataclasses import replace

import numpy as np

import consolnb as cn


def any_load(seed, share=1):
    """A wide fill, an embankment or a tank, of 15 to 100 kPa."""
    q = share * np.random.default_rng([seed, 1]).uniform(15, 100)
    return (cn.Uniform(q), cn.Embankment(q, 14, 8), cn.Circle(q, 12))[seed % 3]


def with_clays(site, change):
    layers = [layer if layer.drained else change(layer) for layer in site.layers]
    return replace(site, layers=layers)


def with_laws(site, **changes):
    return with_clays(site, lambda c: replace(c, law=replace(c.law, **changes)))


def weaker(site):
    """Every clay a fifth more compressible, at the same cv."""

    def change(clay):
        names = ["mv"] if isinstance(clay.law, cn.LinearLaw) else ["Cc", "Cs", "Calpha"]
        more = {name: 1.2 * getattr(clay.law, name) for name in names}
        return replace(clay, law=replace(clay.law, **more))

    return with_clays(site, change)


def by_permeability(site):
    """Linear clays with k = cv mv γw in place of cv."""

    def change(clay):
        k, kh = (c * clay.law.mv * site.gamma_w for c in (clay.cv, clay.ch))
        return replace(clay, cv=None, ch=None, k=k, kh=kh)

    return with_clays(site, change)
