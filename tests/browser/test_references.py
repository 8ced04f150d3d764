"""Links, numbers and the index, as the built pages have them."""

import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest

from book import contents
from tests.project import HTML, PAGES, soup

NUMBERED = re.compile(r"(Chapter|Equation|Figure|Example|Exercise|Problem)\s([\d.]+)")


@cache
def targets(path):
    return {tag["id"]: tag for tag in reversed(soup(path).find_all(id=True))}


def links(name):
    """Each link inside the book, and the element that it leads to."""
    path = HTML / f"{name}.html"
    for link in soup(path).select("article a[href]"):
        address = urlsplit(link["href"])
        if not address.scheme:
            there = (path.parent / address.path).resolve() if address.path else path
            place = unquote(address.fragment)
            title = soup(there).article.h1
            yield link, targets(there).get(place) if place else title


@pytest.mark.parametrize("name", PAGES)
def test_every_link_arrives_and_a_numbered_one_finds_that_number(name):
    for link, target in links(name):
        assert target is not None, link
        if found := NUMBERED.fullmatch(link.text):
            kind, number = found.groups()
            shown = {"Chapter": f"{number}. ", "Equation": f"({number})"}
            if kind == "Figure":
                card = target.find_parent(class_="cn-figure")
                target = card.select_one(".cn-caption")
            words = " ".join(target.text.split())
            assert shown.get(kind, f"{kind} {number}.") in words, link


@pytest.mark.parametrize(("name", "chapter"), contents.chapter_numbers().items())
def test_every_figure_is_numbered_in_order(name, chapter):
    captions = soup(HTML / f"{name}.html").select(".cn-caption")
    numbers = [caption.text.split()[:2] for caption in captions]
    assert numbers == [["Figure", f"{chapter}.{i + 1}."] for i in range(len(numbers))]


def test_a_reference_brings_an_equation_of_another_chapter_into_view(visit):
    page = visit("notebooks/1-settlement/4-total-settlement")
    link = page.locator("article a[href$='#eq-strain-voids']").first
    number = link.inner_text().split()[1]
    link.click()
    page.wait_for_url("**/2-final-settlement.html#eq-strain-voids")
    page.evaluate("MathJax.startup.promise")
    page.wait_for_function(
        """() => {
            const target = document.querySelector(':target');
            const {top, bottom} = target.getBoundingClientRect();
            return top >= 0 && bottom <= innerHeight;
        }"""
    )
    assert page.inner_text(":target .eqno") == f"({number})"


def test_the_index_lists_subjects_and_leads_to_their_definitions():
    entries = {}
    for link, target in links("book/subjects"):
        if link.strong:
            term = link.parent.text.split(",")[0]
            entries[term] = [b.text.casefold() for b in target.select("strong")]
    assert {"void ratio", "isochrone", "boundary condition"} <= set(entries)
    assert "void ratio" in entries["void ratio"]
    assert "consolnb." not in soup(HTML / "genindex.html").select_one("main").text
