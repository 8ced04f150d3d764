"""The directive `public-names`: a module's `__all__`, and what they return."""

import importlib
import inspect
import pkgutil
import re
from collections.abc import Iterator
from functools import cache

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

import consolnb
from consolnb.loads.base import Load


@cache
def _classes() -> dict[str, list[type]]:
    found: dict[str, list[type]] = {}
    for module in pkgutil.walk_packages(consolnb.__path__, "consolnb."):
        for name, value in vars(importlib.import_module(module.name)).items():
            if inspect.isclass(value) and value.__module__ == module.name:
                found.setdefault(name, []).append(value)
    return found


def _results(thing: object) -> Iterator[type]:
    """The package's classes that a function or a class gives back."""
    if inspect.isclass(thing):
        for base in thing.__mro__:
            for name, hint in inspect.get_annotations(base).items():
                yield from _named(hint) if name[0] != "_" else ()
        for name, member in inspect.getmembers(thing):
            member = getattr(member, "fget", getattr(member, "func", member))
            if name[0] != "_" and inspect.isfunction(member):
                yield from _results(member)
    elif inspect.isfunction(thing):
        yield from _named(thing.__annotations__.get("return"))


def _named(hint: object) -> Iterator[type]:
    # A hint may be text, where its class is slow to import.
    for path in re.findall(r"[\w.]+", str(hint)):
        module, _, name = path.rpartition(".")
        yield from (c for c in _classes().get(name, []) if module in ("", c.__module__))


class PublicNames(SphinxDirective):
    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        module = importlib.import_module(self.arguments[0])
        offered = {name: getattr(module, name) for name in module.__all__}
        seen = self.env.temp_data.setdefault("public-names", set())
        seen.update(thing for thing in offered.values() if inspect.isclass(thing))
        members = [
            "   :members:",
            "   :undoc-members:",
            "   :inherited-members: tuple, dict, BaseException, ShownAsTable, Load",
            "",
        ]
        index = ", ".join(
            f":py:obj:`{name}`" for name in offered if callable(offered[name])
        )
        lines = [f".. automodule:: {module.__name__}", "", f"**Names:** {index}.", ""]
        for name, thing in offered.items():
            if inspect.isclass(thing):
                lines += [f".. autoclass:: {name}", *members[:1], *members[2:]]
                if issubclass(thing, Load):
                    lines += [f"   It is a :py:class:`~{Load.__module__}.Load`.", ""]
            elif inspect.isfunction(thing):
                lines += [f".. autofunction:: {name}", ""]
        waiting, results = list(offered.values()), []
        while waiting:
            for result in _results(waiting.pop(0)):
                if result not in seen:
                    seen.add(result)
                    waiting.append(result)
                    results += [
                        f".. autoclass:: {result.__module__}.{result.__name__}()",
                        *members,
                    ]
        if results:
            lines += [".. rubric:: What they return", "", *results]
        holder = nodes.container()
        self.state.nested_parse(StringList(lines, module.__name__), 0, holder)
        return [holder]


def _tidy_member(
    _app: Sphinx,
    what: str,
    _name: str,
    _thing: object,
    _options: object,
    lines: list[str],
) -> None:
    if what not in ("attribute", "property") or not any(lines):
        return
    if lines[0].startswith("Alias for field number"):  # a named tuple's filler
        lines.clear()
    else:
        # Napoleon takes all before the first colon for a type.
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _tidy_member, priority=400)
    app.add_directive("public-names", PublicNames)
    return {"parallel_read_safe": True}
