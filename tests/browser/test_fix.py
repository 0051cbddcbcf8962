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
    fingers,
    pixels,
    png,
    serious_faults,
    settle,
    shown,
    swipe,
    type_value,
)
from tests.browser.conftest import PATIENCE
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


def says(page, words):
    expect(page.get_by_text(words).first).to_be_visible()


def open_the_tools(page):
    settle(page)
    if not page.get_by_role("button", name="Tap a light").is_visible():
        unfold(page, "Not right?")


def set_tip(page, *names):
    for name in names:
        page.get_by_role("radio", name=name).click()
        settle(page)


# Notes the pictures and the bars that the page shows, however briefly.
WATCH = """() => {
    window.seen = [];
    new MutationObserver(() => {
        const picture = document.querySelector("canvas")?.ariaLabel?.split(".")[0];
        const bar = document.querySelector("[data-testid=stProgress]");
        const track = bar?.querySelector("[data-testid=stProgressBarTrack]");
        const colours = track && [track, track.firstChild].map((one) => getComputedStyle(one).backgroundColor);
        seen.push({ picture, words: bar?.innerText ?? "", colours });
    }).observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
}"""  # noqa: E501


def check_full_screen(page):
    press(page, "Full screen")
    picture = page.get_by_role("dialog").locator("canvas")
    box = picture.bounding_box()
    assert box["width"] == 390 and box["height"] > 720
    wiper = page.get_by_role("slider", name="Wipe position")
    wiper.press("End")
    before = pixels(page, "Before")
    wiper.press("Home")
    after, held = pixels(page, "Before"), []

    def look():
        expect(page.locator("dialog .sides").get_by_text("After")).to_be_hidden()
        held.append(shown(page, "Before"))

    fingers(page, [(200, 400)], meanwhile=look)
    assert pixels(page, "Before") == after != before
    page.get_by_role("button", name="Hold to compare").focus()
    page.keyboard.down("Space")
    look()
    page.keyboard.up("Space")
    assert pixels(page, "Before") == after
    wiper.press("End")
    # The wipe's handle is at the right edge.
    assert all(np.array_equal(one[:, :360], shown(page, "Before")[:, :360]) for one in held)

    first = 100 * 390 / (SCENE.shape[1] - SHAKE.shape[1] + 1)
    fingers(page, *([(195, 380 - apart), (195, 380 + apart)] for apart in range(40, 121, 20)))
    zoom = int(re.search(r"Zoom (\d+)", page.locator("dialog .readout").text_content())[1])
    assert zoom == pytest.approx(3 * first, rel=0.1)
    assert serious_faults(page) == []
    press(page, "Fit the whole image")
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Full screen")).to_be_focused()


def test_a_night_shot_on_a_phone_from_first_sight_to_other_blurs(visit):
    light, lamp = 0.15 * SCENE**2.2, np.zeros((300, 320, 1))
    light[110:190, 120:200], lamp[150, 160] = 0.004, 150
    truth, photo = through_a_camera(light + ndimage.gaussian_filter(lamp, (0.6, 0.6, 0)), SHAKE)
    page = visit("fix", width=390, height=844, touch=True)
    expect(page.locator(".st-key-samples button img")).to_have_count(4)
    words = page.get_by_test_id("stMain").inner_text()
    assert not re.search("kernel|PSNR|convol|spectr|regulari", words, re.IGNORECASE)

    page.evaluate(WATCH)
    drop(page, "photo.png", quantise(photo))
    says(page, "Found camera shake")
    says(page, "It is no proof")
    finding = [one for one in page.evaluate("seen") if "Finding the blur" in one["words"]]
    assert "Before" in [one.get("picture") for one in finding]
    track, fill = (sum(map(int, re.findall(r"\d+", one)[:3])) for one in finding[0]["colours"])
    assert track < 100 and fill > 500
    first = saved(page)
    check_full_screen(page)

    open_the_tools(page)
    settle(page)
    choices = page.locator(".st-key-choices button:has(img)")
    expect(choices.nth(1)).to_be_visible()
    settle(page)
    names = [name.removesuffix(", in use") for name in choices.all_inner_texts()]
    assert len(set(names)) == len(names) > 1
    assert serious_faults(page) == []
    choices.nth(1).locator("img").tap()
    says(page, "the blur that you chose")
    assert not np.array_equal(saved(page), first)
    press(page, "Undo")
    says(page, "Found camera shake")

    # A light is only offered, by touch and then by keyboard, until its picture is pressed.
    press(page, "Tap a light")
    in_hand(page, "Tap a small light").tap()
    expect(page.get_by_role("button", name="From the light")).to_be_visible()
    assert np.array_equal(saved(page), first)
    press(page, "The best so far")
    expect(page.get_by_role("button", name="From the light")).to_be_hidden()
    press(page, "Tap a light")
    expect(in_hand(page, "Tap a small light")).to_be_focused()
    page.keyboard.press("Enter")
    page.get_by_role("button", name="From the light").press("Enter")
    says(page, "the blur that you chose")
    lit = saved(page)
    before, after, true = (
        np.sum(one.mean(axis=2)[100:170, 110:180] > 0.5) for one in (photo, lit / 255, truth)
    )
    assert abs(after - true) < before / 3 and not np.array_equal(lit, first)
    press(page, "Undo")
    says(page, "Found camera shake")
    assert np.array_equal(saved(page), first)


def test_only_a_boxed_or_painted_part_changes(visit):
    def check(result):
        assert np.array_equal(result[:, 230:], photo[:, 230:])
        assert psnr(SCENE[part], result[part]) > psnr(SCENE[part], photo[part]) + 2

    def paint(across):
        picture = canvas(page, "Before")
        swipe(page, picture, (across, 0.1), (0, 220), steps=3)
        settle(page)
        return shown(page, "Before")

    def share(image):
        return (np.abs(image - bare).max(axis=2) > 0.05).mean()

    photo, part = quantise(SCENE), np.s_[50:220, 45:160]
    photo[:, :200] = STREAKED[:, :200]
    page = opened(visit, photo, width=390, height=844, touch=True)
    open_the_tools(page)
    press(page, "Box it")
    swipe(page, in_hand(page, "the part that you want sharp"), (0.08, 0.1), (170, 220))
    says(page, re.compile("Found (motion|camera shake)"))
    check(boxed := saved(page))

    open_the_tools(page)
    press(page, "Paint it")
    in_hand(page, "the part that you want sharp")
    paint(0.8)
    press(page, "Cancel")
    assert np.array_equal(saved(page), boxed)

    open_the_tools(page)
    press(page, "Fix it all")
    open_the_tools(page)
    press(page, "Paint it")
    in_hand(page, "the part that you want sharp")
    set_tip(page, "Small")
    bare = shown(page, "Before")
    thin = share(paint(0.85))
    set_tip(page, "Large")
    assert share(paint(0.85)) > 4 * thin > 0
    set_tip(page, "Eraser")
    assert share(paint(0.85)) < thin / 2
    assert serious_faults(page) == []
    set_tip(page, "Brush")
    for across in np.arange(0.12, 0.53, 0.1):
        paint(across)
    press(page, "Done")
    says(page, re.compile("Found (motion|camera shake)"))
    check(saved(page))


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
    wiener = dc.restore(STREAKED, dc.kernels.motion(12, 32), dc.methods.Wiener(), "open").image
    assert psnr(wiener.clip(0, 1), saved(page)) > 45
    drag(page, canvas(page, "Before | After"), (0.2, 0.2), (0.4, 0.2))
    page.wait_for_url(re.compile("fix_angle=0"))
    press(page, "Undo")
    page.wait_for_url(re.compile("fix_angle=32"))
    assert dc.load_kernel(download(page, "Save the blur's shape")).shape[1] >= 10
    assert serious_faults(page) == []
    drop(page, "next.png", STREAKED[:40, :44].copy())
    says(page, "too small to show its blur")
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


def test_a_large_photo_has_a_first_look_one_download_and_true_pixels_when_zoomed(visit):
    scene = np.tile(data.coffee()[..., 1], (3, 2))[:1000]
    photo = quantise(dc.add_noise(dc.blur(scene, dc.kernels.motion(17, 120)), 0.004))
    page = visit("fix")
    page.evaluate(WATCH)
    drop(page, "shaky.png", photo)
    with page.expect_download() as event:
        page.get_by_role("button", name="Download the photo").click()
        expect(page.get_by_role("progressbar", name="Preparing the file")).to_be_visible()
    fixed = quantise(dc.load_image(event.value.path()))
    assert psnr(scene, fixed) > psnr(scene, photo) + 5
    finding = [one for one in page.evaluate("seen") if "Finding the blur" in one["words"]]
    assert "Before | First look" in [one.get("picture") for one in finding]
    says(page, "Found motion, 17 px at 120°")
    says(page, "zoom in for true pixels")
    assert "PSNR" not in page.get_by_test_id("stMain").inner_text()
    before = pixels(page, "Before | After")
    page.get_by_role("slider", name="Wipe position").press("Home")
    assert pixels(page, "Before | After") != before
    press(page, "Show actual pixels")
    settle(page)
    settle(page)
    view = quantise(shown(page, "Before | After"))
    top, left = (side // 2 - 32 for side in view.shape[:2])
    seen = view[top : top + 64, left : left + 64, 1].astype(float)
    whole = fixed[440:560, 540:660]
    places = np.lib.stride_tricks.sliding_window_view(whole, seen.shape)
    assert min(np.abs(row - seen).max(axis=(1, 2)).min() for row in places) <= 1


def test_several_photos_come_back_in_one_zip_and_a_bad_one_stops_nothing(visit):
    page = visit("fix")
    files = {"a.png": png(STREAKED), "bad.png": b"not a picture", "sharp.png": png(quantise(SCENE))}
    settle(page)
    payload = [{"name": n, "mimeType": "image/png", "buffer": one} for n, one in files.items()]
    page.locator("input[type=file]").first.set_input_files(payload)
    # A batch gets only the time that nothing else wants, so tests beside it hold it up.
    done = page.get_by_text("1 sharpened, 1 left unchanged, 1 not read.")
    expect(done).to_be_visible(timeout=4 * PATIENCE)
    archive = zipfile.ZipFile(io.BytesIO(download(page, "Download them as a ZIP")))
    assert archive.namelist() == ["a-fixed.png", "sharp-fixed.png", "verdicts.txt"]
    assert psnr(SCENE, dc.load_image(archive.read("a-fixed.png"))) > psnr(SCENE, STREAKED) + 3
    assert np.array_equal(quantise(dc.load_image(archive.read("sharp-fixed.png"))), quantise(SCENE))
    press(page, "Look closer")
    expect(canvas(page, "Before | After")).to_be_visible()
