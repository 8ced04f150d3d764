import shutil

from tests.browser.drivers import jupyterlab, press_and_time, run_notebook
from tests.project import ROOT


def test_a_slider_redraws_in_place(browser, tmp_path):
    name = "1-stresses.ipynb"
    shutil.copy(ROOT / "notebooks" / "1-settlement" / name, tmp_path)
    with jupyterlab(tmp_path) as url, browser.new_page() as page:
        figure = run_notebook(page, url.format(name)).first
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
