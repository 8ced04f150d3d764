"""Time the kernel's share of every slider move: solving, drawing and making the SVG.

Each slider goes once through its values, with the others at their opening values, so
every time is that of a first visit. The times are CPU times, and need no browser.

Run from the project's root: python -m benchmarks.slider_frames [NOTEBOOK ...]
"""

import contextlib
import io
import json
import statistics
import sys
import time
from pathlib import Path
from unittest.mock import patch

from IPython.core.interactiveshell import InteractiveShell

from book.contents import ROOT
from consolnb.explore import SliderFigure

NOTEBOOKS = sorted(ROOT.glob("notebooks/*/*.ipynb"))


def figures_of(notebook):
    """Run the cells, and give each slider figure with the time that its cell took."""
    shell = InteractiveShell.instance(ast_node_interactivity="none")
    shell.reset()
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    while sources and "explore." not in sources[-1]:
        sources.pop()
    spy = patch.object(
        SliderFigure, "__init__", autospec=True, side_effect=SliderFigure.__init__
    )
    for source in sources:
        start = time.process_time()
        with (
            spy as made,
            contextlib.chdir(notebook.parent),
            contextlib.redirect_stdout(io.StringIO()),
        ):
            shell.run_cell(source).raise_error()
        for call in made.call_args_list:
            call.args[0]._repr_mimebundle_()  # as JupyterLab does, to show it
            yield call.args[0], time.process_time() - start


def move_times(frames):
    for slider, size in enumerate(frames.shape):
        for index in range(size):
            state = (*frames.start[:slider], index, *frames.start[slider + 1 :])
            if state != frames.start:
                start = time.process_time()
                frames.picture(frames.render(state))
                yield 1000 * (time.process_time() - start)


def main():
    print("figure  states  cell (s)  median (ms)  slowest (ms)")
    for notebook in map(Path, sys.argv[1:] or NOTEBOOKS):
        for figure, cell in figures_of(notebook):
            frames = figure._frames
            times, states = list(move_times(frames)), "×".join(map(str, frames.shape))
            print(
                f"{frames.panels._number:>6} {states:>7} {cell:9.1f} "
                f"{statistics.median(times):12.0f} {max(times):13.0f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
