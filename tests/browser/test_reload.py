"""A reload of the same tab keeps a visitor's work. No other tab gets it."""

import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, download, drop, settle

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
    drop(page, "key.png", data.chelsea()[:30, :30], box=1)
    page.wait_for_url("**key_image=upload*")
    before = download(page, "Degraded PNG")
    page.reload()
    assert download(page, "Degraded PNG") == before

    page.add_init_script("for (const key of Object.keys(sessionStorage)) sessionStorage[key] = 'x'")
    page.reload()
    expect(page.get_by_text("are gone from the server")).to_be_visible()
