"""Prints the built book as one PDF. `python tasks.py pdf` runs this."""

import argparse
import os
import posixpath
import re
import shutil
import sys
import tempfile
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Browser, sync_playwright

from book.contents import HTML, parts

NO_CHROMIUM = "No Chromium found: install it, or put its path in CONSOLNB_CHROMIUM."
_FOOTER = (
    '<div style="font-size:8pt;margin:auto"><span class="pageNumber"></span></div>'
)


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
    # The shell has no windows, and so loads a page sooner.
    found = filter(None, map(shutil.which, ("chromium-headless-shell", *names)))
    return os.environ.get("CONSOLNB_CHROMIUM") or next(found, None)


def _soup(page: str) -> BeautifulSoup:
    return BeautifulSoup(
        (HTML / f"{page}.html").read_text(encoding="utf-8"), "html.parser"
    )


def _anchor(page: str, place: str = "") -> str:
    return re.sub(r"\W", "-", f"{page}-{place}" if place else page)


def _article(page: str, solutions: bool, code: bool) -> Tag:
    """A page's text, with no scripts and no links to files."""
    (article,) = _soup(page).select("article.bd-article")
    unwanted = [
        "script, .headerlink, .toctree-wrapper, .cn-code-switch, .cn-code > summary",
        ".cn-code:not([open])" if code else ".cn-code",
        *([] if solutions else ["details.sd-dropdown"]),
    ]
    for tag in article.select(", ".join(unwanted)):
        tag.decompose()
    for cell in article.select("details.cn-code"):
        cell.unwrap()  # with no summary, it would be headed "Details"
    for dropdown in article.select("details"):
        dropdown["open"] = ""
    for link in article.select("a[href]"):
        if not (target := urlsplit(str(link["href"]))).scheme:
            path = posixpath.normpath(
                posixpath.join(posixpath.dirname(page), target.path)
            )
            there = path.removesuffix(".html") if target.path else page
            link["href"] = "#" + _anchor(there, target.fragment)
    for tag in article.select("[id]:not(svg *)"):
        tag["id"] = _anchor(page, str(tag["id"]))
    article["id"] = _anchor(page)
    return article


def one_page(chosen: dict[str, list[str]], solutions: bool, code: bool = True) -> str:
    """The pages as one, to be opened two folders down in the built book."""
    articles = {
        page: _article(page, solutions, code)
        for pages in chosen.values()
        for page in pages
    }
    titles = {page: article.select("h1")[0].text for page, article in articles.items()}
    contents = "<h1>Contents</h1>" + "".join(
        f"<p><b>{escape(caption)}</b></p><ul>"
        + "".join(
            f'<li><a href="#{_anchor(page)}">{escape(titles[page])}</a></li>'
            for page in pages
        )
        + "</ul>"
        for caption, pages in chosen.items()
        if caption
    )
    first, *others = map(str, articles.values())
    # A chapter's head, since a page loads MathJax only if it has mathematics.
    head = _soup("notebooks/2-consolidation/1-terzaghi").select("head")[0]
    for script in head.select("script"):
        if "mathjax" not in str(script).lower():
            script.decompose()
    head.select("title")[0].string = next(iter(titles.values()))
    listed = f'<article class="bd-article" id="toc">{contents}</article>'
    return (
        f'<!doctype html><html lang="en" data-theme="light">{head}'
        f'<body class="cn-print"><div class="bd-content">{first}{listed}'
        f"{''.join(others)}</div></body></html>"
    )


def print_pdf(browser: Browser, html: str) -> bytes:
    with tempfile.TemporaryDirectory(dir=HTML / "notebooks") as folder:
        (path := Path(folder) / "print.html").write_text(html, encoding="utf-8")
        with browser.new_page(offline=True) as page:
            page.goto(path.as_uri(), timeout=300_000)
            page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready)")
            return page.pdf(
                format="A4",
                scale=0.8,
                margin=dict.fromkeys(("top", "bottom", "left", "right"), "18mm"),  # type: ignore[arg-type]
                print_background=True,
                display_header_footer=True,
                header_template="<span></span>",
                footer_template=_FOOTER,
                outline=True,
                tagged=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-solutions", dest="solutions", action="store_false")
    parser.add_argument("--no-code", dest="code", action="store_false")
    given = parser.parse_args()
    with sync_playwright() as playwright:
        path = find_chromium() or playwright.chromium.executable_path
        if not Path(path).is_file():
            sys.exit(NO_CHROMIUM)
        pdf = print_pdf(
            playwright.chromium.launch(executable_path=path),
            one_page(parts(), given.solutions, given.code),
        )
    left_out = "".join(f"-no-{name}" for name, kept in vars(given).items() if not kept)
    target = HTML.parent / f"consolnb{left_out}.pdf"
    target.write_bytes(pdf)
    print("Open", target.as_uri())


if __name__ == "__main__":
    main()
