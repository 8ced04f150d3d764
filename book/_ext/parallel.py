"""Runs two notebooks at a time, on Linux. Jupyter Book has no option for it."""

import os
import sys

from myst_nb.sphinx_ import NbMetadataCollector, SphinxEnvType
from sphinx import builders
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

_PROCESSES = 2  # no more, since one chapter needs 1 GB

# Sphinx reads serially unless every extension says that it keeps nothing between
# pages. These keep nothing in an HTML build, but do not say so.
_STATELESS = (
    "sphinx-mathjax-offline",
    "sphinx_jupyterbook_latex",
    "sphinx_multitoc_numbering",
)


def _in_pairs(pages: list[str], _processes: int) -> list[list[str]]:
    return [pages[first : first + 2] for first in range(0, len(pages), 2)]


def share_the_pages(app: Sphinx) -> None:
    # Sphinx forks, which Windows cannot do and macOS does not do safely.
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < _PROCESSES:
        return
    if app.builder.format == "html":
        app.parallel = _PROCESSES
        # In Sphinx's own batches of 15 pages, the last runs alone for minutes.
        vars(builders)["make_chunks"] = _in_pairs
        for name in app.extensions.keys() & _STATELESS:
            app.extensions[name].parallel_read_safe = True
        # The kernels inherit this. Their threads would only fight for the cores.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def stop_if_one_failed(_app: Sphinx, env: SphinxEnvType) -> None:
    """Raised in the process that ran the cell, the error would lose its cause."""
    runs = {page: NbMetadataCollector.get_exec_data(env, page) for page in env.all_docs}
    if failed := [page for page, run in runs.items() if run and not run["succeeded"]]:
        raise ExtensionError(f"A cell failed in {', '.join(failed)}. See above.")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", share_the_pages)
    app.connect("env-updated", stop_if_one_failed)
    return {"parallel_read_safe": True}
