"""A figure with sliders, declared once for JupyterLab and for the built book."""

import functools
from os import PathLike
from pathlib import Path
from typing import Any, Self

from consolnb._checks import check_kind
from consolnb._display import is_static
from consolnb.explore.frames import Draw, Frames
from consolnb.explore.page import standalone_html
from consolnb.explore.slider import Slider
from consolnb.figures.panels import Panels, card
from consolnb.figures.saving import save


class SliderFigure:
    """Panels that `draw` repaints whenever one of the named sliders moves.

    What is on the panels already stays as the background. `draw` receives each
    slider's value by name and plots with ordinary matplotlib calls. It may return a
    line of text, shown under the picture together with any warning that it raised.
    Axis limits that were not set grow to hold the ends of the sliders, then stay fixed.

    In a notebook it shows as ipywidgets. While the book is built it shows as `html()`.
    """

    def __init__(self, panels: Panels, draw: Draw, /, **sliders: Slider) -> None:
        check_kind("SliderFigure: panels", panels, "a Panels", Panels)
        if not sliders:
            raise ValueError("SliderFigure needs at least one Slider; got none.")
        for name, slider in sliders.items():
            check_kind(f"SliderFigure: {name}", slider, "a Slider", Slider)
        self._frames = Frames(panels, draw, sliders)
        self._precomputed = False

    def numbered(self, number: str, label: str, caption: str | None = None) -> Self:
        """Give the figure a number, a label and a caption. See `Panels.numbered`."""
        self._frames.panels.numbered(number, label, caption)
        return self

    def precomputed(self) -> Self:
        """Draw every state when the figure is shown in a notebook. Returns the figure.

        Use it if `draw` is slow: the cell takes longer, and then no move has to wait.
        """
        self._precomputed = True
        return self

    def savefig(
        self, path: str | PathLike[str], *, dpi: float = 200, overwrite: bool = False
    ) -> Path:
        """Save the opening state, with its values and readout. See `Panels.savefig`."""
        frames = self._frames
        values = ", ".join(
            f"{slider.label}: {slider._texts()[index]}"
            for slider, index in zip(frames.sliders.values(), frames.start, strict=True)
        )
        with frames.drawn(frames.start) as (_, readout):
            footer = f"{values}. {readout}"
            return save(frames.panels._figures, footer, path, dpi, overwrite)

    def html(self) -> str:
        """HTML whose sliders work with no kernel and no network."""
        return standalone_html(self._frames)

    def __repr__(self) -> str:
        return f"<Slider figure: {self._frames.panels.caption}>"

    def _repr_mimebundle_(self, **_options: object) -> dict[str, Any]:
        if is_static():
            return {"text/html": self.html()}
        from consolnb.explore.live import widget  # ipywidgets is slow to import

        frames = self._frames
        if self._precomputed:
            frames.stored = {state: frames.render(state) for state in frames.states()}
        # Viewers without a kernel fall back on the opening picture.
        still = frames.opening_picture + frames.panels._caption()
        bundle = widget(frames)._repr_mimebundle_()
        return {**bundle, "text/html": card(still), "text/plain": repr(self)}


def showing_refusals(draw: Draw) -> Draw:
    """Show a ValueError as the readout, for states that the site does not allow."""

    @functools.wraps(draw)
    def guarded(**values: object) -> object:
        try:
            return draw(**values)
        except ValueError as refusal:
            return f"⚠ {refusal}"

    return guarded
