"""Curves of load tests and of element tests."""

from consolnb.figures.panels import Panels
from consolnb.units import mm


def draw(panels: Panels, test: object) -> None:
    from consolnb.fem.plastic.curves import CriticalHead, LoadTest  # slow to import
    from consolnb.fem.plastic.element import ElementTest

    if isinstance(test, LoadTest):
        ax = panels.add("Pressure (kPa)", "Settlement (mm)", down=True)
        ax.plot([0, *test.pressure], [0, *test.settlement / mm], ".-")
    elif isinstance(test, CriticalHead):
        ax = panels.add("Head (m)", "Movement (mm)")
        ax.plot(test.heads, test.heave / mm, ".-", label="heave of the floor")
        if test.lean.any():
            ax.plot(test.heads, test.lean / mm, ".--", label="lean of the wall")
    elif isinstance(test, ElementTest):
        panels.add("Vertical strain (%)", "q (kPa)").plot(100 * test.strain, test.q)
        panels.add("p′ (kPa)", "q (kPa)").plot(test.p, test.q)
    else:
        raise ValueError(f"plot has no figure for a {type(test).__name__}.")
