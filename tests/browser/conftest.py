import os

import pytest
from playwright.sync_api import expect

from benchmarks import harness

expect.set_options(timeout=60_000)


@pytest.fixture(scope="session")
def browser():
    if not harness.find_chromium():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("No Chromium on PATH. Install one, for example with `apt-get install chromium`.")
    with harness.browsing() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with harness.serving() as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture
def visit(browser, server):
    """Open a page as a new visitor. Nothing may raise an error or ask another host for anything."""
    pages, faults = [], []

    def opened(path="", url=server.url, width=1440):
        page = browser.new_page(viewport={"width": width, "height": 900})
        page.set_default_timeout(60_000)
        page.on("pageerror", faults.append)
        page.on("request", lambda r: "://127.0.0.1:" in r.url or faults.append(r.url))
        page.goto(f"{url}/{path}")
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []
