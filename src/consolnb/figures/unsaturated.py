"""Retention curves, and the runs of an unsaturated layer."""

import numpy as np

from consolnb._display import time_unit
from consolnb.figures.consolidation import draw_isochrones, spread_times
from consolnb.figures.fields import FIELDS
from consolnb.figures.panels import Panels
from consolnb.figures.style import INK
from consolnb.units import mm
from consolnb.unsaturated.fitting import RetentionFit
from consolnb.unsaturated.layer import LayerRun
from consolnb.unsaturated.linear import HandEstimate, TwoStage
from consolnb.unsaturated.points import RetentionPoints
from consolnb.unsaturated.retention import OVEN_DRY
from consolnb.unsaturated.run import TwoPhase

PROFILES = {
    "air pressure": LayerRun.air_pressure,
    "water pressure": LayerRun.water_pressure,
    "saturation": LayerRun.saturation,
}
_MOST_ISOCHRONES = 5


def retention_panel(panels: Panels, result: RetentionFit | RetentionPoints) -> None:
    points = result.points if isinstance(result, RetentionFit) else result
    suction = points.suction
    least = np.min(suction, where=suction > 0, initial=OVEN_DRY) / 3
    ax = panels.add("Suction (kPa)", "Water content", xscale="log")
    if isinstance(result, RetentionFit):
        span = np.geomspace(least, min(3 * suction.max(), OVEN_DRY), 100)
        for name, style in zip(result.curves, ("-", "--", ":"), strict=True):
            ax.plot(span, result.water_content(name, span), style, label=name)
    # A point with no suction stands at the left end.
    ax.plot(np.maximum(suction, least), points.water_content, "o", color=INK, ms=3.5)


def settlement_panel(panels: Panels, run: TwoPhase | TwoStage | HandEstimate) -> None:
    times, order = np.unique(run.times, return_index=True)
    name, unit = time_unit(float(np.median(times)))
    ax = panels.add(f"Time ({name})", "Settlement (mm)", down=True)
    if times[-1] > 100 * times[times > 0].min(initial=np.inf):
        ax.set_xscale("log")
    ax.plot(times / unit, np.ravel(run.settlement)[order] / mm, ".-")


def layer_panel(panels: Panels, run: LayerRun, name: str) -> None:
    if name == "settlement":
        settlement_panel(panels, run)
        return
    ax = panels.add(FIELDS[name][0], "Depth (m)", ylim=(run.nodes[-1], 0))
    picked, times = spread_times(run.times, _MOST_ISOCHRONES), np.ravel(run.times)
    rows = np.reshape(PROFILES[name](run, run.nodes), (times.size, -1))[picked]
    unit = time_unit(float(np.median(np.unique(times))))
    draw_isochrones(ax, rows, run.nodes, times[picked], unit, digits=2)
