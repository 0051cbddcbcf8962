"""Take the README's pictures of the pages, in Chromium: `python -m assets.make_screenshots`."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from benchmarks.harness import browsing, serving

DOCS = Path(__file__).parents[1] / "docs"
WIDTH, HEIGHT = 1280, 800
PATIENCE_MS = 300_000
# Time for a picture or a plot to be painted once it has arrived.
PAINT_MS = 2000
# By file: the address, any button to press, and what is there once the page is complete.
SHOTS = {
    "explore": ("", "", ".js-plotly-plot"),
    "fix": ("fix?v=2&photo=shaken", "", ".download button.primary"),
    "study": ("study", "Run the study", ".js-plotly-plot"),
    "lesson": (
        "lessons?v=2&lesson=stripes&guide=on&step=try&prediction=a&cycles=12",
        "",
        ".js-plotly-plot",
    ),
}


def take(page: Page, address: str, button: str, last_part: str) -> Image.Image:
    """Return a page's first screen, once it has come to rest."""
    page.goto(address)
    if button:
        page.get_by_role("button", name=button).click()
        page.mouse.move(0, 0)
    page.locator(last_part).first.wait_for()
    page.locator("[data-test-script-state=notRunning]").wait_for(state="attached")
    page.wait_for_timeout(PAINT_MS)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def main() -> None:
    """Save each picture with a palette, which keeps the README quick to load."""
    with serving() as server, browsing() as browser:
        window = browser.new_context(viewport={"width": WIDTH, "height": HEIGHT})
        window.set_default_timeout(PATIENCE_MS)
        for name, (path, button, last_part) in SHOTS.items():
            with window.new_page() as page:
                shot = take(page, f"{server.url}/{path}", button, last_part)
            palette = shot.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=2)
            shot.quantize(palette=palette).save(DOCS / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
