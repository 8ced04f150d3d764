"""Curves of load tests and of element tests."""

from typing import TYPE_CHECKING

from consolnb.figures.panels import Panels
from consolnb.units import mm

if TYPE_CHECKING:
    from consolnb.fem.analyses.curves import CriticalHead, LoadTest
    from consolnb.fem.analyses.element import ElementTest


def load_panel(panels: Panels, test: "LoadTest") -> None:
    ax = panels.add("Pressure (kPa)", "Settlement (mm)", down=True)
    ax.plot([0, *test.pressure], [0, *test.settlement / mm], ".-")


def head_panel(panels: Panels, test: "CriticalHead") -> None:
    ax = panels.add("Head (m)", "Movement (mm)")
    ax.plot(test.head, test.heave / mm, ".-", label="heave of the floor")
    if test.lean.any():
        ax.plot(test.head, test.lean / mm, ".--", label="lean of the wall")


def element_panels(panels: Panels, test: "ElementTest") -> None:
    panels.add("Vertical strain (%)", "q (kPa)").plot(100 * test.strain, test.q)
    panels.add("p′ (kPa)", "q (kPa)").plot(test.p, test.q)
