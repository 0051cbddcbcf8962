"""Working out a number plate's blur with the lab's own controls."""

import math

import pytest
from playwright.sync_api import expect

from deblur_app import samples
from tests.browser.actions import canvas, drag, pixels, psnr, settle, type_value

pytestmark = pytest.mark.browser


def test_the_ruler_finds_the_plates_blur_and_the_zeros_follow_the_sliders(visit):
    page = visit("?v=2&given=blurred&kernel=composed&sigma=1&grey=on")
    expect(page.get_by_text("so there is no PSNR")).to_be_visible()
    page.get_by_text("Ruler", exact=True).click()
    expect(canvas(page, "Spectrum")).to_have_count(0)
    settle(page)
    length, turn = samples.PLATE_BLUR["length"], math.radians(samples.PLATE_BLUR["angle"])
    height, width = samples.load("plate-blurred").shape[:2]
    box = canvas(page, "Blurred").bounding_box()
    reach = length * min(box["width"] / width, box["height"] / height)
    end = 0.5 + reach * math.cos(turn) / box["width"], 0.5 - reach * math.sin(turn) / box["height"]
    drag(page, canvas(page, "Blurred"), (0.5, 0.5), end)
    expect(page.get_by_text("The ruler reads")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Take as the blur's length and angle").click()
    expect(canvas(page, "Spectrum")).to_be_visible()
    page.get_by_text("Score against the original").click()
    before = page.locator("figcaption", has_text="Blurred").locator("span")
    expect(psnr(page)).to_be_visible()
    assert float(psnr(page).inner_text().split()[0]) > float(before.inner_text().split()[0]) + 3
    settle(page)
    zeros, score = pixels(page, "Spectrum"), psnr(page).inner_text()
    type_value(page, "Angle", "70")
    expect(psnr(page)).not_to_have_text(score)
    assert pixels(page, "Spectrum") != zeros
