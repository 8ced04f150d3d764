"""A slider figure as self-contained HTML, with every frame computed in advance."""

import base64
import gzip
import json
from html import escape
from importlib.resources import files

from consolnb.explore.frames import Frames
from consolnb.explore.slider import Slider
from consolnb.figures.panels import card, unique_prefix


def standalone_html(frames: Frames) -> str:
    script = (files("consolnb.explore") / "player.js").read_text(encoding="utf-8")
    return card(
        frames.opening_picture
        + "".join(map(_control, frames.sliders.values(), frames.start))
        + frames.panels._caption()
        + f'<script type="application/octet-stream">{_packed(frames)}</script>'
        + f"<script>{script}</script>"
    )


def _control(slider: Slider, index: int) -> str:
    if slider._named:
        return _buttons(slider, index)
    label, text = escape(slider.label), escape(slider._texts()[index])
    return (
        f'<label class="cn-slider"><span>{label}</span>'
        f'<input type="range" min="0" max="{len(slider.values) - 1}" value="{index}" '
        f'aria-label="{label}" aria-valuetext="{text}" autocomplete="off">'
        f"<output>{text}</output></label>"
    )


def _buttons(slider: Slider, chosen: int) -> str:
    label, group = escape(slider.label), unique_prefix()
    buttons = "".join(
        f'<label><input type="radio" name="{group}" value="{index}" autocomplete="off"'
        f"{' checked' if index == chosen else ''}><span>{escape(text)}</span></label>"
        for index, text in enumerate(slider._texts())
    )
    return (
        f'<div class="cn-choice" role="radiogroup" aria-label="{label}">'
        f"<span>{label}</span><div>{buttons}</div></div>"
    )


def _packed(frames: Frames) -> str:
    # Many pieces depend on only some of the sliders, so each is stored once.
    numbers: dict[str, int] = {}
    states = []
    for state in frames.states():
        frame = frames.render(state)
        panels = [
            [numbers.setdefault(piece, len(numbers)) for piece in pieces]
            for pieces in frame.pieces
        ]
        states.append({"panels": panels, "readout": frame.readout})
    texts = [slider._texts() for slider in frames.sliders.values()]
    data = json.dumps({"pieces": list(numbers), "states": states, "texts": texts})
    return base64.b64encode(gzip.compress(data.encode(), mtime=0)).decode()
