"""A slider figure as ipywidgets, redrawn by the kernel."""

from html import escape
from typing import Any

import ipywidgets

from consolnb.explore.frames import Frames
from consolnb.figures.panels import CARD_CLASSES, style_sheet
from consolnb.figures.style import BLUE

# The card is white in every theme, so the widgets' own colours must not follow it.
_WIDGET_STYLE = """<style>
.cn-figure { --jp-widgets-color: #1f2933; --jp-widgets-label-color: #1f2933;
  --jp-widgets-readout-color: #1f2933; --jp-widgets-font-size: 14px; }
.cn-figure .widget-html-content { line-height: 1.4; }
.cn-figure .widget-readout { min-width: 9em; text-align: left; }
</style>"""


def widget(frames: Frames) -> Any:
    picture = ipywidgets.HTML(frames.opening_picture)
    controls = [
        ipywidgets.SelectionSlider(
            options=slider._texts(),
            index=index,
            description=slider.label,
            style={"description_width": "11em", "handle_color": BLUE},
            layout={"width": "95%", "max_width": "640px", "align_self": "center"},
        )
        for slider, index in zip(frames.sliders.values(), frames.start, strict=True)
    ]

    def redraw(_change: object) -> None:
        try:
            state = tuple(control.index for control in controls)
            picture.value = frames.picture(frames.render(state))
        except Exception as error:
            # JupyterLab sends a callback's error to a log that few people open.
            picture.value = f'<div class="cn-readout">{escape(repr(error))}</div>'
            raise

    for control in controls:
        control.observe(redraw, "index")
    footer = ipywidgets.HTML(style_sheet() + _WIDGET_STYLE + frames.panels._caption())
    box = ipywidgets.VBox([picture, *controls, footer])
    for name in CARD_CLASSES:
        box.add_class(name)
    return box
