"""Folds each code cell tagged `solution` into the dropdown just before it."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError


def fold_solutions(app: Sphinx, doctree: nodes.document) -> None:
    for cell in list(doctree.findall(nodes.container)):
        if "tag_solution" not in cell["classes"]:
            continue
        dropdown = cell.previous_sibling()
        if not (
            isinstance(dropdown, nodes.container)
            and dropdown.get("design_component") == "dropdown"
        ):
            raise ExtensionError(
                f"{app.env.docname}: a cell tagged 'solution' must follow a dropdown."
            )
        cell.parent.remove(cell)
        dropdown.append(cell)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", fold_solutions)
    return {"parallel_read_safe": True}
