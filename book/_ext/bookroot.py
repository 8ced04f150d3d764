"""Builds the book from the project's root, afresh, as pages that work offline."""

import os
import sys
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def every_page(_app: Sphinx, env: BuildEnvironment, *_changes: set[str]) -> list[str]:
    """Sphinx cannot see that a page depends on the package, so none is up to date."""
    return sorted(env.found_docs)


def drop_thebe(
    _app: Sphinx, _page: str, _template: str, context: dict[str, Any], _tree: object
) -> None:
    """Thebe is unused, and its script, declared twice, is an error on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename}{script.attributes.get('body')}".lower()
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    # The table of contents cannot reach above the source folder. Moving that folder
    # is unofficial, which is one reason why Sphinx stays pinned.
    app.srcdir = app.srcdir.parent
    sys.path.insert(0, str(app.srcdir))  # later extensions import from book/
    # The kernels inherit this, and then give slider figures as plain HTML.
    os.environ["CONSOLNB_STATIC"] = "1"
    # The pages of proofs and errata import from verification/.
    paths = [str(app.srcdir), os.environ.get("PYTHONPATH")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    app.connect("env-get-outdated", every_page)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True}
