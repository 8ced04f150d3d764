import os

import numpy as np
import pytest


@pytest.fixture
def rng():
    return np.random.default_rng(1925)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI sets CONSOLNB_NO_SKIPS, so that a missing browser cannot pass unseen."""
    report = yield
    if report.skipped and os.environ.get("CONSOLNB_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip here: {report.longrepr}"
    return report
