"""A real browser: the chromium that is on PATH, so that nothing is downloaded."""

import shutil

import pytest

PATIENCE_MS = 180_000  # a slow machine may need it, and a fast one never waits that long
# A view is drawn some time after its address is set. This makes a test that does not wait for it
# fail on every machine, and not only on a busy one.
LATE_VIEWS = """addEventListener("hashchange", (event) => {
    if (!event.isTrusted) return;
    event.stopImmediatePropagation();
    setTimeout(() => dispatchEvent(new HashChangeEvent("hashchange")), 300);
});"""


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        pytest.fail("The browser tests need chromium on PATH.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A fresh page, with its own storage and downloads."""
    with browser.new_context(viewport={"width": 1400, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(LATE_VIEWS)
        yield context.new_page()
