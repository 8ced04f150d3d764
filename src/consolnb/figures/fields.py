"""Finite-element results: contours, deformed meshes, and the curves of tests."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from consolnb._checks import Array
from consolnb._numerics.grid import middles
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK, SMALL
from consolnb.units import mm

if TYPE_CHECKING:
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest
    from consolnb.fem.analyses.element import ElementTest
    from consolnb.fem.engine.snapshot import Snapshot

# The label and the colours of each field.
FIELDS = {
    "pressure": ("Excess pore pressure (kPa)", "Blues"),
    "settlement": ("Settlement (mm)", "Oranges"),
    "stress": ("Gain of vertical σ′ (kPa)", "Greens"),
    "air pressure": ("Air pressure (kPa)", "Purples"),
    "water pressure": ("Water pressure (kPa)", "Blues"),
    "saturation": ("Degree of saturation", "Blues"),
    "shear strain": ("Shear strain (%)", "Reds"),
    "yield": ("Share of the soil at failure", "Reds"),
    "mechanism": ("How the soil moves", "Oranges"),
    "void ratio": ("Void ratio", "Oranges"),
}


def ground_panel(panels: Panels, fields: "Snapshot", title: str) -> Axes:
    x, z = fields._model.space.corners
    left, right = fields._model.view or (x.min(), x.max())
    xlabel = "Radius (m)" if fields._model.space.axisymmetric else "x (m)"
    base = z.max()
    if "mechanism" in fields._others and right < x.max():
        base = min(base, (0.6 if left < 0 else 0.8) * (right - left))
    ax = panels.add(
        xlabel, "Depth (m)", title=title, xlim=(left, right), ylim=(base, z.min())
    )
    ax.grid(False)
    # Ticks that followed the panel's height would widen after it was laid out.
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    if 0.25 < (base - z.min()) / (right - left) < 2:
        ax.set_aspect("equal")
    return ax


def values(fields: "Snapshot", name: str) -> Array:
    """A field at the corners of the elements."""
    space = fields._model.space
    if name == "pressure":
        return fields._pressures
    if name == "settlement":
        return fields._at_nodes()[0][1, : space.linear.N] / mm
    if name == "stress":
        return space.at_corners(fields._by_element()[1])
    return fields._others[name]


def names(fields: "Snapshot") -> list[str]:
    """Of the fields that can be drawn."""
    return ["pressure", "settlement", "stress", *fields._others, "mesh"]


def levels(*samples: Array) -> Array:
    """Round levels for the bulk of the values, ignoring spikes at a load's edge."""
    low = min(float(np.percentile(sample, 2)) for sample in samples)
    high = max(float(np.percentile(sample, 99)) for sample in samples)
    low = 0 if abs(low) < 0.05 * high else low
    return np.asarray(MaxNLocator(11).tick_values(low, max(high, low + 1e-6)))


def colours(name: str, steps: Array) -> dict[str, Any]:
    return {"cmap": FIELDS[name][1], "norm": BoundaryNorm(steps, 256, extend="both")}


def colour_bar(ax: Axes, name: str, steps: Array) -> None:
    scale = ScalarMappable(**colours(name, steps))
    bar = ax.figure.colorbar(scale, cax=ax.inset_axes((1.04, 0, 0.05, 1)))
    bar.ax.tick_params(labelsize=SMALL, labelcolor=INK)


def contours(ax: Axes, fields: "Snapshot", name: str, steps: Array) -> None:
    mesh = fields._model.space.mesh
    triangles = (
        mesh.t if len(mesh.t) == 3 else np.hstack([mesh.t[:3], mesh.t[[0, 2, 3]]])
    )
    net = Triangulation(mesh.p[0], mesh.p[1], triangles.T)
    # Rounding would otherwise speckle a field that lies on a level, as zero does.
    field = values(fields, name) - 1e-3 * (steps[1] - steps[0])
    ax.tricontourf(net, field, steps, extend="both", **colours(name, steps))
    # A boundary of the mesh that has soil on both sides is a wall.
    x, z = mesh.p[:, mesh.facets[:, mesh.boundary_facets()]]
    if (wall := z[:, (x == 0).all(axis=0)]).size and x.min() < 0 < x.max():
        ax.plot([0, 0], [wall.min(), wall.max()], color=INK, linewidth=2)


def field_panel(panels: Panels, fields: "Snapshot", name: str) -> None:
    if name == "mesh":
        _mesh_panel(panels, fields)
        return
    ax = ground_panel(panels, fields, FIELDS[name][0])
    if name == "mechanism":
        contours(ax, fields, name, np.linspace(0.1, 1.6, 11))
        _arrows(ax, fields)
    else:
        steps = levels(values(fields, name))
        contours(ax, fields, name, steps)
        colour_bar(ax, name, steps)


def _arrows(ax: Axes, fields: "Snapshot") -> None:
    assert fields._arrows is not None
    (left, right), (base, _) = ax.get_xlim(), ax.get_ylim()
    x, z = np.meshgrid(
        middles(np.linspace(left, right, 21)), middles(np.linspace(0, base, 14))
    )
    moved = np.array(replace(fields, _displacements=fields._arrows).displacement(x, z))
    sizes = np.hypot(*moved)
    seen, moved = sizes > 0.08, moved / np.maximum(sizes, 1) * (right - left) / 16
    to_scale: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1}
    arrows = x[seen], z[seen], *moved[:, seen]
    ax.quiver(*arrows, color=INK, pivot="middle", width=0.005, **to_scale)


def _mesh_panel(panels: Panels, fields: "Snapshot") -> None:
    space, moved = fields._model.space, fields._at_nodes()[0]
    depth = np.ptp(space.nodes[1])
    scale = float(f"{0.08 * depth / (np.abs(moved).max() or depth):.1g}")
    ax = ground_panel(panels, fields, f"The mesh, with movement × {scale:g}")
    corners = space.mesh.facets
    sides = np.array([corners[0], space.quadratic.dofs.facet_dofs[0], corners[1]]).T
    left, right = ax.get_xlim()
    x = space.nodes[0, sides]
    seen = ((left <= x) & (x <= right)).any(axis=1)
    deformed = (space.nodes + scale * moved).T
    _polylines(ax, space.nodes.T[sides[space.mesh.boundary_facets()]], GREY, 1)
    _polylines(ax, deformed[sides[seen]], BLUE, 0.4)
    ax.set_ylim(top=min(deformed[:, 1].min(), space.nodes[1].min()) - 0.02 * depth)


def _polylines(ax: Axes, lines: Array, colour: str, width: float) -> None:
    """One path, broken by gaps, is a tenth of the size of a collection."""
    gaps = np.full((len(lines), 1, 2), np.nan)
    ax.plot(*np.hstack([lines, gaps]).reshape(-1, 2).T, color=colour, lw=width)


def load_panel(panels: Panels, test: "LoadTest") -> None:
    ax = panels.add("Pressure (kPa)", "Settlement (mm)", down=True)
    ax.plot([0, *test.pressure], [0, *test.settlement / mm], ".-")


def head_panel(panels: Panels, test: "CriticalHead") -> None:
    ax = panels.add("Head (m)", "Movement (mm)")
    ax.plot(test.head, test.heave / mm, ".-", label="heave of the floor")
    if test.lean.any():
        ax.plot(test.head, test.lean / mm, ".--", label="lean of the wall")


def element_panels(panels: Panels, test: "ElementTest") -> None:
    panels.add("Vertical strain (%)", "q (kPa)").plot(100 * test.strain, test.q)
    panels.add("p′ (kPa)", "q (kPa)").plot(test.p, test.q)
