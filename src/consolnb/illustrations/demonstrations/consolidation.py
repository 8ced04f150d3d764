"""Slider figures on Terzaghi's theory."""

import numpy as np
from matplotlib.axes import Axes

from consolnb import terzaghi
from consolnb._checks import Range, check_flag
from consolnb.explore.figure import SliderFigure
from consolnb.explore.slider import Slider
from consolnb.figures.marks import note
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, CLAYS, FILL, GREY, INK, RED, ROCK, SAND, WATER
from consolnb.ground.layer import CONSOLIDATION_RATE
from consolnb.illustrations.canvas import box, canvas
from consolnb.units import mm, year

# The number of drainage paths in the thickness of the layer.
_PATHS = {"single": 1, "double": 2}
_SHAPES = {"uniform": (1, 1), "greatest at top": (1, 0), "greatest at base": (0, 1)}
# From 0 to 1, crowded at the ends, where early isochrones turn sharply.
_DEPTHS = (1 - np.cos(np.linspace(0, np.pi, 51))) / 2
# From 0 to 1, crowded at the start.
_TIMES = np.linspace(0, 1, 50) ** 2
# The cylinder of `piston`, and the rest level and travel of the piston in it.
_LEFT, _RIGHT, _FLOOR, _REST, _TRAVEL = 1.0, 4.4, 5.6, 2.0, 1.7


def _drainage_slider(base_drained: bool) -> Slider:
    check_flag("base_drained", base_drained)
    return Slider("Drainage", _PATHS, "double" if base_drained else "single")


def _dot(ax: Axes, x: float, y: float, colour: str = RED) -> None:
    ax.plot(x, y, "o", color=colour, markersize=7, clip_on=False)


def _add_cylinder(panels: Panels) -> Axes:
    ax = canvas(panels, 6.6, 6)
    ax.fill_between([_LEFT, _RIGHT], _REST, _FLOOR, color=WATER, linewidth=0)
    walls = [_LEFT, _LEFT, _RIGHT, _RIGHT], [1.3, _FLOOR, _FLOOR, 1.3]
    ax.plot(*walls, color=INK, linewidth=2)
    ax.plot([_RIGHT, 5.2, 5.2], [5.05, 5.05, 0.5], color=INK, linewidth=1)
    ax.plot([_RIGHT, 5.5, 5.5], [5.35, 5.35, 0.5], color=INK, linewidth=1)
    for level, name in ((_REST, "initial"), (_REST + _TRAVEL, "final")):
        ax.plot([_LEFT - 0.15, _LEFT], [level, level], color=INK, linewidth=1)
        note(ax, _LEFT - 0.2, level, name, ha="right")
    ax.plot([_RIGHT, 5.7], [_REST, _REST], ":", color=INK, linewidth=1)
    ax.fill_between([_RIGHT, 5.5], 5.05, 5.35, color=WATER, linewidth=0)
    return ax


def _draw_piston(ax: Axes, done: float, hole: float) -> None:
    """Draw it a fraction `done` of the way down. `hole` is a relative width."""
    level = _REST + _TRAVEL * done
    gap = 0.12 * hole
    box(ax, _LEFT, level - 0.25, 2.8 - gap, 0.25, ROCK)
    box(ax, 3.8 + gap, level - 0.25, 0.6 - gap, 0.25, ROCK)
    box(ax, 1.7, level - 1.15, 1.4, 0.9, FILL, "q")
    coils = 2.4 + 0.45 * np.array([0, 0, *[1, -1] * 5, 0, 0])
    ax.plot(coils, np.linspace(level, _FLOOR, coils.size), color=RED, linewidth=2)
    note(ax, 3.65, _FLOOR - 0.6, "Δσ′", color=RED, fontsize=11)
    head = _REST - 1.35 * (1 - done)
    ax.fill_between([5.2, 5.5], head, 5.05, color=WATER, linewidth=0)
    ax.plot([5.2, 5.5], [head, head], color=BLUE, linewidth=2)
    note(ax, 6, head, "$u_e$", color=BLUE, fontsize=12)
    if done < 0.99:
        jet = level - 0.3 - 0.9 * (1 - done)
        ax.plot([3.8, 3.8], [level + 0.3, jet], color=BLUE, linewidth=1.5)
        ax.plot(3.8, jet, "^", color=BLUE, markersize=5)


def piston() -> SliderFigure:
    """The load passing from the water to the spring."""
    panels = Panels(
        "The spring and piston. The water carries the whole load at first. As it "
        "leaves, the load is transferred to the spring."
    )
    cylinder = _add_cylinder(panels)
    ax = panels.add("Time (minutes)", "Fraction of q", xlim=(0, 40), ylim=(0, 1.04))
    times = 40 * _TIMES

    def draw(time: float, hole: float) -> str:
        # The valve's conductance is taken in proportion to its area.
        lag = 40 / hole
        water, left = np.exp(-times / lag), np.exp(-time / lag)
        _draw_piston(cylinder, 1 - left, hole**0.5 / 2)
        ax.plot(times, water, "--", color=BLUE, label="water, $u_e$")
        ax.plot(times, 1 - water, color=RED, label="spring, Δσ′")
        if time <= times[-1]:
            _dot(ax, time, left, BLUE)
            _dot(ax, time, 1 - left)
        return (
            f"The water carries {100 * left:.0f} %, the spring {100 - 100 * left:.0f} %"
        )

    return SliderFigure(
        panels,
        draw,
        time=Slider("Time", [*range(0, 41, 2), 60, 120, 240], 4, "min"),
        hole=Slider("Area of the hole", [1, 2, 4, 8, 16], 4, "mm²"),
    )


def fourier_terms() -> SliderFigure:
    """How many terms of the Fourier series an isochrone needs."""
    panels = Panels(
        "The sum of a few terms of the series, and the exact isochrone, in a layer "
        "with double drainage. The error is the horizontal distance between the two "
        "curves. At early times, it is largest close to the boundaries."
    )
    ax = panels.add("Excess pore pressure $u_e/u_i$", "Dimensionless depth Z")
    ax.set(xlim=(0, 1.3), ylim=(2, 0))
    Z = np.linspace(0, 2, 241)

    def draw(terms: int, Tv: float) -> str:
        exact, partial = terzaghi.pressure(Z, Tv), terzaghi.partial_sum(Z, Tv, terms)
        ax.plot(exact, Z, color=BLUE, linewidth=4, alpha=0.4, label="exact")
        ax.plot(partial, Z, color=RED, label="sum of the terms")
        error = 100 * np.abs(partial - exact).max()
        if Tv == 0:
            excess = 100 * (partial.max() - 1)
            return f"The sum exceeds the initial value by {excess:.0f} %"
        size = f"{error:.2g}" if error >= 0.01 else "under 0.01"
        return f"Largest error: {size} % of the initial value"

    return SliderFigure(
        panels,
        draw,
        terms=Slider("Terms", [1, 2, 3, 4, 5, 7, 10, 15, 20], 3),
        Tv=Slider(
            "Time factor Tv", [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.5], 0.001
        ),
    )


def isochrones(Tv: float = 0.2, *, base_drained: bool = False) -> SliderFigure:
    """An isochrone and the average degree of consolidation, by initial condition."""
    panels = Panels(
        "An isochrone, and the average degree of consolidation U. The excess pore "
        "pressure in the orange area has dissipated, and that in the blue area "
        "remains. In any striped area it has increased. The greatest initial value "
        "is q.",
        height=3.3,
    )
    left = panels.add("$u_e/q$", "z / H", xlim=(0, 1.03), ylim=(1.14, -0.14))
    left.axhspan(-0.14, 0, color=SAND, linewidth=0)
    note(left, 0.5, -0.07, "drained")
    last = max(1.5, Tv)
    right = panels.add("Time factor Tv", "U (%)", xlim=(0, last), ylim=(100, 0))
    factors = last * _TIMES
    uniform = 100 * terzaghi.degree(factors)
    right.plot(factors, uniform, "--", color=GREY, label="uniform")

    def draw(Tv: float, drained: str, shape: str) -> str:
        initial, paths = _SHAPES[shape], _PATHS[drained]
        both = paths == 2
        u = terzaghi.pressure(paths * _DEPTHS, Tv, initial=initial, base_drained=both)
        left.axhspan(1, 1.14, color=SAND if both else ROCK, linewidth=0)
        note(left, 0.5, 1.075, "drained" if both else "impermeable")
        left.fill_betweenx([0, 1], initial, facecolor=FILL, alpha=0.7)
        left.plot(initial, [0, 1], color=GREY, linewidth=1)
        left.fill_betweenx(_DEPTHS, u, facecolor=WATER, edgecolor=BLUE, linewidth=1.8)
        start = np.interp(_DEPTHS, [0, 1], initial)
        if np.any(u > start + 1e-6):
            risen = start, np.maximum(u, start)
            left.fill_betweenx(_DEPTHS, *risen, fc="none", ec=BLUE, lw=0, hatch="////")
        U = 100 * terzaghi.degree([Tv, *factors], initial=initial, base_drained=both)
        right.plot(factors, U[1:], color=RED, label="this case")
        _dot(right, Tv, U[0])
        return f"U = {U[0]:.0f} %; the greatest excess is {u.max():.2f} q"

    early = [0, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.15]
    late = [0.2, 0.3, 0.4, 0.5, 0.65, 0.85, 1.1, 1.5]
    return SliderFigure(
        panels,
        draw,
        Tv=Slider("Time factor Tv", early + late, Tv),
        drained=_drainage_slider(base_drained),
        shape=Slider("Initial condition", _SHAPES, "uniform"),
    )


def settlement_rate(
    final: float, thickness: float, cv: float, *, base_drained: bool = False
) -> SliderFigure:
    """Settlement against time as a layer's thickness, cv and drainage change.

    The layer of `thickness` (m) and `cv` (m²/s) settles by `final` (m); one of another
    thickness is taken to settle in proportion.
    """
    in_metres = Range("m", above=0, usual=(0, 30), hint="Give it in m.")
    final = in_metres.number("settlement_rate: final", final)
    thickness = Range("m", above=final).number("settlement_rate: thickness", thickness)
    cv = CONSOLIDATION_RATE.number("settlement_rate: cv", cv)
    T90, path = terzaghi.time_factor(0.9), thickness / (2 if base_drained else 1)
    years = 4.5 * T90 * path**2 / cv / year * _TIMES
    panels = Panels(
        "Settlement against time. The dot marks 90 % of the final settlement. We "
        "assume that the final settlement is proportional to the thickness."
    )
    ax = panels.add("Time (years)", "Settlement (mm)")
    ax.set(xlim=(0, years[-1]), ylim=(1.55 * final / mm, 0))
    worked = final * terzaghi.degree(cv * years * year / path**2)
    ax.plot(years, worked / mm, "--", color=GREY, label="original case")

    def draw(H: float, yearly: float, drained: str) -> str:
        scale, end = (H / _PATHS[drained]) ** 2 / yearly, final * H / thickness / mm
        ax.axhline(end, color=RED, linestyle=":", linewidth=1, label="final value")
        ax.plot(
            years, end * terzaghi.degree(years / scale), color=RED, label="this case"
        )
        if T90 * scale <= years[-1]:
            _dot(ax, T90 * scale, 0.9 * end)
        return f"90 % of {end:.0f} mm after {T90 * scale:.3g} years"

    rates = cv * year * np.array([0.25, 0.5, 1, 2, 4])
    return SliderFigure(
        panels,
        draw,
        H=Slider("Thickness", thickness * np.arange(4, 13) / 8, thickness, "m"),
        yearly=Slider("cv", rates, cv * year, "m²/year"),
        drained=_drainage_slider(base_drained),
    )


def fill_on_clay() -> SliderFigure:
    """A wide fill sinking into 8 m of clay, with mv = 1 m²/MN and cv = 2 m²/year."""
    thickness, mv, yearly, gamma = 8, 1e-3, 2, 20
    panels = Panels(
        "A wide fill on 8 m of soft clay. The first panel is a vertical section. "
        "The width of its blue area is the excess pore pressure at each depth, and its "
        "dotted line is the original ground surface. The second panel shows the "
        "settlement against time, and its dotted line is the final settlement. If "
        "you change the fill or choose rock, a dashed curve appears. It is for 4 m of "
        "fill, with sand under the clay."
    )
    ground = panels.add("Excess pore pressure (kPa)", "Depth (m)", xlim=(0, 130))
    ground.set(ylim=(9.5, -6.3), yticks=[0, 4, 8])
    ground.grid(False)
    ax = panels.add("Time (years)", "Settlement (mm)", xlim=(0, 30), ylim=(1000, 0))
    years = 30 * _TIMES
    T90 = terzaghi.time_factor(0.9)
    opening = mv * gamma * 4 * thickness * terzaghi.degree(yearly * years / 4**2)
    ax.plot(years, opening / mm, "--", color=GREY, linewidth=1)
    below = {"sand": (2, SAND), "rock": (1, ROCK)}

    def draw(time: float, height: float, base: str) -> str:
        (paths, colour), q = below[base], gamma * height
        per_year, final = yearly / (thickness / paths) ** 2, mv * q * thickness
        now = final * terzaghi.degree(per_year * time)
        ground.axhspan(now - height, now, facecolor=FILL, edgecolor=INK, linewidth=0.8)
        ground.axhspan(now, thickness, color=CLAYS[0], linewidth=0)
        ground.axhspan(thickness, 9.5, color=colour, linewidth=0)
        ground.axhline(0, color=INK, linestyle=":", linewidth=0.8)
        u = q * terzaghi.pressure(paths * _DEPTHS, per_year * time)
        z = now + (thickness - now) * _DEPTHS
        ground.fill_betweenx(z, u, facecolor=WATER, edgecolor=BLUE, linewidth=1.5)
        for depth, name in ((now - 0.6 * height, "fill"), (1.8, "clay"), (8.75, base)):
            note(ground, 127, depth, name, ha="right")
        ax.axhline(final / mm, color=GREY, linestyle=":", linewidth=1)
        ax.plot(years, final * terzaghi.degree(per_year * years) / mm, color=RED, lw=2)
        _dot(ax, time, now / mm)
        return (
            f"{now / mm:.0f} of {final / mm:.0f} mm so far; "
            f"90 % after {T90 / per_year:.1f} years"
        )

    times = [0, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 20, 30]
    return SliderFigure(
        panels,
        draw,
        time=Slider("Time", times, 2, "years"),
        height=Slider("Height of fill", [2, 3, 4, 5, 6], 4, "m"),
        base=Slider("Under the clay", below, "sand"),
    )
