"""The Study page in a browser: 3 own images × 3 noise levels × 4 methods, at 512 px in colour."""

import time

from playwright.sync_api import FilePayload, Page
from skimage import data

from .classroom import as_file
from .figures import report
from .harness import browsing, serving

PATIENCE_MS = 600_000


def timed(page: Page, what: str, target: str = "") -> None:
    """Run the study as it is set, and report the wait for its whole table."""
    start = time.perf_counter()
    page.get_by_role("button", name="Run the study").click()
    page.get_by_role("button", name="Stop").last.wait_for()
    page.get_by_role("button", name="Save the whole study").wait_for()
    report(f"{what}, s", time.perf_counter() - start, target)
    assert page.locator(".cells td button:enabled").count() == 36


def main() -> None:
    pictures = data.astronaut(), data.immunohistochemistry(), data.hubble_deep_field()[:512, :512]
    with serving() as server, browsing() as browser:
        page = browser.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{server.url}/study")
        page.locator(".cells").wait_for()
        page.locator("input[type=file]").set_input_files(
            [
                FilePayload(name=f"{number}.png", mimeType="image/png", buffer=as_file(pixels))
                for number, pixels in enumerate(pictures)
            ]
        )
        page.get_by_role("rowheader", name="2.png").first.wait_for()
        timed(page, "L2, H1, H2 and the window, each at its best", "about 10")
        start = time.perf_counter()
        with page.expect_download():
            page.get_by_role("button", name="Save the whole study").click()
        report("Saving that as a ZIP, s", time.perf_counter() - start)
        page.get_by_role("button", name="Tikhonov H2").click()
        page.get_by_text("27 runs").wait_for()
        page.get_by_role("button", name="Total variation").click()
        page.get_by_text("36 runs").wait_for()
        timed(page, "With total variation at its best in H2's place")


if __name__ == "__main__":
    main()
