"""Turns a drawing function into frames: a fixed background and what moves over it."""

import itertools
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import TypeAlias

from matplotlib.artist import Artist

from consolnb.explore.slider import Slider
from consolnb.figures import svg
from consolnb.figures.panels import Panels, unique_prefix
from consolnb.figures.style import LINES

# The position of each slider, as an index into its values.
Positions: TypeAlias = tuple[int, ...]
Draw: TypeAlias = Callable[..., object]
# Of a readout on a phone, as figure.css sets it.
_LINE_LETTERS, _LINE_PIXELS = 46, 17
_MOST_STATES = 5000


@dataclass(frozen=True)
class Frame:
    pieces: list[list[str]]  # SVG, by panel and then by artist
    readout: str


class Frames:
    def __init__(
        self, panels: Panels, draw: Draw, sliders: Mapping[str, Slider]
    ) -> None:
        self.panels, self.draw, self.sliders = panels, draw, dict(sliders)
        self.shape = tuple(len(slider.values) for slider in sliders.values())
        self.start: Positions = tuple(s.values.index(s.start) for s in sliders.values())
        self.prefixes = [unique_prefix() for _ in panels.axes]
        self.stored: dict[Positions, Frame] = {}
        self._fix_axes()
        self.backgrounds = panels._backgrounds()
        self._fixed = self._limits_and_titles()

    def states(self) -> Iterator[Positions]:
        if math.prod(self.shape) > _MOST_STATES:
            raise ValueError(
                f"A figure holds at most {_MOST_STATES} slider states; these sliders "
                f"have {' × '.join(map(str, self.shape))}. Give them fewer values."
            )
        return itertools.product(*map(range, self.shape))

    def corners(self) -> Iterator[Positions]:
        return itertools.product(*((0, size - 1) for size in self.shape))

    def render(self, state: Positions) -> Frame:
        if state in self.stored:
            return self.stored[state]
        with self.drawn(state) as (moving, readout):
            if (
                self._limits_and_titles() != self._fixed
                or self._labels() - self._legend
            ):
                raise ValueError(
                    "A slider figure's limits, titles and legend are fixed, but draw "
                    "changed one. Return changing text from draw instead."
                )
            layers = zip(self.panels._figures, moving, self.prefixes, strict=True)
            return Frame(list(itertools.starmap(svg.some_artists, layers)), readout)

    def picture(self, frame: Frame) -> str:
        contents = [
            f'{background}<g class="cn-moving">{"".join(pieces)}</g>'
            for background, pieces in zip(self.backgrounds, frame.pieces, strict=True)
        ]
        readout = (
            f'<div class="cn-readout" role="status" style="--cn-lines:{self._lines}">'
            f"{escape(frame.readout)}</div>"
        )
        return self.panels._picture(contents) + readout

    @cached_property
    def opening_picture(self) -> str:
        return self.picture(self.render(self.start))

    def _fix_axes(self) -> None:
        """Let free limits grow to hold the ends of the sliders, then freeze them."""
        readouts = []
        for state in self.corners():
            with self.drawn(state) as (_, readout):
                readouts.append(readout.partition("⚠")[0])
        with self.drawn(self.start) as (moving, readout):
            # Room for the longest readout keeps a slider still under the finger.
            self._lines = max(
                len(textwrap.wrap(text, _LINE_LETTERS)) for text in (*readouts, readout)
            )
            controls = sum(slider._phone_height() for slider in self.sliders.values())
            for ax in self.panels.axes:
                ax.autoscale_view()
                ax.set_autoscale_on(False)
            for artist in itertools.chain(*moving):
                artist.set_in_layout(False)
            self.panels._lay_out(controls + _LINE_PIXELS * self._lines)
            self._legend = self._labels()

    def _limits_and_titles(self) -> list[object]:
        return [
            (ax.viewLim.bounds, ax.get_title(), ax.get_xlabel(), ax.get_ylabel())
            for ax in self.panels.axes
        ]

    def _labels(self) -> set[str]:
        return {
            label
            for ax in self.panels.axes
            for label in ax.get_legend_handles_labels()[1]
        }

    @contextmanager
    def drawn(self, state: Positions) -> Iterator[tuple[list[list[Artist]], str]]:
        """Draw one state, yield its artists and readout, then remove the artists."""
        axes = self.panels.axes
        values = {
            name: slider.values[index]
            for (name, slider), index in zip(self.sliders.items(), state, strict=True)
        }
        background = {artist for ax in axes for artist in ax.get_children()}

        def added() -> list[list[Artist]]:
            new = ([a for a in ax.get_children() if a not in background] for ax in axes)
            return [sorted(artists, key=Artist.get_zorder) for artists in new]

        for ax in axes:
            ax.set_prop_cycle(color=LINES)
        try:
            # A method's warning belongs to one state, so it is shown with that state.
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", UserWarning)
                returned = self.draw(**values)
            texts = [returned] if isinstance(returned, str) else []
            texts += dict.fromkeys(f"⚠ {warning.message}" for warning in caught)
            yield added(), " ".join(texts)
        except Exception as error:
            error.add_note(f"The sliders were at {values}.")
            raise
        finally:
            for artist in itertools.chain(*added()):
                artist.remove()
