"""Where things are, for tests that look at the project as a whole."""

from book.printing import BOOK, HTML, parts

__all__ = ["HTML", "NOTEBOOKS", "PAGES", "ROOT"]

ROOT = BOOK.parent
PAGES = [page for pages in parts().values() for page in pages]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*/*.ipynb"))
