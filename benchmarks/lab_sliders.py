"""Time every slider figure in a real JupyterLab, from key press to new picture.

Run from the project's root: python -m benchmarks.lab_sliders [NOTEBOOK ...]
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks import lab_driver
from book.contents import ROOT
from book.printing import NO_CHROMIUM, find_chromium


def time_notebook(browser, notebook):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(notebook, folder)
        with lab_driver.jupyterlab(Path(folder)) as url, browser.new_page() as page:
            figures = lab_driver.run_notebook(page, url.format(notebook.name))
            page.wait_for_timeout(3000)  # let the page finish typesetting
            for figure in figures.all():
                keys = ["ArrowRight", "ArrowLeft"] * 8
                handle = figure.locator(".noUi-handle").first
                if handle.count() and float(handle.get_attribute("aria-valuenow")):
                    keys.reverse()  # it may open at its right end
                times = [lab_driver.press_and_time(page, figure, key) for key in keys]
                caption = figure.locator(".cn-caption").text_content()
                both = f"{statistics.median(times):4.0f} ms, slowest {max(times):4.0f}"
                print(f"{both}  {caption[:60]}", flush=True)


def main():
    path = find_chromium() or sys.exit(NO_CHROMIUM)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        for notebook in map(
            Path, sys.argv[1:] or sorted(ROOT.glob("notebooks/*/*.ipynb"))
        ):
            time_notebook(browser, notebook)


if __name__ == "__main__":
    main()
