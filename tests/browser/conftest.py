import functools
import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks import harness

# In milliseconds. Tests wait on conditions, and this only ends a wait that will never be met.
PATIENCE = int(os.environ.get("BROWSER_PATIENCE", 180_000))
expect.set_options(timeout=PATIENCE)


def require(*programs):
    """Skip a test whose programs are not installed, except in CI, which installs them."""
    if missing := [name for name in programs if not shutil.which(name)]:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"Not on PATH: {', '.join(missing)}. `.ci/run` names the packages to install.")


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """Return a running Chromium, with or without a touch screen, that keeps its cache.

    Compiling the pages' scripts afresh for every visitor would double the time that a page takes.
    """
    require(program := harness.find_chromium() or "chromium")
    with sync_playwright() as playwright:
        yield functools.cache(
            lambda touch: playwright.chromium.launch_persistent_context(
                tmp_path_factory.mktemp("profile"),
                executable_path=program,
                args=harness.QUIET_BROWSER,
                has_touch=touch,
                is_mobile=touch,
            )
        )


@pytest.fixture(scope="session")
def server():
    with harness.serving() as running:
        yield running
        log = running.log.read_text()
        assert "Traceback" not in log, log[-3000:]


@pytest.fixture
def visit(profile, server):
    """Open a page as a new visitor. Nothing may raise an error or ask another host for anything."""
    pages, faults = [], []

    def opened(path="", url=server.url, width=1440, height=900, touch=False):
        page = profile(touch).new_page()
        page.set_viewport_size({"width": width, "height": height})
        page.context.new_cdp_session(page).send(
            "Storage.clearDataForOrigin", {"origin": url, "storageTypes": "local_storage"}
        )
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", faults.append)
        page.on("request", lambda r: "://127.0.0.1:" in r.url or faults.append(r.url))
        page.goto(f"{url}/{path}")
        pages.append(page)
        return page

    yield opened
    for page in pages:
        page.close()
    assert faults == []
