"""In a real browser: key press to new pixels, and each page's opening."""

import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from .figures import report
from .harness import browsing, serving, streamlit_run

RIVALS = Path(__file__).parent / "rivals"
PRESSES = 18

# Each page's PSNR text, and a value that changes once new pixels are on screen.
OURS = """() => [document.querySelector('[data-figure=PSNR]').innerText +
    document.querySelector('[data-figure=MSE]').innerText +
    document.querySelectorAll('figcaption')[2].innerText, window.drawn]"""
# SSIM and sharpness follow in a frame of their own.
OURS_IN_FULL = "() => [document.querySelector('[data-figure=Sharpness]').innerText]"
OBVIOUS = """() => { const image = document.querySelectorAll('[data-testid=stMain] img')[2];
    return [document.querySelector('[data-testid=stMetric]').innerText,
            image.complete ? image.currentSrc : null]; }"""
EMPTY = "() => Array(2).fill(document.querySelector('[data-testid=stMetric]').innerText)"
COUNT_DRAWS = """window.drawn = 0;
    const draw = CanvasRenderingContext2D.prototype.drawImage;
    CanvasRenderingContext2D.prototype.drawImage = function (...values) {
        if (this.canvas.ariaLabel?.startsWith('Restored')) window.drawn++;
        return draw.apply(this, values);
    };"""
WATCH = """(source) => { const read = eval(source), before = read();
    window.delay = new Promise((resolve) => addEventListener('keydown', ({ timeStamp }) => {
        const look = () => read().every((now, n) => now !== null && now !== before[n])
            ? resolve(performance.now() - timeStamp) : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, { once: true, capture: true })); }"""
# By URL path, what counts as a page's first content.
FIRST_CONTENT = dict.fromkeys(
    ("", "compare", "edges", "weight", "workshop", "key"), ".viewer canvas[aria-label]"
)
FIRST_CONTENT |= {"fix": "[data-testid=stFileUploader]", "lessons": ".st-key-lessons button"}


def opened(browser: Browser, url: str, ready: str) -> Page:
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.add_init_script(COUNT_DRAWS)
    page.goto(url)
    page.wait_for_selector(ready)
    return page


def key_delay(page: Page, read: str) -> float:
    """Return the median milliseconds from an arrow key to new pixels and a new PSNR."""
    page.wait_for_timeout(2000)
    page.get_by_role("slider", name="Weight").focus()
    delays = []
    for _ in range(PRESSES):
        page.evaluate(WATCH, read)
        page.keyboard.press("ArrowRight")
        delays.append(page.evaluate("window.delay"))
        page.wait_for_timeout(1000)
    return float(np.median(delays[3:]))


def opening(browser: Browser, url: str, ready: str) -> float:
    """Return the median seconds that a new visitor waits for a page's first content."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        page = opened(browser, url, ready)
        times.append(time.perf_counter() - start)
        page.wait_for_selector("[data-test-script-state=notRunning]")
        page.close()
    return float(np.median(times))


def main() -> None:
    with browsing() as browser:
        delays = {}
        for name, read, ready in (
            ("obvious", OBVIOUS, ".js-plotly-plot"),
            ("empty", EMPTY, "[data-testid=stMetric]"),
        ):
            with (
                serving(streamlit_run(RIVALS / f"{name}.py")) as server,
                opened(browser, server.url, ready) as page,
            ):
                delays[name] = key_delay(page, read)
        with serving() as server:
            with opened(browser, server.url, ".js-plotly-plot") as page:
                ours = key_delay(page, OURS)
                report("Explore, key press to new pixels and PSNR, ms", ours)
                report("The obvious page / Explore", delays["obvious"] / ours, "≥ 3")
                in_full = key_delay(page, OURS_IN_FULL)
                report("The same, until SSIM and sharpness show too", delays["obvious"] / in_full)
                report("Explore / an empty page", ours / delays["empty"])
            times = {
                path: opening(browser, f"{server.url}/{path}", ready)
                for path, ready in FIRST_CONTENT.items()
            }
    for path in list(times)[1:]:
        report(f"First content of /{path} / Explore's", times[path] / times[""], "≤ 2")


if __name__ == "__main__":
    main()
