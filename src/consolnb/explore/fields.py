"""Sliders through the times or the steps of a finite-element run."""

from typing import TYPE_CHECKING

import numpy as np

from consolnb._checks import check_kind
from consolnb._display import significant, time_unit
from consolnb.explore.figure import SliderFigure
from consolnb.explore.slider import Slider
from consolnb.figures import fields
from consolnb.figures.panels import Panels
from consolnb.figures.style import FAINT, GREY, RED
from consolnb.units import mm

if TYPE_CHECKING:
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest
    from consolnb.fem.analyses.site import Coupled

_MOST_TIMES = 20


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
    times = times[
        np.linspace(0, times.size - 1, min(times.size, _MOST_TIMES), dtype=int)
    ]
    states = {time / unit: run.at(time) for time in times.tolist()}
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
        cause, unit, loads, moved = "Pressure", "kPa", test.pressure, test.settlement
        effect = "Settlement"
    else:
        cause, unit, loads = "Head", "m", test.head
        effect, moved = (
            ("Lean", test.lean) if test.lean.any() else ("Heave", test.heave)
        )
    steps = [step for step in range(loads.size) if step or loads[0]]
    if len(steps) < 2:
        raise ValueError("yielding needs a load test with two or more shares.")
    panels = Panels("Where the soil is at failure, and the curve up to this step.")
    ax = fields.ground_panel(panels, test.at(), fields.FIELDS["yield"][0])
    shares = np.array([0.25, 0.5, 0.75])
    fields.colour_bar(ax, "yield", shares)
    curve = panels.add(
        f"{cause} ({unit})", f"{effect} (mm)", down=effect == "Settlement"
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
