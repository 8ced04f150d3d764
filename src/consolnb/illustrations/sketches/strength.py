"""Sketches of stress at a point, and of the tests that measure shear strength."""

import numpy as np
from matplotlib.axes import Axes

from consolnb.figures.marks import arrow, note
from consolnb.figures.panels import Panels
from consolnb.figures.sketches import named
from consolnb.figures.style import BLUE, CLAYS, GREEN, GREY, INK, RED, ROCK, SAND, WATER
from consolnb.illustrations.canvas import box, breadth, canvas, dimension, point, symbol


def _arc(
    ax: Axes,
    centre: tuple[float, float],
    radius: float,
    degrees: tuple[float, float] = (0, 180),
    colour: str = GREY,
) -> None:
    """Angles run anticlockwise on the page. Grey arcs mark angles, and are thin."""
    turn = np.radians(np.linspace(*degrees, 50))
    x, y = centre[0] + radius * np.cos(turn), centre[1] - radius * np.sin(turn)
    ax.plot(x, y, color=colour, linewidth=0.8 if colour == GREY else 1.5)


def _stress_axes(ax: Axes, x: float, y: float, normal: str) -> None:
    arrow(ax, (x, y), (9.9, y))
    arrow(ax, (x, y), (x, 0.2))
    symbol(ax, x - 0.35, 0.4, r"\tau")
    symbol(ax, 9.65, y - 0.4, normal)


@named("inclined plane", height=2.2)
def _inclined_plane(panels: Panels) -> None:
    """An element under its principal stresses, and the wedge below a plane through it.
    The lengths of the wedge's sides are in grey.
    """
    ax = canvas(panels, 10, 5.4)
    box(ax, 1.1, 1.5, 2, 2.4, SAND)
    ax.plot([1.1, 3.1], [3.5, 2], "--", color=RED)
    arrow(ax, (2.1, 0.7), (2.1, 1.5))
    arrow(ax, (2.1, 4.7), (2.1, 3.9))
    arrow(ax, (0.3, 2.7), (1.1, 2.7))
    arrow(ax, (3.9, 2.7), (3.1, 2.7))
    arrow(ax, (7.9, 4.7), (7.9, 3.9))
    arrow(ax, (9.6, 2.4), (8.6, 2.4))
    ax.fill([4.6, 8.6, 8.6], [3.9, 3.9, 0.9], fc=SAND, ec=INK, linewidth=0.8)
    _arc(ax, (4.6, 3.9), 0.9, (0, 36.9))
    arrow(ax, (5.7, 1.2), (6.6, 2.4), RED)
    arrow(ax, (7.95, 1.1), (6.75, 2), RED)
    symbol(ax, 2.1, 0.35, r"\sigma_1")
    symbol(ax, 2.1, 5, r"\sigma_1")
    symbol(ax, 0.5, 2.3, r"\sigma_3")
    symbol(ax, 3.7, 2.3, r"\sigma_3")
    symbol(ax, 7.9, 5, r"\sigma_1")
    symbol(ax, 9.3, 2, r"\sigma_3")
    symbol(ax, 5.85, 3.5, r"\theta")
    symbol(ax, 5.5, 0.9, r"\sigma", RED)
    symbol(ax, 7.2, 1.2, r"\tau", RED)
    symbol(ax, 5.3, 2.85, "1", GREY)
    symbol(ax, 6.4, 4.3, r"\cos\theta", GREY)
    symbol(ax, 9.25, 3.3, r"\sin\theta", GREY)


@named("Mohr's circle", height=2.2)
def _mohr_circle(panels: Panels) -> None:
    """The upper half of Mohr's circle. The point P gives the stresses on the plane at
    the angle θ.
    """
    ax = canvas(panels, 10, 5.4)
    centre, base, radius = 5.4, 4.3, 3.2
    _stress_axes(ax, 0.7, base, r"\sigma")
    _arc(ax, (centre, base), radius, colour=BLUE)
    x, y = centre + radius / 2, base - radius * np.sin(np.pi / 3)
    ax.plot([centre, x], [base, y], color=RED)
    _arc(ax, (centre, base), 0.7, (0, 60))
    symbol(ax, centre + 1.05, base - 0.55, r"2\theta")
    symbol(ax, centre + 0.5, base - 1.65, "R", RED)
    point(ax, x, y, "P", 0.25, -0.35)
    note(ax, x + 0.5, y - 0.35, r"$(\sigma, \tau)$", ha="left", fontsize=11)
    point(ax, centre, base - radius, "T", 0, -0.4)
    for at, name, tex in (
        (centre - radius, "B", r"\sigma_3"),
        (centre, "C", "s"),
        (centre + radius, "A", r"\sigma_1"),
    ):
        point(ax, at, base, name, -0.3, -0.3)
        symbol(ax, at, base + 0.45, tex)


@named("any two planes", height=2.1)
def _any_two_planes(panels: Panels) -> None:
    """An element whose sides carry a shear stress, and its Mohr's circle. V is the
    horizontal plane, with the vertical stress. H is the vertical plane.
    """
    ax = canvas(panels, 10, 5.2)
    box(ax, 1.2, 1.7, 1.8, 1.8, SAND)
    for side in (-1, 1):
        arrow(ax, (2.1, 2.6 + 1.9 * side), (2.1, 2.6 + 1.2 * side))
        arrow(ax, (2.1 + 1.9 * side, 2.6), (2.1 + 1.2 * side, 2.6))
        near, far = -0.6 * side, 1.08 * side
        arrow(ax, (2.1 + near, 2.6 + far), (2.1 - near, 2.6 + far), RED)
        arrow(ax, (2.1 + far, 2.6 + near), (2.1 + far, 2.6 - near), RED)
    arrow(ax, (4.6, 2.6), (9.9, 2.6))
    _arc(ax, (7, 2.6), 2, (0, 360), BLUE)
    ax.plot([5.4, 8.6], [3.8, 1.4], color=INK, linewidth=1)
    ax.plot([8.6, 8.6], [1.4, 2.6], color=RED)
    ax.plot([5.4, 5.4], [3.8, 2.6], color=RED)
    point(ax, 8.6, 1.4, "V", 0.3, -0.3)
    point(ax, 5.4, 3.8, "H", -0.3, 0.3)
    ax.plot(7, 2.6, "o", color=INK, markersize=4)
    symbol(ax, 2.1, 0.35, r"\sigma_v")
    symbol(ax, 0.45, 2.2, r"\sigma_h")
    symbol(ax, 3.3, 1.2, r"\tau_{vh}", RED)
    symbol(ax, 8.15, 2.25, r"\tau_{vh}", RED)
    symbol(ax, 8.5, 2.95, r"\sigma_v")
    symbol(ax, 5.55, 2.25, r"\sigma_h")
    symbol(ax, 7.1, 2.95, "s")
    symbol(ax, 7.55, 1.7, "R")
    symbol(ax, 9.65, 2.2, r"\sigma")


@named("failure circle", height=2.3)
def _failure_circle(panels: Panels) -> None:
    """Mohr's circle at failure. It touches the failure envelope at F. The triangle DFC
    has a right angle at F.
    """
    ax = canvas(panels, 10, 5.7)
    apex, origin, centre, base, slope = 0.3, 2.5, 6.3, 4.4, np.radians(25)
    radius = (centre - apex) * np.sin(slope)
    x, y = centre - radius * np.sin(slope), base - radius * np.cos(slope)
    cohesion = base - (origin - apex) * np.tan(slope)
    ax.fill([apex, x, centre], [base, y, base], color=SAND, linewidth=0)
    _stress_axes(ax, origin, base, r"\sigma'")
    ax.plot([origin, apex, origin], [base, base, cohesion], "--", color=GREY, lw=1)
    ax.plot([origin, 8.8], [cohesion, base - 8.5 * np.tan(slope)], color=RED)
    _arc(ax, (centre, base), radius, colour=BLUE)
    ax.plot([centre, x], [base, y], color=INK, linewidth=1)
    _arc(ax, (apex, base), 1.2, (0, 25))
    _arc(ax, (centre, base), 0.5, (0, 115))
    point(ax, apex, base, "D", 0, -0.45)
    point(ax, x, y, "F", -0.2, -0.35)
    point(ax, centre, base, "C", -0.5, -0.3)
    point(ax, origin, base, "O", 0.3, -0.3)
    note(ax, 7.2, 0.5, "failure envelope", color=RED, ha="right")
    arrow(ax, (apex, 4.75), (origin, 4.75), GREY, "<->")
    symbol(ax, 1.85, 4.07, r"\varphi'")
    symbol(ax, 2.15, 3.05, "c'")
    symbol(ax, 1.4, 5.2, r"c'/\tan\varphi'")
    symbol(ax, 7.1, 3.6, r"2\theta_f")
    symbol(ax, 6.05, 3, "R")
    symbol(ax, centre - radius, 4.85, r"\sigma'_3")
    symbol(ax, centre, 4.85, "s'")
    symbol(ax, centre + radius, 4.85, r"\sigma'_1")


@named("shear box", height=1.9)
def _shear_box(panels: Panels) -> None:
    """The direct shear test. The upper half of the box is pushed over the lower half,
    so the specimen must fail on the dashed plane.
    """
    ax = canvas(panels, 10, 4.6)
    box(ax, 1.7, 2.8, 4.6, 1.4, ROCK)
    box(ax, 2.1, 1.5, 4.6, 1.3, ROCK)
    box(ax, 2.1, 2.8, 3.8, 1, SAND)
    box(ax, 2.5, 1.8, 3.8, 1, SAND)
    box(ax, 2.5, 1.2, 3.8, 0.6, GREY)
    ax.plot([1.2, 7.1], [2.8, 2.8], "--", color=RED, linewidth=2)
    arrow(ax, (4.4, 0.2), (4.4, 1.2))
    arrow(ax, (0.7, 2.2), (2.1, 2.2))
    symbol(ax, 4.8, 0.5, "N")
    symbol(ax, 1.1, 1.8, "T")
    note(ax, 4, 3.3, "specimen")
    note(ax, 7.2, 1.9, "moves", ha="left")
    note(ax, 7.2, 2.8, "plane of area $A$", ha="left", color=RED)
    note(ax, 7.2, 3.7, "fixed", ha="left")


@named("dense and loose", height=2.3)
def _dense_and_loose(panels: Panels) -> None:
    """One sand, dense and loose, in direct shear under the same normal stress. The
    curves are sketches.
    """
    x = np.linspace(0, 6, 70)
    stress = panels.add("Shear displacement", "Shear stress τ", ylim=(0, 1.55))
    voids = panels.add("Shear displacement", "Void ratio e", ylim=(-1.3, 1.1))
    dense = 1 - np.exp(-3 * x) + 0.8 * x**2 * np.exp(-1.2 * x**1.3 + 0.2)
    stress.plot(x, dense, color=BLUE)
    stress.plot(x, 1 - np.exp(-0.9 * x), "--", color=RED)
    voids.plot(x, -(1 + 0.55 * x) * np.exp(-0.6 * x**1.5), color=BLUE)
    voids.plot(x, 0.8 * np.exp(-0.8 * x), "--", color=RED)
    note(stress, 1.2, 1.42, "peak")
    note(stress, 2.9, 1.3, "dense", color=BLUE)
    note(stress, 2, 0.62, "loose", color=RED)
    note(stress, 5, 0.85, "critical state")
    note(voids, 1.6, -0.8, "dense: dilates", color=BLUE, ha="left")
    note(voids, 1, 0.6, "loose: contracts", color=RED, ha="left")
    note(voids, 5, 0.25, "critical state")
    for ax in (stress, voids):
        ax.set(xticks=[], yticks=[], xlim=(0, 6.1))


@named("saw teeth", height=1.8)
def _saw_teeth(panels: Panels) -> None:
    """A model of a dense sand. To move to the right, the upper block must rise at the
    angle ψ.
    """
    ax = canvas(panels, 10, 4.4)
    x, y = np.array([2, 4, 4, 6, 6, 8]), np.array([3.1, 2.3] * 3)
    ax.fill([*x, 8, 2], [*y, 4.2, 4.2], fc=SAND, ec=INK, linewidth=0.8)
    upper = [*(x + 0.6), 8.6, 2.6], [*(y - 0.24), 1.1, 1.1]
    ax.fill(*upper, fc=SAND, ec=INK, linewidth=0.8)
    arrow(ax, (5.6, 0.1), (5.6, 1.1))
    arrow(ax, (1.3, 1.8), (2.6, 1.8))
    symbol(ax, 6, 0.45, "N")
    symbol(ax, 1.7, 1.4, "T")
    ax.plot([4, 5.9], [3.1, 3.1], ":", color=GREY, linewidth=1)
    _arc(ax, (4, 3.1), 1.2, (0, 21.8))
    symbol(ax, 5.55, 2.8, r"\psi")
    arrow(ax, (6.4, 1.9), (7.8, 1.34), RED)
    note(ax, 5.6, 1.6, "movement", color=RED, ha="right")


@named("triaxial cell", height=2.9)
def _triaxial_cell(panels: Panels) -> None:
    """The triaxial apparatus. The water in the cell presses on the specimen from all
    sides, and the piston adds the force P.
    """
    ax = canvas(panels, 10, 7.2)
    box(ax, 0.9, 1.6, 4.4, 4.3, WATER)
    box(ax, 0.6, 5.9, 5, 0.8, ROCK)
    box(ax, 2.95, 0.9, 0.3, 1.4, GREY)
    box(ax, 2.3, 2.3, 1.6, 0.4, GREY)
    box(ax, 2.3, 2.7, 1.6, 2.8, CLAYS[0])
    box(ax, 2.3, 5.5, 1.6, 0.4, SAND)
    arrow(ax, (3.1, 0.1), (3.1, 0.9))
    symbol(ax, 2.7, 0.4, "P")
    for side in (-1, 1):
        ax.plot([3.1 + 0.83 * side] * 2, [2.4, 5.85], color=RED, linewidth=2)
        arrow(ax, (3.1 + 0.5 * side, 1.7), (3.1 + 0.5 * side, 2.3), BLUE)
        for y in (3.5, 4.9):
            arrow(ax, (3.1 + 1.8 * side, y), (3.1 + 0.9 * side, y), BLUE)
    symbol(ax, 1.6, 4.2, r"\sigma_3", BLUE)
    for x, y, name in (
        (3.25, 1.15, "piston"),
        (4.8, 2.1, "cell, full of water"),
        (3.95, 3, "rubber membrane"),
        (3.3, 4.2, "specimen"),
    ):
        ax.plot([x, 5.9], [y, y], color=GREY, linewidth=0.8)
        note(ax, 6, y, name, ha="left")
    ax.plot([3.6, 5.9], [5.7, 5.1], color=GREY, linewidth=0.8)
    note(ax, 6, 5.05, "porous stone", ha="left")
    ax.plot([3.1, 3.1, 9], [5.9, 6.3, 6.3], color=BLUE)
    ax.plot([6.3, 6.3], [6.3, 5.9], color=BLUE)
    ax.plot(6.3, 5.8, "o", markersize=10, color=BLUE, markerfacecolor="white")
    note(ax, 6.6, 5.75, "gauge for $u$", ha="left")
    ax.fill([7.5, 8.1, 8.1, 7.5], [6.1, 6.5, 6.1, 6.5], fc="white", ec=INK, zorder=3)
    note(ax, 7.8, 6.9, "drainage valve")


@named("undrained circles", height=1.9)
def _undrained_circles(panels: Panels) -> None:
    """Three UU tests on one saturated clay. The circles of total stress have the same
    radius. All three tests have the same circle of effective stress.
    """
    ax = canvas(panels, 10, 4.6)
    base, radius = 3.4, 1.05
    _stress_axes(ax, 0.8, base, r"\sigma")
    for centre in (5.3, 6.7, 8.1):
        _arc(ax, (centre, base), radius, colour=BLUE)
    _arc(ax, (2.9, base), radius, colour=GREEN)
    ax.plot([0.8, 9.4], [base - radius] * 2, color=BLUE, linewidth=1)
    ax.plot([0.8, 5.5], [base, base - 4.7 * np.tan(np.pi / 6)], color=GREEN, lw=1)
    symbol(ax, 0.4, base - radius, "c_u", BLUE)
    note(ax, 7.5, 1.95, r"total: $\varphi_u = 0$", color=BLUE, fontsize=10)
    note(ax, 5.7, 0.7, r"effective: $\varphi'$", color=GREEN, ha="left", fontsize=10)
    arrow(ax, (2.9, 3.75), (6.7, 3.75), GREY, "<->")
    note(ax, 4.8, 4.2, "$u$ in the second test")


@named("vane", height=1.9)
def _vane(panels: Panels) -> None:
    """The vane, from the side and from above. It shears the clay on the dashed
    cylinder.
    """
    ax = canvas(panels, 10, 4.8)
    box(ax, 2.9, 0.2, 0.2, 1.5, GREY)
    for left in (2.4, 3):
        box(ax, left, 1.7, 0.6, 2.4, ROCK)
    ax.plot([2.3, 3.7, 3.7, 2.3, 2.3], [1.6, 1.6, 4.2, 4.2, 1.6], "--", color=RED)
    dimension(ax, 4.1, 1.7, 4.1, "h")
    turn = np.linspace(0, 2 * np.pi, 60)
    ax.plot(7 + np.cos(turn), 2.4 + np.sin(turn), "--", color=RED)
    ax.plot([6, 8, 7, 7, 7], [2.4, 2.4, 2.4, 1.4, 3.4], color=GREY, linewidth=2.5)
    _arc(ax, (7, 2.4), 1.4, (40, 120), INK)
    arrow(ax, (6.4, 1.13), (6.05, 1.36))
    note(ax, 7, 0.55, "torque $T$")
    breadth(ax, 6, 8, 3.8, "d", 0.4)


@named("Mohr-Coulomb", height=2.2)
def _mohr_coulomb(panels: Panels) -> None:
    """Soil fails when Mohr's circle of stress touches the line of strength. Under a
    footing on undrained clay, it then moves in Prandtl's mechanism.
    """
    ax, turn = canvas(panels, 8, 5), np.linspace(0, np.pi, 60)
    arrow(ax, (0.7, 4.2), (7.6, 4.2))
    arrow(ax, (0.7, 4.2), (0.7, 0.4))
    slope = np.radians(25)
    ax.plot([0.7, 7], [3.5, 3.5 - 6.3 * np.tan(slope)], color=RED)
    radius = 0.7 * np.cos(slope) + 3.4 * np.sin(slope)
    ax.plot(4.1 + radius * np.cos(turn), 4.2 - radius * np.sin(turn), color=BLUE)
    symbol(ax, 0.35, 0.6, r"\tau")
    symbol(ax, 0.35, 3.5, "c")
    symbol(ax, 7.5, 3.75, r"\sigma'")
    symbol(ax, 4.1 - radius, 4.65, r"\sigma'_3")
    symbol(ax, 4.1 + radius, 4.65, r"\sigma'_1")
    note(ax, 3.4, 1.1, r"slope $\tan\varphi$", color=RED, fontsize=10)

    ax, fan = canvas(panels, 8, 5), np.linspace(np.pi / 4, 3 * np.pi / 4, 20)
    box(ax, 0.1, 2, 7.8, 2.6, CLAYS[0])
    box(ax, 2.8, 1.6, 2.4, 0.4, GREY)
    arrow(ax, (4, 0.5), (4, 1.6))
    for side in (-1, 1):
        arc = 1.2 + 1.2 * 2**0.5 * np.cos(fan), 2 + 1.2 * 2**0.5 * np.sin(fan)
        line = np.array([[3.6, *arc[0], 1.2, 2.4], [2, *arc[1], 2, 3.2]])
        ax.plot(4 + side * line[0], line[1], color=RED)
        arrow(ax, (4 + side * 2.2, 2.6), (4 + side * 3.1, 1.5), BLUE)
