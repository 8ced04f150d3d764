"""The book's sketches, by name."""

from collections.abc import Callable

from consolnb.figures import (
    column_concepts,
    concepts,
    element_concepts,
    time_concepts,
    unsaturated_concepts,
    wall_concepts,
)
from consolnb.figures.panels import Panels

_SKETCHES: dict[str, Callable[[], Panels]] = {
    name: draw
    for part in (
        concepts,
        time_concepts,
        element_concepts,
        column_concepts,
        unsaturated_concepts,
        wall_concepts,
    )
    for name, draw in part.SKETCHES.items()
}


def sketch(name: str) -> Panels:
    """One of the book's sketches, by name. An unknown name lists the known ones."""
    if name not in _SKETCHES:
        known = ", ".join(map(repr, _SKETCHES))
        raise ValueError(f"sketch: name must be one of {known}; got {name!r}.")
    return _SKETCHES[name]()
