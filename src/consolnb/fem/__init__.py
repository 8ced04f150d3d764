"""Finite elements: Biot's coupled consolidation, and soil that yields.

Displacement is quadratic and pore pressure linear in each element. Strains are small,
and water and grains are incompressible. A layer with a `strength` is plastic, and any
other is linear elastic.
"""

from consolnb.fem.column import column
from consolnb.fem.general import solve
from consolnb.fem.plastic.body import Collapse
from consolnb.fem.plastic.element import oedometer, triaxial
from consolnb.fem.plastic.heave import critical_head
from consolnb.fem.plastic.loading import failure, load_test
from consolnb.fem.site import consolidate, unit_cell

__all__ = [
    "Collapse",
    "column",
    "consolidate",
    "critical_head",
    "failure",
    "load_test",
    "oedometer",
    "solve",
    "triaxial",
    "unit_cell",
]
