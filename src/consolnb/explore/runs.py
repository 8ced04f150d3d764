"""Slider figures of a finished run: its drains, its times or its load steps."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from consolnb._checks import check_kind
from consolnb._display import significant, time_unit
from consolnb._numerics.history import TIME
from consolnb.consolidation.result import Consolidation
from consolnb.consolidation.run import solve
from consolnb.explore.figure import SliderFigure, showing_refusals
from consolnb.explore.slider import Slider
from consolnb.figures import fields
from consolnb.figures.consolidation import curve_times, isochrone_depths
from consolnb.figures.ground import depth_panel
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, FAINT, GREY, INK, RED
from consolnb.units import mm

if TYPE_CHECKING:
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest
    from consolnb.fem.analyses.site import Coupled

_MOST_TIMES = 20
_SPACINGS = np.array([0.6, 0.8, 1, 1.25, 1.5, 2])  # of the run's own


def drain_grid(run: Consolidation, date: float) -> SliderFigure:
    """A run with drains, as their spacing and length change, and its state at a date.

    `date` is in s. The dashed curves are the run itself. U is the `primary_degree`.
    """
    check_kind(
        "drain_grid: run", run, "the result of consolidate for one x", Consolidation
    )
    problem, drains = run._problem, run._problem.drains
    if drains is None:
        raise ValueError("drain_grid needs a run with drains; this one has none.")
    date = TIME.number("date", date)
    problem.time_scales.check_other(run.times, date=date)
    name, unit = run._time_unit
    times = curve_times(run, max(float(np.max(run.times)), date))
    panels = Panels(
        f"Settlement, and the excess pressure after {significant(date / unit)} "
        f"{name}. The dashed curves are the worked case."
    )
    ax = panels.add(f"Time ({name})", "Settlement (mm)", down=True)
    ax.plot(times / unit, run.settlement_at(times) / mm, "--", color=GREY)
    ax.axhline(run.final / mm, color=GREY, linestyle=":", linewidth=1)
    column = depth_panel(panels, "Excess pore pressure (kPa)", run.profile)
    z = isochrone_depths(run)
    column.plot(run._pressure(np.array(date), z), z, "--", color=GREY)

    def draw(spacing: float, length: float) -> str:
        grid = replace(drains, spacing=spacing, length=length)
        tried = solve(replace(problem, drains=grid), date)
        ax.plot(times / unit, tried._settled(times) / mm, color=RED)
        ax.plot(date / unit, tried.settlement / mm, "o", color=RED)
        depths = isochrone_depths(tried)
        column.plot(tried.excess_pressure(depths), depths, color=BLUE)
        column.axhline(length, color=INK, linestyle="-.", lw=0.8, label="drain tips")
        symbol = "primary U" if tried._degrees_differ else "U"
        reached = f"{symbol} = {tried.primary_degree:.0%}"
        return f"{tried.settlement / mm:.0f} mm by then; {reached}"

    slow = [c.bottom for c in problem.columns if c.layer.law and not c.layer.drained]
    lengths = np.linspace(problem.surface, max(slow, default=problem.tip), 7)[2:]
    return SliderFigure(
        panels,
        showing_refusals(draw),
        spacing=Slider("Spacing", _SPACINGS * drains.spacing, drains.spacing, "m"),
        length=Slider("Depth of the tips", lengths, problem.tip, "m"),
    ).precomputed()


def pressure_field(run: "Coupled") -> SliderFigure:
    """The excess pressure and the surface of a finite-element run, at its times."""
    from consolnb.fem.analyses.site import Coupled  # slow to import

    check_kind("pressure_field: run", run, "a run of fem.consolidate", Coupled)
    times = np.unique(run.times)
    if times.size < 2:
        raise ValueError(
            "pressure_field needs a run with two times or more. For one, use "
            "figures.plot(run.at(time))."
        )
    name, unit = time_unit(float(times[times.size // 2]))
    kept = np.linspace(0, times.size - 1, min(times.size, _MOST_TIMES), dtype=int)
    states = {time / unit: run.at(time) for time in times[kept].tolist()}
    first, *_ = snapshots = list(states.values())
    panels = Panels(
        "The excess pore pressure in the ground, and the settlement of its surface. "
        "The dashed curve is the last."
    )
    ax = fields.ground_panel(panels, first, fields.FIELDS["pressure"][0])
    steps = fields.levels(*(fields.values(state, "pressure") for state in snapshots))
    fields.colour_bar(ax, "pressure", steps)
    x = np.linspace(*ax.get_xlim(), 81)
    trough = panels.add(ax.get_xlabel(), "Settlement (mm)", down=True)
    trough.plot(x, snapshots[-1].displacement(x, 0).z / mm, "--", color=GREY)
    trough.axhline(0, color=GREY, linewidth=0.8)

    def draw(time: float) -> str:
        state = states[time]
        fields.contours(ax, state, "pressure", steps)
        trough.plot(x, state.displacement(x, 0).z / mm, color=RED)
        settled = run.settlement_at(state.time)
        share = settled / run.final
        return f"{significant(settled / mm)} mm, which is {share:.0%} of the final"

    return SliderFigure(panels, draw, time=Slider("Time", states, min(states), name))


def yielding(test: "LoadTest | CriticalHead") -> SliderFigure:
    """Where the soil is at failure, at each step of a load or of a head."""
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest  # slow to import

    kinds = "a result of fem.load_test, fem.failure or fem.critical_head"
    check_kind("yielding: test", test, kinds, LoadTest, CriticalHead)
    if isinstance(test, LoadTest):
        quantity, unit, loads, moved = "Pressure", "kPa", test.pressure, test.settlement
        effect = "Settlement"
    else:
        quantity, unit, loads = "Head", "m", test.head
        effect = "Lean" if test.lean.any() else "Heave"
        moved = test.lean if effect == "Lean" else test.heave
    steps = [step for step in range(loads.size) if step or loads[0]]
    if len(steps) < 2:
        raise ValueError("yielding needs a load test with two or more shares.")
    panels = Panels("Where the soil is at failure, and the curve up to this step.")
    ax = fields.ground_panel(panels, test.at(), fields.FIELDS["yield"][0])
    shares = np.array([0.25, 0.5, 0.75])
    fields.colour_bar(ax, "yield", shares)
    curve = panels.add(
        f"{quantity} ({unit})", f"{effect} (mm)", down=effect == "Settlement"
    )
    curve.plot([0, *loads], [0, *moved / mm], color=FAINT, linewidth=3)

    def draw(step: int) -> str:
        fields.contours(ax, test.at(step), "yield", shares)
        curve.plot([0, *loads[: step + 1]], [0, *moved[: step + 1] / mm], color=RED)
        curve.plot(loads[step], moved[step] / mm, "o", color=RED)
        load, share = significant(loads[step]), loads[step] / loads.max()
        shown = significant(moved[step] / mm)
        return f"{shown} mm at {load} {unit} ({share:.0%} of the greatest)"

    return SliderFigure(
        panels, draw, step=Slider("Step", steps, steps[len(steps) // 3])
    )
