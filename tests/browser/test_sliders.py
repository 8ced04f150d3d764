"""Every state of every slider figure, as the build stored it in the page."""

import base64
import gzip
import json

import numpy as np
import pytest

from tests.project import HTML, PAGES, ROOT, soup


@pytest.mark.parametrize("name", PAGES)
def test_each_state_is_drawn_and_each_control_matters(name):
    page = soup(HTML / f"{name}.html")
    stored = page.select(".cn-figure > script[type='application/octet-stream']")
    sources = [path.read_text("utf-8") for path in ROOT.glob(f"{name}.*")]
    assert stored or not any("SliderFigure(" in text for text in sources)
    for script in stored:
        frames = json.loads(gzip.decompress(base64.b64decode(script.string)))
        for state in frames["states"]:
            assert any(len(pieces) > 1 for pieces in state["panels"])
            words = set(state["readout"].split())
            assert words and not {"nan", "inf", "⚠"} & words, state["readout"]
        shape = [len(texts) for texts in frames["texts"]]
        controls = script.parent.select("input[type=range], input[checked]")
        start = np.array([int(control["value"]) for control in controls])
        opening, *moved = (
            frames["states"][np.ravel_multi_index(index, shape, mode="wrap")]["panels"]
            for index in (start, *(start + np.eye(len(shape), dtype=int)))
        )
        assert opening not in moved, script.parent.select_one(".cn-caption").text
