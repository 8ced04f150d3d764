"""Settlement and consolidation of soils.

Units are m, kN, kPa and s. Compression and settlement are positive, and depth runs
downwards. `figures` and `explore` load matplotlib when they are first used.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from consolnb import terzaghi, units
from consolnb.ground.laws import LinearLaw, LogLaw, Strength
from consolnb.ground.layer import Layer
from consolnb.ground.phases import phases
from consolnb.ground.profile import Profile
from consolnb.loads.change import stress_change
from consolnb.loads.drawdown import Drawdown
from consolnb.loads.shapes import (
    Circle,
    Embankment,
    LineLoad,
    PointLoad,
    Rectangle,
    Strip,
    Uniform,
)
from consolnb.settlement.final import settle
from consolnb.tables import Table

if _TYPE_CHECKING:
    from consolnb import explore, figures

__all__ = [
    "Circle",
    "Drawdown",
    "Embankment",
    "Layer",
    "LineLoad",
    "LinearLaw",
    "LogLaw",
    "PointLoad",
    "Profile",
    "Rectangle",
    "Strength",
    "Strip",
    "Table",
    "Uniform",
    "explore",
    "figures",
    "phases",
    "settle",
    "stress_change",
    "terzaghi",
    "units",
]


def __getattr__(name: str) -> object:
    if name in ("explore", "figures"):
        return _import_module(f"consolnb.{name}")
    raise AttributeError(f"module 'consolnb' has no attribute {name!r}")
