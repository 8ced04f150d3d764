"""Where things are, for tests that look at the project as a whole."""

from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[1]
HTML = ROOT / "book" / "_build" / "html"

_TOC = yaml.safe_load((ROOT / "book" / "_toc.yml").read_text(encoding="utf-8"))
PAGES = [_TOC["root"]]
PAGES += [chapter["file"] for part in _TOC["parts"] for chapter in part["chapters"]]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*/*.ipynb"))
