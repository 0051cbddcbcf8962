"""A reload of the same tab keeps a visitor's work. No other tab gets it."""

import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, download, drop, settle, type_value

pytestmark = pytest.mark.browser


def test_the_photo_and_its_corrections_outlast_a_reload(visit):
    page = visit("fix")
    # It is too small for its blur to be looked for, which makes this quick.
    drop(page, "रूप.png", data.chelsea()[100:140, 100:144])
    page.wait_for_url("**photo=upload*")
    page.wait_for_function("sessionStorage.length")
    page.goto(f"{page.url}&fix=gaussian&softness=1&fix_method=wiener")
    before = download(page, "Download the photo")
    page.reload()
    with page.expect_download() as event:
        page.get_by_role("button", name="Download the photo").click()
    assert event.value.suggested_filename == "रूप-fixed.png"
    assert event.value.path().read_bytes() == before

    token = page.evaluate("Object.values(sessionStorage).at(0)")
    assert token and token not in page.url
    other = visit(page.url.split("/", 3)[3])
    expect(other.get_by_text("A link never holds a photo")).to_be_visible()
    settle(other)
    expect(canvas(other, "Before")).to_have_count(0)


def test_ones_own_key_image_outlasts_a_reload_and_its_loss_is_said(visit):
    page = visit("?size=256&kernel=key")
    drop(page, "key.png", data.chelsea()[:30, :30], box="key image")
    page.wait_for_url("**key_image=upload*")
    before = download(page, "Degraded PNG")
    page.reload()
    assert download(page, "Degraded PNG") == before

    page.add_init_script("for (const key of Object.keys(sessionStorage)) sessionStorage[key] = 'x'")
    page.reload()
    expect(page.get_by_text("are gone from the server")).to_be_visible()


def hold_back(page, script):
    """Keep a script from the page until the function that is returned is called."""
    held = []
    page.route(script, lambda route: held.append(route))

    def release():
        while not held:
            page.wait_for_timeout(50)
        for route in held:
            route.continue_()
        page.unroute(script)

    return release


def test_lists_that_miss_the_first_run_after_a_reload_still_show_the_settings(visit):
    page = visit("?v=2&size=256&kernel=key&method=wiener&grey=on")
    drop(page, "cat.png", data.chelsea()[:90, :120], box="one of your own")
    page.wait_for_url("**&image=upload*")
    drop(page, "key.png", data.coffee()[:30, :30], box="key image")
    page.wait_for_url("**key_image=upload*")
    settle(page)
    address = page.url
    # As on a busy machine, the page is run a second time before its lists are built.
    token, lists = (hold_back(page, name) for name in ("**/returning.js", "**/Selectbox.*.js"))
    page.reload()
    expect(page.get_by_text("A link never holds an uploaded image")).to_be_visible()
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    token()
    expect(canvas(page, "Original. 120 × 90")).to_be_visible()
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    lists()
    settle(page)
    type_value(page, "Signal-to-noise", "30")
    page.wait_for_url("**snr=30*")
    assert page.url.replace("&snr=30.0", "") == address
    expect(page.get_by_role("combobox", name="Method")).to_have_value("Wiener")
    expect(canvas(page, "Original. 120 × 90")).to_be_visible()
