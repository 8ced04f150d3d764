"""One call that draws any result."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeGuard

from consolnb._display import time_unit
from consolnb.consolidation.result import Consolidation
from consolnb.figures import (
    consolidation,
    excavations,
    fields,
    oedometer,
    plastic,
    time_curves,
    unsaturated,
)
from consolnb.figures.panels import Panels
from consolnb.monitoring import Forecast
from consolnb.oedometer.compression import Compression
from consolnb.oedometer.rate import Rate
from consolnb.oedometer.record import OedometerTest
from consolnb.readings import Readings
from consolnb.seepage.excavation import Excavation
from consolnb.unsaturated.fitting import RetentionFit
from consolnb.unsaturated.hand import HandEstimate
from consolnb.unsaturated.layer import LayerRun
from consolnb.unsaturated.linear import TwoStage
from consolnb.unsaturated.points import RetentionPoints
from consolnb.unsaturated.run import TwoPhase
from consolnb.walls.beam import Wall

if TYPE_CHECKING:
    from consolnb.fem.engine.snapshot import Snapshot


def _is_snapshot(result: object) -> "TypeGuard[Snapshot]":
    from consolnb.fem.engine.snapshot import Snapshot  # slow to import

    return isinstance(result, Snapshot)


def plot(result: object, *only: str, caption: str | None = None) -> Panels:
    """Draw a test, readings, or a result with the constructions that gave it.

    `only` names the panels to keep: for `fit_compression`, among "slopes",
    "Casagrande", "Pacheco Silva" and "Becker"; for `fit_cv`, among "Taylor",
    "Casagrande" and "least squares"; for `consolidate`, "settlement" or "isochrones".
    Of a finite-element `.at(time)` it draws "pressure" and "mesh", or on request
    "settlement" and "stress", and for plastic soil "yield", "shear strain" and, in a
    load test, "mechanism"; for unsaturated soil "air pressure", "water pressure",
    "saturation" and "void ratio". Of `seepage.excavation` it draws the flow net, and of
    a wall its "pressure", "shear", "moment" and "deflection".
    """

    def start(
        name: str, words: str, known: Iterable[str] = ()
    ) -> tuple[Panels, list[str]]:
        names = list(known)
        if unknown := [panel for panel in only if panel not in names]:
            raise ValueError(
                f"plot: this result has the panels {names}; got {unknown[0]!r}."
            )
        return Panels(caption or (f"{name}. {words}" if name else words)), list(
            only
        ) or names

    if isinstance(result, OedometerTest):
        panels, _ = start(result.name, "Void ratio at the end of each load step.")
        oedometer.curve_panel(panels, result)
    elif isinstance(result, Compression):
        words = "The compression curve, and the lines drawn on it."
        panels, names = start(result.test.name, words, ["slopes", *result.sigma_p])
        for name in names:
            if name == "slopes":
                oedometer.slopes_panel(panels, result)
            else:
                oedometer.construction_panel(
                    panels, result, name, result._constructions[name]
                )
    elif isinstance(result, Readings):
        panels, _ = start(result.name, "Settlement against time.")
        time_curves.readings_panel(panels, result)
    elif isinstance(result, Rate):
        words = "The readings of one load step, and how cv is found from them."
        panels, names = start(result.readings.name, words, result.cv)
        for name in names:
            time_curves.rate_panel(panels, result, name, result._constructions[name])
    elif isinstance(result, Forecast):
        words = f"The {result.method} construction, and the forecast that it gives."
        panels, _ = start(result.readings.name, words)
        time_curves.forecast_panels(panels, result)
    elif isinstance(result, Consolidation):
        draws = {
            "settlement": consolidation.settlement_panel,
            "isochrones": consolidation.isochrone_panel,
        }
        panels, names = start("", "How the ground consolidates.", draws)
        for name in names:
            draws[name](panels, result)
    elif isinstance(result, RetentionFit | RetentionPoints):
        panels, _ = start("", "The measured points, and any curves fitted to them.")
        unsaturated.retention_panel(panels, result)
    elif isinstance(result, LayerRun):
        words = "How the layer settles, and what its fluids do."
        panels, names = start("", words, ["settlement", *unsaturated.PROFILES])
        for name in names:
            unsaturated.layer_panel(panels, result, name)
    elif isinstance(result, TwoPhase | TwoStage | HandEstimate):
        panels, _ = start("", "How the soil settles.")
        unsaturated.settlement_panel(panels, result)
    elif isinstance(result, Excavation):
        panels, _ = start("", "The flow net: flow lines, and dashed equipotentials.")
        excavations.flow_net(panels.add("x (m)", "Depth (m)"), result)
    elif isinstance(result, Wall):
        words = "Down the wall. The dashed line is the floor."
        panels, names = start("", words, excavations.diagrams(result))
        for name in names:
            excavations.wall_panel(panels, result, name)
    elif _is_snapshot(result):
        name, unit = time_unit(result.time)
        words = (
            f"The ground {result._when or f'after {result.time / unit:.3g} {name}'}."
        )
        panels, names = start("", words, [*fields.names(result), "mesh"])
        for name in names if only else ("pressure", "mesh"):
            if name == "mesh":
                fields.mesh_panel(panels, result)
            else:
                fields.field_panel(panels, result, name)
    elif draw := plastic.drawing(result):
        panels, _ = start("", "The curve of the test.")
        draw(panels)
    else:
        raise ValueError(
            f"plot has no figure for a {type(result).__name__}. Give it one test, one "
            "set of readings, the result of a method, or a design's run."
        )
    return panels
