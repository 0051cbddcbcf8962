"""Fix my photo on a phone, used impatiently: nothing is lost, and what happens is in view."""

import io
import re
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.actions import canvas, download, drop, png, settle, swipe, type_value
from tests.browser.conftest import PATIENCE
from tests.browser.test_fix import STREAKED, choose, in_hand, press, saved, says, unfold
from tests.browser.test_touch import scrolled

pytestmark = pytest.mark.browser

PHONE = {"width": 390, "height": 844, "touch": True}
# Too small to be searched, so it is done at once.
TINY = png(STREAKED[:40, :44].copy())


def drop_all(page, files):
    payload = [{"name": n, "mimeType": "image/png", "buffer": one} for n, one in files.items()]
    page.locator("input[type=file]").first.set_input_files(payload)


def test_a_running_batch_takes_presses_and_its_correction_survives_back(visit):
    page = visit("fix", **PHONE)
    settle(page)
    drop_all(page, {f"{name}.png": TINY for name in "abc"} | {"slow.png": png(STREAKED)})
    remove = page.get_by_role("button", name="Remove").first
    expect(page.get_by_text("of 4 done")).to_be_visible()
    assert remove.bounding_box()["width"] < 100
    remove.click()
    expect(page.get_by_text("a.png")).to_be_hidden()
    page.get_by_role("button", name="Look closer").nth(1).click(timeout=4 * PATIENCE)
    expect(canvas(page, "Before. c.png")).to_be_in_viewport()
    expect(page.get_by_role("button", name="Back to all your photos")).to_be_in_viewport()
    unfold(page, "Correct it by hand")
    type_value(page, "Added softness", "1")
    expect(canvas(page, "Before | After")).to_be_visible()
    corrected = download(page, "Download the photo")

    page.go_back()
    expect(canvas(page, "Before. c.png")).to_be_attached()
    page.go_back()
    expect(page.get_by_text("2 sharpened, 1 left unchanged")).to_be_visible(timeout=4 * PATIENCE)
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Download them as a ZIP")))
    assert archive.read("c-fixed.png") == corrected and "a-fixed.png" not in archive.namelist()

    page.get_by_role("button", name="Look closer").last.click()
    says(page, "Found motion")
    press(page, "Back to all your photos")
    expect(page.get_by_role("button", name="Look closer").last).to_be_in_viewport()


def test_a_good_result_outlasts_a_tap_a_swipe_a_refused_file_and_another_photo(visit):
    page = visit("fix", **PHONE)
    drop(page, "first.png", STREAKED[::-1].copy())
    says(page, "Find the blur…")
    drop_all(page, {"photo.png": png(STREAKED)})
    expect(canvas(page, "Before | After. photo.png")).to_be_visible()
    whole, wiper = saved(page), page.get_by_role("slider", name="Wipe position")
    press(page, "Tap what should be sharp")
    in_hand(page, "Tap the face").tap(position={"x": 165, "y": 125})
    says(page, "It stays as it was sharpened with the rest")
    assert np.array_equal(saved(page), whole)
    assert int(wiper.input_value()) < 40
    expect(page.locator(".viewer.alone [aria-pressed=true]:visible")).to_have_count(0)
    page.get_by_text("Sharpen the rest too").click()
    says(page, "What you pointed at was sharpened")
    assert np.array_equal(saved(page)[:, -20:], STREAKED[:, -20:])
    press(page, "Remove 1")

    unfold(page, "Correct it by hand")
    choose(page, "The blur is", "Motion")
    page.wait_for_url(re.compile("fix=motion"))
    settle(page)
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    by_hand, address, picture = saved(page), page.url, canvas(page, "Before")
    swipe(page, picture, (0.8, 0.8), (-60, 0))
    swipe(page, picture, (0.2, 0.8), (0, -120))
    settle(page)
    assert scrolled(page) > 60 and page.url == address
    press(page, "Draw a line")
    swipe(page, picture, (0.2, 0.8), (0, -24))
    page.wait_for_url(re.compile("fix_angle=90"))
    press(page, "Undo")
    page.wait_for_url(address)

    for _ in range(2):
        page.get_by_test_id("stFileUploader").last.scroll_into_view_if_needed()
        drop(page, "bad.png", b"not a picture")
        expect(page.get_by_text("bad.png was not used")).to_be_in_viewport()
        settle(page)
    drop(page, "next.png", TINY)
    says(page, "too small to show its blur")
    page.go_back()
    expect(canvas(page, "Before | After. photo.png")).to_be_visible()
    assert np.array_equal(saved(page), by_hand)
