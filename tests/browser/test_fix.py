"""Fix my photo: each way from an upload to an opened download."""

import io
import re
import zipfile

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import ndimage
from skimage import data

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.images import quantise
from deblur_core.metrics import psnr
from tests.browser.actions import (
    canvas,
    download,
    drag,
    drop,
    png,
    settle,
    shown,
    swipe,
    type_value,
)
from tests.shots import SHAKE, rolled, through_a_camera

pytestmark = pytest.mark.browser

SCENE = data.astronaut()[:300, 80:400] / np.float32(255)
STREAKED = quantise(dc.add_noise(dc.blur(SCENE, dc.kernels.motion(13, 30)), 0.004))


def opened(visit, photo=STREAKED, **options):
    page = visit("fix", **options)
    drop(page, "photo.png", photo)
    expect(page.get_by_role("button", name="Undo")).to_be_attached()
    return page


def press(page, name):
    settle(page)
    page.get_by_role("button", name=name).first.click()


def unfold(page, title):
    settle(page)
    page.locator("summary", has_text=title).click()


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label)
    settle(page)
    # Scrolling shuts an open list, so it has to be over before the click.
    box.evaluate("box => box.scrollIntoView({block: 'center'})")
    settle(page)
    box.click()
    page.get_by_role("option", name=option).click()


def in_hand(page, prompt):
    """Wait for a tool, and return the photo to use it on."""
    expect(page.get_by_text(prompt)).to_be_visible()
    settle(page)
    return canvas(page, "Before")


def saved(page):
    return quantise(dc.load_image(download(page, "Download the photo")))


def test_the_first_screen_shows_samples_as_pictures_and_no_jargon(visit):
    page = visit("fix")
    expect(page.locator(".st-key-samples button img")).to_have_count(4)
    words = page.get_by_test_id("stMain").inner_text()
    assert not re.search("kernel|PSNR|convol|spectr|regulari", words, re.IGNORECASE)
    page.locator(".st-key-samples button").first.click()
    expect(page.get_by_text("Found camera shake")).to_be_visible()
    assert saved(page).ndim == 3


def test_another_blur_can_be_chosen_and_undone(visit):
    page = opened(visit, quantise(through_a_camera(SCENE**2.2, SHAKE)[1]))
    first = saved(page)
    unfold(page, "Not right?")
    press(page, re.compile(r"^2\. "))
    expect(page.get_by_text("the blur that you chose")).to_be_visible()
    assert not np.array_equal(saved(page), first)
    press(page, "Undo")
    expect(page.get_by_text("Found camera shake")).to_be_visible()
    assert np.array_equal(saved(page), first)


@pytest.mark.parametrize("touch", [True, False], ids=["by touch", "by keyboard"])
def test_a_light_is_tapped(visit, touch):
    light, lamp = 0.15 * SCENE**2.2, np.zeros((300, 320, 1))
    light[110:190, 120:200], lamp[150, 160] = 0.004, 150
    truth, photo = through_a_camera(light + ndimage.gaussian_filter(lamp, (0.6, 0.6, 0)), SHAKE)
    page = opened(visit, quantise(photo), **({"width": 390, "touch": True} if touch else {}))
    settle(page)
    if not page.get_by_role("button", name="Tap a light").is_visible():
        unfold(page, "Not right?")
    press(page, "Tap a light")
    picture = in_hand(page, "Tap a small light")
    if touch:
        picture.tap()
    else:
        expect(picture).to_be_focused()
        page.keyboard.press("Enter")
    expect(page.get_by_text("Tap a small light")).to_be_hidden()
    expect(page.get_by_text("Found camera shake")).to_be_visible()
    before, after = (
        np.sum(one.mean(axis=2)[100:170, 110:180] > 0.5) for one in (photo, saved(page) / 255)
    )
    assert abs(after - np.sum(truth.mean(axis=2)[100:170, 110:180] > 0.5)) < before / 3


@pytest.mark.parametrize("tool", ["Box it", "Paint it"])
def test_only_a_marked_part_changes(visit, tool):
    photo = quantise(SCENE)
    photo[:, :200] = STREAKED[:, :200]
    page = opened(visit, photo, width=390, touch=True)
    settle(page)
    if not page.get_by_role("button", name=tool).is_visible():
        unfold(page, "Not right?")
    press(page, tool)
    picture = in_hand(page, "the part that you want sharp")
    if tool == "Box it":
        swipe(page, picture, (0.08, 0.1), (170, 220))
    else:
        for across in np.arange(0.1, 0.56, 0.064):
            swipe(page, picture, (across, 0.1), (0, 220), steps=3)
            settle(page)
        press(page, "Done")
    expect(page.get_by_text(re.compile("Found (motion|camera shake)"))).to_be_visible()
    result, part = saved(page), np.s_[50:220, 45:160]
    assert np.array_equal(result[:, 230:], photo[:, 230:])
    assert psnr(SCENE[part], result[part]) > psnr(SCENE[part], photo[part]) + 2


def test_by_hand_the_handle_wins_over_drawing_and_a_new_photo_resets_all(visit):
    page = opened(visit)
    unfold(page, "Correct it by hand")
    choose(page, "The blur is", "In a kernel file")
    expect(page.get_by_text("Drop in the kernel file")).to_be_visible()
    expect(canvas(page, "Before | After")).to_be_visible()
    choose(page, "The blur is", "Motion")
    type_value(page, "Motion length", "12")
    type_value(page, "Motion angle", "32")
    choose(page, "Method", "Wiener")
    settle(page)
    drag(page, canvas(page, "Before | After"), (0.5, 0.5), (0.8, 0.5))
    expect(page.get_by_role("slider", name="Wipe position")).to_have_value(re.compile("^[78]"))
    wiener = dc.restore(STREAKED, dc.kernels.motion(12, 32), dc.methods.Wiener()).image
    assert psnr(wiener.clip(0, 1), saved(page)) > 45
    drag(page, canvas(page, "Before | After"), (0.2, 0.2), (0.4, 0.2))
    page.wait_for_url(re.compile("fix_angle=0"))
    press(page, "Undo")
    page.wait_for_url(re.compile("fix_angle=32"))
    drop(page, "next.png", STREAKED[::-1].copy())
    expect(page.get_by_text(re.compile("Found (motion|camera shake)"))).to_be_visible()
    expect(page.get_by_role("button", name="Reset")).to_be_disabled()


def test_a_turn_is_drawn_over_the_picture_but_not_saved(visit):
    truth = data.coffee() / np.float32(255)
    photo = quantise(dc.add_noise(rolled(truth**2.2, 3) ** (1 / 2.2), 0.004))
    page = opened(visit, photo)
    expect(page.get_by_text("with a turn of")).to_be_visible()
    assert aligned_score(truth, saved(page) / 255) > aligned_score(truth, photo / 255) + 1
    marked = canvas(page, "Before | After").evaluate("canvas => canvas.toDataURL()")
    page.get_by_text("Show the blur in each part").click()
    page.wait_for_function(
        "([c, was]) => c.toDataURL() !== was",
        arg=[canvas(page, "Before | After").element_handle(), marked],
    )


def test_zooming_into_a_large_photo_brings_the_pixels_of_its_download(visit):
    page = opened(visit, quantise(dc.add_noise(np.tile(STREAKED, (4, 3, 1)) / 255, 0.004)))
    expect(page.get_by_text("zoom in for true pixels").first).to_be_visible()
    page.get_by_role("slider", name="Wipe position").press("Home")
    press(page, "Show actual pixels")
    expect(page.locator("[data-test-script-state=running]")).to_be_attached()
    settle(page)
    settle(page)
    view = quantise(shown(page, "Before | After"))
    top, left = (side // 2 - 32 for side in view.shape[:2])
    seen = view[top : top + 64, left : left + 64, 1].astype(float)
    press(page, "Sharpen all")
    whole = saved(page)[450:750, 330:630, 1]
    places = np.lib.stride_tricks.sliding_window_view(whole, seen.shape)
    assert min(np.abs(row - seen).max(axis=(1, 2)).min() for row in places) <= 1


def test_several_photos_come_back_in_one_zip_and_a_bad_one_stops_nothing(visit):
    page = visit("fix")
    files = {"a.png": png(STREAKED), "bad.png": b"not a picture", "sharp.png": png(quantise(SCENE))}
    settle(page)
    payload = [{"name": n, "mimeType": "image/png", "buffer": one} for n, one in files.items()]
    page.locator("input[type=file]").first.set_input_files(payload)
    expect(page.get_by_text("1 sharpened, 1 left unchanged, 1 not read.")).to_be_visible()
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Download them as a ZIP")))
    assert archive.namelist() == ["a-fixed.png", "sharp-fixed.png", "verdicts.txt"]
    assert psnr(SCENE, dc.load_image(archive.read("a-fixed.png"))) > psnr(SCENE, STREAKED) + 3
    assert np.array_equal(quantise(dc.load_image(archive.read("sharp-fixed.png"))), quantise(SCENE))
    press(page, "Look closer")
    expect(canvas(page, "Before | After")).to_be_visible()
