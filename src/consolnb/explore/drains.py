"""A slider figure for the drains of a site."""

from dataclasses import replace

import numpy as np

from consolnb._checks import check_kind
from consolnb._display import significant
from consolnb._numerics.history import TIME
from consolnb.consolidation.result import Consolidation
from consolnb.consolidation.run import solve
from consolnb.explore.figure import SliderFigure, showing_refusals
from consolnb.explore.slider import Slider
from consolnb.figures.consolidation import curve_times, isochrone_depths
from consolnb.figures.ground import depth_panel
from consolnb.figures.panels import Panels
from consolnb.figures.style import BLUE, GREY, INK, RED
from consolnb.units import mm

_SPACINGS = np.array([0.6, 0.8, 1, 1.25, 1.5, 2])  # of the run's own


def drain_grid(run: Consolidation, date: float) -> SliderFigure:
    """A run with drains, as their spacing and length change, and its state at a date.

    `date` is in s. The dashed curves are the run itself. U is the `primary_degree`.
    """
    check_kind("drain_grid: run", run, "the result of consolidate", Consolidation)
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
