import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.lab_driver import jupyterlab, press_and_time, run_notebook
from tests.files.samples import AGS4
from tests.project import ROOT


@pytest.fixture(scope="module")
def run_in_lab(browser, tmp_path_factory):
    """Runs a copy of a chapter in one JupyterLab. Gives its page and first slider."""
    folder = tmp_path_factory.mktemp("lab")
    with jupyterlab(folder) as url:

        @contextmanager
        def run(name):
            copy = shutil.copy(ROOT / "notebooks" / name, folder)
            with browser.new_page() as page:
                yield page, run_notebook(page, url.format(Path(copy).name)).first

        yield run


def test_a_chapter_works_as_in_the_book_and_presents_as_slides(run_in_lab):
    with run_in_lab("0-foundations/3-effective-stress.ipynb") as (page, figure):
        assert_the_slider_redraws_in_place(page, figure)
        assert_examples_numbers_answers_and_solutions_work(page)
        assert_slides_keep_the_slider_live(page, figure)


def assert_the_slider_redraws_in_place(page, figure):
    picture, readout = figure.locator(".cn-moving"), figure.locator(".cn-readout")
    before, outputs = (
        picture.inner_html(),
        page.locator(".jp-OutputArea-child").count(),
    )
    assert "σ′ = 51 kPa" in readout.text_content()

    press_and_time(page, figure, "ArrowRight")

    assert picture.inner_html() != before
    # Half a metre of sand has drained: 0.5 × (9.81 − 2) kPa more.
    assert "σ′ = 55 kPa" in readout.text_content()
    assert page.locator(".jp-OutputArea-child").count() == outputs
    assert page.locator('[data-mime-type$="stderr"]').count() == 0


def assert_examples_numbers_answers_and_solutions_work(page):
    box = page.locator(".cn-answer").first
    # 3 m at 17.55 kN/m³, and 4 m at 19.93 − 9.81.
    box.get_by_role("textbox").fill("93,1")
    box.get_by_role("textbox").press("Enter")
    expect(box.get_by_role("status")).to_have_text("✓ 93.1 kPa is correct.")

    working = page.get_by_text("There are 3 m of soil above the water table").last
    assert not working.is_visible()
    page.locator(".jupyter-widget-Collapse-header").first.click()
    expect(working).to_be_visible()

    # MathJax typesets after the cells have run.
    notebook, shown = page.locator(".jp-Notebook"), {"use_inner_text": True}
    expect(notebook).to_contain_text("(3.2)", timeout=60_000, **shown)
    expect(notebook).not_to_contain_text("\\frac", timeout=60_000, **shown)
    text = notebook.inner_text()
    assert "Figure 3.1." in text and "Given:" in text and "(2)" not in text


def assert_slides_keep_the_slider_live(page, figure):
    page.set_default_timeout(30_000)
    page.locator(".jp-MarkdownCell h1").first.click()
    page.locator('.jp-Toolbar [data-command="deck:toggle"]').click()
    figure.wait_for(state="hidden")
    assert page.locator("h1:visible").count() == 1
    assert page.locator("h2:visible").count() == 0
    for _ in range(40):
        if figure.is_visible():
            break
        page.keyboard.press("ArrowDown")
        page.wait_for_timeout(400)
    before = figure.locator(".cn-readout").text_content()

    figure.locator(".noUi-base").first.click(position={"x": 200, "y": 1})

    expect(figure.locator(".cn-readout")).not_to_have_text(before)
    assert figure.is_visible() and page.locator("h1:visible").count() == 0
    page.locator('.jp-Deck-Remote button[title^="Exit"]').click()
    page.locator("h1").first.wait_for(state="visible")


def test_an_uploaded_file_replaces_the_example(run_in_lab, tmp_path):
    (tmp_path / "mine.ags").write_text(AGS4, encoding="utf-8")
    with run_in_lab("8-your-data/1-oedometer-test.ipynb") as (page, _):
        with page.expect_file_chooser() as chooser:
            page.locator("button.widget-upload").first.click()
        chooser.value.set_files(tmp_path / "mine.ags")
        page.get_by_text("Received mine.ags").wait_for()

        page.locator(".jp-CodeCell .cm-line", has_text="path = None").first.click()
        page.keyboard.press("Control+Enter")

        page.locator(".cn-table td", has_text="A1, 3 m").wait_for()
        assert page.locator(".cn-table").first.locator("tbody tr").count() == 2
