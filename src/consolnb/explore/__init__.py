"""Figures with sliders: the book's own, and the means to declare yours."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from consolnb.explore.figure import SliderFigure
from consolnb.explore.picks import picks
from consolnb.explore.runs import drain_grid, pressure_field, yielding
from consolnb.explore.slider import Slider
from consolnb.explore.upload import Upload

if _TYPE_CHECKING:
    from consolnb.illustrations.demonstrations.consolidation import (
        fill_on_clay,
        fourier_terms,
        isochrones,
        piston,
        settlement_rate,
    )
    from consolnb.illustrations.demonstrations.site import (
        neighbour,
        preconsolidation,
        pumping,
        stress_beside,
        stress_bulb,
        sublayers,
        water_table,
    )

__all__ = [
    "Slider",
    "SliderFigure",
    "Upload",
    "drain_grid",
    "fill_on_clay",
    "fourier_terms",
    "isochrones",
    "neighbour",
    "picks",
    "piston",
    "preconsolidation",
    "pressure_field",
    "pumping",
    "settlement_rate",
    "stress_beside",
    "stress_bulb",
    "sublayers",
    "water_table",
    "yielding",
]

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # The demonstrations are built with this package, so they load on first use.
        if name in __all__:
            for subject in ("consolidation", "site"):
                module = _import_module(
                    f"consolnb.illustrations.demonstrations.{subject}"
                )
                if hasattr(module, name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
