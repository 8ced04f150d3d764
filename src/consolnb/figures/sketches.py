"""The book's sketches, by name."""

import pkgutil
from collections.abc import Callable
from importlib import import_module

from consolnb.figures.panels import Panels
from consolnb.illustrations import sketches

_Draw = Callable[[Panels], None]
_KNOWN: dict[str, tuple[_Draw, float]] = {}


def named(name: str, height: float = 3.1) -> Callable[[_Draw], _Draw]:
    """Let `sketch` find a function that draws. Its docstring is the caption."""
    return lambda draw: _KNOWN.setdefault(name, (draw, height))[0]


def sketch(name: str) -> Panels:
    """One of the book's sketches, by name. An unknown name lists the known ones."""
    for module in pkgutil.iter_modules(sketches.__path__, f"{sketches.__name__}."):
        import_module(module.name)
    if name not in _KNOWN:
        known = ", ".join(map(repr, _KNOWN))
        raise ValueError(f"sketch: name must be one of {known}; got {name!r}.")
    draw, height = _KNOWN[name]
    caption = " ".join((draw.__doc__ or name).split())
    draw(panels := Panels(caption, height=height))
    return panels
