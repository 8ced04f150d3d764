"""Slider figures on stresses in the ground."""

import math
from dataclasses import replace

import numpy as np

from consolnb._checks import check_kind
from consolnb.explore.figure import SliderFigure, showing_refusals
from consolnb.explore.slider import Slider
from consolnb.figures.ground import (
    LOAD_HEIGHT,
    depth_panel,
    draw_load,
    draw_water_table,
    reach,
)
from consolnb.figures.panels import Panels
from consolnb.figures.section import add_section
from consolnb.figures.style import BLUE, GREY, INK, PALE_RED, RED, WATER
from consolnb.ground.profile import Profile
from consolnb.illustrations.demonstrations.site import (
    centre,
    corner_depths,
    depth_of_interest,
)
from consolnb.loads.base import Load
from consolnb.loads.change import check_site
from consolnb.loads.shapes import Rectangle


def water_table(profile: Profile) -> SliderFigure:
    """Total, pore and effective stress as the water rises and falls."""
    middle, base = depth_of_interest(profile), profile.boundaries[-1]
    step = 10 ** math.floor(math.log10(base / 1.4)) / 20
    levels = np.unique(np.round(np.linspace(-0.22, 0.5, 21) * base / step) * step)
    start = min(profile.water_depth, base)
    panels = Panels(
        "Vertical stresses when the water is at rest. A negative depth of the water "
        "table means a flood.",
        height=3.3,
    )
    ax = depth_panel(
        panels, "Stress (kPa)", profile, min(start, levels[0]) - 0.07 * base
    )

    @showing_refusals
    def draw(depth: float) -> str:
        site = replace(profile, water_depth=depth)
        z = corner_depths(site)
        if depth < 0:
            ax.axhspan(depth, 0, color=WATER, linewidth=0, alpha=0.6)
            ax.plot([0, site.pore_pressure(0)], [depth, 0], "--", color=BLUE)
        draw_water_table(ax, depth, linestyle=":")
        ax.plot(site.total_stress(z), z, color=INK, label="total σ")
        ax.plot(site.pore_pressure(z), z, "--", color=BLUE, label="pore pressure u")
        ax.plot(site.effective_stress(z), z, color=RED, lw=2.5, label="effective σ′")
        return (
            f"At {middle:g} m: σ = {site.total_stress(middle):.0f}, "
            f"u = {site.pore_pressure(middle):.0f}, "
            f"σ′ = {site.effective_stress(middle):.0f} kPa"
        )

    return SliderFigure(panels, draw, depth=Slider("Water table", levels, start, "m"))


def stress_bulb(footing: Rectangle) -> SliderFigure:
    """How deep a rectangle's stress reaches as its width and shape change."""
    check_kind("stress_bulb: footing", footing, "a Rectangle", Rectangle)
    size = footing.width
    panels = Panels(
        "The first panel shows where the added stress exceeds 10, 20 and 50 % of q. "
        "The second shows the added stress under the centre."
    )
    depths = (10 * size, -1.4 * size)
    field = panels.add(
        "x (m)", "Depth (m)", xlim=(-5.5 * size, 5.5 * size), ylim=depths
    )
    axis = panels.add("Added stress / q", "Depth (m)", xlim=(0, 1.03), ylim=depths)
    for ax in panels.axes:
        ax.axhline(0, color=INK, linewidth=1)
        ax.axhline(5 * size, color=GREY, linewidth=1, linestyle=":")
    z = 10 * size * np.linspace(0, 1, 70) ** 2
    x = 5.5 * size * np.sinh(np.linspace(-2, 2, 90)) / np.sinh(2)
    shares, shades = [0.1, 0.2, 0.5, 1.01], ["#fbe9d9", "#f3bf97", "#e58a45"]

    def draw(width: float, ratio: float) -> str:
        load = Rectangle(1, width, ratio * width)
        stress = load.stress(z[:, None], x)
        field.contourf(x, z, stress, shares, colors=shades)
        draw_load(field, load, 0.7 * size, labelled=False)
        under = load.stress(z)
        axis.plot(under, z, color=RED, linewidth=2, label="Boussinesq")
        axis.plot(load.stress_2to1(z), z, "--", color=BLUE, label="2:1 method")
        fine = width * np.linspace(0, 10, 2001)
        tenth = np.interp(-0.1, -load.stress(fine), fine)
        return (
            f"{100 * load.stress(5 * size):.0f} % of q at {5 * size:g} m; "
            f"10 % at {tenth:.1f} m, or {tenth / width:.1f} widths"
        )

    for share, shade in zip(shares, shades, strict=False):
        field.fill([], [], color=shade, label=f"{100 * share:g} %")
    return SliderFigure(
        panels,
        draw,
        width=Slider("Width B", size * np.arange(0.5, 3.1, 0.25), size, "m"),
        ratio=Slider("Length / width", [1, 1.5, 2, 3, 5, 20], footing.length / size),
    )


def stress_beside(profile: Profile, load: Load) -> SliderFigure:
    """The added stress on a vertical that moves from under a load to beside it."""
    check_site(profile, load)
    edges, y = reach(load), centre(load)[1]
    if edges is None:
        raise ValueError(f"stress_beside needs a load with edges; got {load!r}.")
    base, middle = profile.boundaries[-1], (edges[0] + edges[1]) / 2
    offsets = middle + max(edges[1] - middle, base / 4) * np.arange(22) / 14
    panels = Panels("The stress that the load adds along one vertical line.")
    ground = add_section(panels, profile, load, [offsets[-1]])
    draw_load(ground, load, LOAD_HEIGHT * base)
    ax = depth_panel(panels, "Added stress (kPa)", profile, ground.get_ylim()[1])
    z = base * np.linspace(0.01, 1, 70) ** 2
    ax.plot(load.stress(z, middle, y), z, "--", color=GREY, label="under the centre")
    depth = depth_of_interest(profile)

    @showing_refusals
    def draw(x: float) -> str:
        stress = load.stress(z, x, y)
        ground.plot([x, x], [0, base], color=RED, linewidth=2)
        ax.fill_betweenx(z, stress, color=PALE_RED, alpha=0.6, linewidth=0)
        ax.plot(stress, z, color=RED, linewidth=2, label="at x")
        return f"At {depth:g} m depth the load adds {load.stress(depth, x, y):.1f} kPa"

    return SliderFigure(panels, draw, x=Slider("Position x", offsets, middle, "m"))
