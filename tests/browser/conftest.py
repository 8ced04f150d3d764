import pytest
from playwright.sync_api import sync_playwright

from book.printing import NO_CHROMIUM, find_chromium


@pytest.fixture(scope="session")
def browser():
    path = find_chromium()
    if not path:
        pytest.skip(NO_CHROMIUM)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
