"""Curves of load tests and of element tests."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from consolnb.figures.panels import Panels
from consolnb.units import mm

if TYPE_CHECKING:
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest
    from consolnb.fem.analyses.element import ElementTest


def drawing(result: object) -> Callable[[Panels], None] | None:
    """What draws this result, if it is one of these tests."""
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest  # slow to import
    from consolnb.fem.analyses.element import ElementTest

    if isinstance(result, LoadTest):
        return partial(_load, result)
    if isinstance(result, CriticalHead):
        return partial(_head, result)
    return partial(_element, result) if isinstance(result, ElementTest) else None


def _load(test: "LoadTest", panels: Panels) -> None:
    ax = panels.add("Pressure (kPa)", "Settlement (mm)", down=True)
    ax.plot([0, *test.pressure], [0, *test.settlement / mm], ".-")


def _head(test: "CriticalHead", panels: Panels) -> None:
    ax = panels.add("Head (m)", "Movement (mm)")
    ax.plot(test.head, test.heave / mm, ".-", label="heave of the floor")
    if test.lean.any():
        ax.plot(test.head, test.lean / mm, ".--", label="lean of the wall")


def _element(test: "ElementTest", panels: Panels) -> None:
    panels.add("Vertical strain (%)", "q (kPa)").plot(100 * test.strain, test.q)
    panels.add("p′ (kPa)", "q (kPa)").plot(test.p, test.q)
