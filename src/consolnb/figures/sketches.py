"""The book's sketches, by name."""

import pkgutil
from collections.abc import Callable
from functools import cache
from importlib import import_module

from consolnb.figures.panels import Panels
from consolnb.illustrations import sketches


@cache
def _sketches() -> dict[str, Callable[[], Panels]]:
    modules = pkgutil.iter_modules(sketches.__path__, f"{sketches.__name__}.")
    return {
        name: draw
        for module in modules
        for name, draw in import_module(module.name).SKETCHES.items()
    }


def sketch(name: str) -> Panels:
    """One of the book's sketches, by name. An unknown name lists the known ones."""
    if name not in _sketches():
        known = ", ".join(map(repr, _sketches()))
        raise ValueError(f"sketch: name must be one of {known}; got {name!r}.")
    return _sketches()[name]()
