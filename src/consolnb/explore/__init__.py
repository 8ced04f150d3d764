"""Figures with sliders: the book's own, and the means to declare yours."""

from consolnb.explore.consolidation import (
    fill_on_clay,
    isochrones,
    piston,
    rate,
    series,
)
from consolnb.explore.figure import SliderFigure
from consolnb.explore.settlement import neighbour, preconsolidation, pumping, sublayers
from consolnb.explore.slider import Slider
from consolnb.explore.stresses import stress_beside, stress_bulb, water_table

__all__ = [
    "Slider",
    "SliderFigure",
    "fill_on_clay",
    "isochrones",
    "neighbour",
    "piston",
    "preconsolidation",
    "pumping",
    "rate",
    "series",
    "stress_beside",
    "stress_bulb",
    "sublayers",
    "water_table",
]
