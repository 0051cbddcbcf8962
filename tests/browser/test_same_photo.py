"""What Fix my photo's download keeps of the file that was dropped in."""

import base64
import io

import numpy as np
import pytest
from PIL import Image
from PIL.ExifTags import IFD, Base
from playwright.sync_api import expect
from skimage import data

import deblur_core as dc
from deblur_core.arrays.images import quantise, to_linear
from tests.browser.actions import canvas, download, drop, pixels, settle
from tests.core.files.makers import by_pillow
from tests.core.files.test_odd_images import dng
from tests.core.files.test_same_photo import P3, TAKEN, camera_exif

pytestmark = pytest.mark.browser

SHAKEN = quantise(dc.blur(data.coffee()[60:316, 150:450], dc.kernels.motion(11, 30), "reflect"))
PHONE_FILE = by_pillow(SHAKEN, "JPEG", quality=95, exif=camera_exif(), icc_profile=P3)


def fix(page, name, content, box=0):
    drop(page, name, content, box)
    expect(canvas(page, f"Before | After. {name}")).to_be_visible()


def saved(page):
    return Image.open(io.BytesIO(download(page, "Download the photo")))


def test_a_phones_jpeg_stays_one_and_keeps_its_location_only_when_asked(visit):
    page = visit("fix")
    fix(page, "phone.jpg", PHONE_FILE)
    expect(page.get_by_text("The location is left out")).to_be_visible()
    photo = saved(page)
    assert (photo.format, photo.info["icc_profile"], photo.info["dpi"]) == ("JPEG", P3, (300, 150))
    assert photo.getexif()[Base.Model] == "One"
    assert photo.getexif().get_ifd(IFD.Exif)[Base.DateTimeOriginal] == TAKEN
    assert not photo.getexif().get_ifd(IFD.GPSInfo)

    # The file has the original's own values, and the screen has them in sRGB.
    own, srgb = SHAKEN.mean(axis=(0, 1)), 255 * dc.load_image(PHONE_FILE).mean(axis=(0, 1))
    screen = np.array(
        Image.open(io.BytesIO(base64.b64decode(pixels(page, "Before").split(",")[1])))
    )
    assert np.abs(own - srgb).max() > 6
    assert np.array(photo).mean(axis=(0, 1)) == pytest.approx(own, abs=1.5)
    assert screen[screen[..., 3] == 255][:, :3].mean(axis=0) == pytest.approx(srgb, abs=3)

    page.get_by_text("Keep the location").click()
    expect(page.get_by_text("The location is kept")).to_be_visible()
    assert saved(page).getexif().get_ifd(IFD.GPSInfo)
    assert "location" not in page.url
    fix(page, "next.jpg", PHONE_FILE + b"\0")
    expect(page.get_by_role("checkbox", name="Keep the location")).not_to_be_checked()


def test_transparency_is_kept_and_the_format_follows_the_file_until_one_is_chosen(visit):
    alpha = np.full(SHAKEN.shape[:2], 255, np.uint8)
    alpha[:20, :20] = 100
    page = visit("fix")
    fix(page, "phone.jpg", PHONE_FILE)
    fix(page, "cut.png", np.dstack([SHAKEN, alpha]))
    assert np.array_equal(np.array(saved(page))[..., 3], alpha)
    expect(page.get_by_text("Keep the location")).to_have_count(0)
    page.get_by_role("radio", name="JPEG").click()
    expect(page.get_by_text("JPEG holds no transparency")).to_be_visible()


def test_a_links_format_stays(visit):
    page = visit("fix?v=1&photo=upload&format=TIFF")
    fix(page, "phone.jpg", PHONE_FILE)
    assert saved(page).format == "TIFF"


def test_a_raw_file_is_taken(visit):
    pytest.importorskip("rawpy")
    page = visit("fix")
    drop(page, "camera.dng", dng(to_linear(SHAKEN / np.float32(255))))
    expect(page.get_by_text("The RAW file was developed plainly")).to_be_visible()
    settle(page)
    expect(canvas(page, "Before")).to_be_visible()
