"""Frames a second while the strength is dragged, over a link like a lecture hall's Wi-Fi."""

import argparse
import time
from itertools import product

from playwright.sync_api import Browser

from .figures import report
from .harness import browsing, serving, serving_commit

LINK = {"latency": 40, "downloadThroughput": 20e6 / 8, "uploadThroughput": 20e6 / 8}
SECONDS = 6
# By URL path, the result's title and the figure that goes with it.
PAGES = {"": ("Restored", "PSNR"), "weight": ("Restored", "PSNR"), "key": ("Right key",) * 2}
# A frame counts if the picture was drawn anew, and the figure and the plot's mark moved with it.
COUNT = """([title, figure]) => {
    let drawn = 0;
    const draw = CanvasRenderingContext2D.prototype.drawImage;
    CanvasRenderingContext2D.prototype.drawImage = function (...values) {
        if (this.canvas.ariaLabel?.startsWith(title)) drawn++;
        return draw.apply(this, values);
    };
    const read = () => [drawn, document.querySelector(`[data-figure='${figure}'] b`).textContent,
                        document.querySelector('.chart .mark').style.translate];
    let before = read();
    window.counted = 0;
    const look = () => {
        const now = read();
        window.counted += now.every((value, n) => value !== before[n]);
        before = now;
        requestAnimationFrame(look);
    };
    look();
}"""


def frames_a_second(browser: Browser, url: str, shown: tuple[str, str], hover: bool) -> float:
    """Return the rate over a whole drag. It starts after a `hover`, or at once as a finger's."""
    with browser.new_page(viewport={"width": 1440, "height": 900}) as page:
        page.goto(url)
        page.wait_for_selector(".chart .mark")
        page.wait_for_selector("[data-test-script-state=notRunning]")
        page.wait_for_timeout(1500)
        network = page.context.new_cdp_session(page)
        network.send("Network.enable")
        network.send("Network.emulateNetworkConditions", {"offline": False, **LINK})
        slider = page.get_by_role("slider", name="Weight")
        page.evaluate(COUNT, shown)
        slider.hover()
        page.wait_for_timeout(1000 * hover)
        box, start = slider.bounding_box(), time.perf_counter()
        assert box
        page.mouse.down()
        while (elapsed := time.perf_counter() - start) < SECONDS:
            place = 0.1 + 0.8 * abs((elapsed + 0.75) % 3 / 1.5 - 1)
            page.mouse.move(box["x"] + box["width"] * place, box["y"] + 10)
        return page.evaluate("window.counted") / elapsed


def rates(browser: Browser, url: str) -> dict[str, float]:
    """Return the rate on each page, after a hover and with none."""
    return {
        f"/{path}, {'after a hover' if hover else 'at once'}": frames_a_second(
            browser, f"{url}/{path}", PAGES[path], hover
        )
        for path, hover in product(PAGES, (True, False))
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", metavar="COMMIT", help="also give the ratio to this commit's")
    commit = parser.parse_args().against
    with browsing() as browser:
        with serving() as server:
            now = rates(browser, server.url)
        for case, rate in now.items():
            report(f"Frames a second on {case}", rate, "≥ 45")
        if commit:
            with serving_commit(commit) as server:
                for case, rate in rates(browser, server.url).items():
                    report(f"Over {commit}'s {rate:.0f} on {case}", now[case] / rate)


if __name__ == "__main__":
    main()
