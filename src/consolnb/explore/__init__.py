"""Figures with sliders: the book's own, and the means to declare yours."""

from consolnb.explore.consolidation import (
    fill_on_clay,
    fourier_terms,
    isochrones,
    piston,
    settlement_rate,
)
from consolnb.explore.drains import drain_grid
from consolnb.explore.fields import pressure_field, yielding
from consolnb.explore.figure import SliderFigure
from consolnb.explore.picks import picks
from consolnb.explore.settlement import neighbour, preconsolidation, pumping, sublayers
from consolnb.explore.slider import Slider
from consolnb.explore.stresses import stress_beside, stress_bulb, water_table
from consolnb.explore.upload import Upload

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
