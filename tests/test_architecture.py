import ast
import doctest
import importlib
import re
import subprocess
import sys

import pytest

import consolnb as cn
from tests.project import ROOT

SOURCE = ROOT / "src" / "consolnb"
MODULES = sorted(p for p in SOURCE.rglob("*.py") if p != SOURCE / "__init__.py")
FLOORS = {
    1: {
        "units",
        "_checks",
        "_display",
        "_numerics",
        "ground",
        "loads",
    },
    2: {
        "settlement",
        "terzaghi",
        "consolidation",
        "biot",
        "columns",
        "fem",
        "seepage",
        "walls",
        "unsaturated",
        "drains",
        "readings",
        "oedometer",
        "monitoring",
    },
    3: {"files", "results"},
    4: {"figures", "explore", "illustrations", "lesson", "sheets", "tables"},
}
FLOOR_OF = {name: floor for floor, names in FLOORS.items() for name in names}
LIBRARY_FLOOR = {
    "numpy": 1,
    "scipy": 1,
    "skfem": 2,
    "tqdm": 2,
    "openpyxl": 3,
    "meshio": 3,
    "matplotlib": 4,
    "ipywidgets": 4,
    "IPython": 4,
}


def imported_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "Imports are absolute."
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_a_floor_imports_nothing_from_above_and_only_the_top_one_prints():
    for path in MODULES:
        floor = FLOOR_OF[path.relative_to(SOURCE).parts[0].removesuffix(".py")]
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for name in imported_names(tree):
            package, *rest = name.split(".")
            if package == "consolnb":
                assert FLOOR_OF[rest[0]] <= floor, f"{path.name} imports {name}"
            elif package not in sys.stdlib_module_names:
                assert LIBRARY_FLOOR[package] <= floor, f"{path.name} imports {name}"
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        assert floor == 4 or "print" not in used, path.name


def test_import_loads_no_heavy_library():
    script = "import sys, consolnb; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "consolnb.terzaghi" in loaded
    heavy = {
        "matplotlib",
        "ipywidgets",
        "sympy",
        "openpyxl",
        "skfem",
        "IPython",
        "scipy.integrate",
    }
    assert not heavy & set(loaded)


def test_every_offered_name_exists_and_is_documented():
    for module in (
        cn,
        cn.terzaghi,
        cn.biot,
        cn.columns,
        cn.fem,
        cn.seepage,
        cn.walls,
        cn.unsaturated,
        cn.figures,
        cn.explore,
        cn.lesson,
    ):
        for name in module.__all__:
            assert getattr(module, name).__doc__, name
    with pytest.raises(AttributeError):
        _ = cn.no_such_name


def test_examples_in_docstrings():
    names = [p.relative_to(SOURCE.parent).with_suffix("").parts for p in MODULES]
    modules = [
        importlib.import_module(".".join(n)) for n in names if "__init__" not in n
    ]
    results = [doctest.testmod(module) for module in modules]
    assert sum(r.attempted for r in results) > 0
    assert sum(r.failed for r in results) == 0


def test_readme_example_prints_what_the_readme_says(capsys):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    code, printed = re.search(
        r"```python\n(.*?)```\s+```text\n(.*?)```", readme, re.S
    ).groups()
    exec(code, {})
    assert capsys.readouterr().out == printed
