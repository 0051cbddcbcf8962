"""From the front door to a saved, sharper photo on a phone: the use, the file, and Download."""

import base64
import time

import pytest
from playwright.sync_api import expect

import deblur_core as dc
from tests.browser import engines
from tests.browser.actions import png, settle
from tests.browser.conftest import require
from tests.browser.test_engines import AT_REST, ENGINES, until
from tests.browser.test_fix import SCENE, STREAKED

pytestmark = pytest.mark.browser

PHONE, CROP = [390, 844], (slice(40, 232), slice(60, 252))
CHOOSER = "[data-testid=stFileUploaderDropzone] button"
# The middle of the first control that matches, if it can be tapped without scrolling.
IN_REACH = """((selector, words) => {
    for (const control of document.querySelectorAll(`[data-testid=stMain] :is(${selector})`)) {
        const { x, y, width, height } = control.getBoundingClientRect();
        const at = [x + width / 2, y + height / 2].map(Math.round);
        if (control.innerText.includes(words) && control.contains(document.elementFromPoint(...at)))
            return document.querySelector("[data-test-script-state=notRunning]") && at;
    }
})"""
# Files are handed over and caught at the last step, since the system's dialogs are out of reach.
NO_DIALOGS = """void (
    HTMLInputElement.prototype.click = function () { window.asked = this.type; },
    HTMLAnchorElement.prototype.click = async function () {
        const reader = new FileReader();
        reader.onload = () => (window.saved = [this.download, reader.result.split(",")[1]]);
        reader.readAsDataURL(await (await fetch(this.href)).blob());
    })"""


@pytest.fixture
def photo(tmp_path):
    (path := tmp_path / "shaky.png").write_bytes(png(STREAKED[CROP]))
    return path


def check(name, content):
    before, after = (
        dc.metrics.psnr(SCENE[CROP], one) for one in (STREAKED[CROP], dc.load_image(content))
    )
    assert name == "shaky-fixed.png" and after > before + 2


def test_in_chromium(visit, photo):
    def tap(selector, words=""):
        settle(page)
        at = page.wait_for_function(f"{IN_REACH}({selector!r}, {words!r})").json_value()
        page.touchscreen.tap(*at)

    page = visit(width=PHONE[0], height=PHONE[1], touch=True)
    tap("a, button", "Fix my photo")
    expect(page.get_by_role("heading", level=1)).to_have_text("Fix my photo")
    with page.expect_file_chooser() as chooser:
        tap(CHOOSER)
    chooser.value.set_files(photo)
    with page.expect_download() as event:
        tap("button", "Download the photo")
    check(event.value.suggested_filename, event.value.path().read_bytes())


@pytest.mark.parametrize("engine", ENGINES)
def test_in_the_other_engines(engine, server, photo):
    def tap(selector, words=""):
        until(tab, f"window.at = {IN_REACH}({selector!r}, {words!r})")
        tab.tap(*tab.evaluate("at"))

    require(*ENGINES[engine])
    with getattr(engines, engine)() as tab:
        tab.open_at(server.url, *PHONE)
        until(tab, 'Boolean(document.querySelector("h1"))')
        assert tab.evaluate("[innerWidth, innerHeight]") == PHONE
        # The page runs again as its widgets report in, and that can overtake a tap on a link.
        until(tab, AT_REST)
        time.sleep(2)
        until(tab, AT_REST)
        tab.evaluate(NO_DIALOGS)
        tap("a, button", "Fix my photo")
        until(tab, 'document.querySelector("h1")?.innerText === "Fix my photo"')
        tap(CHOOSER)
        until(tab, 'window.asked === "file"')
        tab.choose(photo)
        tap("button", "Download the photo")
        until(tab, "Boolean(window.saved)")
        name, content = tab.evaluate("saved")
    check(name, base64.b64decode(content))
