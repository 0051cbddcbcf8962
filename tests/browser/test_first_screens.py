"""What a projector and a phone show before any scrolling, and a photo's way between the uses."""

import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, drop, go_to, settle
from tests.browser.layout import SIZES, expect_in_window, expect_scores_under
from tests.browser.test_course import button

pytestmark = pytest.mark.browser


@pytest.mark.parametrize(("width", "height"), SIZES)
def test_the_front_door_offers_both_uses_over_the_working_lab(visit, width, height):
    page = visit(width=width, height=height)
    expect(page.locator(".js-plotly-plot")).to_be_attached()
    for part in (
        ".st-key-doors a",
        ".st-key-strength .slider",
        "figure:has([tabindex='0'])",
        ".tile",
    ):
        expect_in_window(page, part)
    expect(page.get_by_text("blurs a sharp image on purpose")).to_be_in_viewport()
    page.locator(".st-key-door-fix").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Fix my photo")


def test_compare_fits_a_projector(visit):
    page = visit("compare?v=2&size=256", width=1280, height=720)
    for part in ".table table", ".panels figure", "[data-testid=stButtonGroup]":
        expect_in_window(page, part)


def test_the_key_page_fits_a_projector_and_says_why_a_wrong_key_wins(visit):
    page = visit("key?v=2&size=256&key_noise=0.02", width=1280, height=720)
    why = page.get_by_text("Why does the wrong key score better?")
    expect(why).to_be_in_viewport()
    for part in ".panels figure", ".tile", ".slider":
        expect_in_window(page, part)
    expect_scores_under(page, "Locked", "Right key", "Wrong key")
    expect(page.locator("figcaption b")).to_contain_text(["Right", "Kernel", "Wrong", "Kernel"])
    page.get_by_role("button", name="Set λ to").click()
    expect(why).to_have_count(0)
    expect(page.locator("[data-figure=Gap] b")).not_to_contain_text("-")


def test_a_photo_given_on_one_page_is_one_tap_away_on_the_other(visit):
    page = visit("?v=2&length=5")
    # These are too small for their blur to be looked for, which makes this quick.
    drop(page, "*cat*.png", data.chelsea()[100:140, 100:144])
    expect(page.get_by_text("the lab blurs your image on purpose")).to_be_in_viewport()
    button(page, "Fix this photo").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Fix my photo")
    page.wait_for_url("**photo=upload*")
    offer = button(page, "Fix *cat*.png, from the lab")
    settle(page)
    expect(offer).to_have_count(0)
    # The way over is one step of history.
    page.go_back()
    expect(canvas(page, "Original. 44 × 40")).to_be_visible()
    page.go_forward()
    expect(page.get_by_role("heading", level=1)).to_have_text("Fix my photo")

    drop(page, "cup.png", data.coffee()[100:136, 200:242])
    expect(offer).to_be_visible()
    go_to(page, "Explore")
    expect(canvas(page, "Original. 44 × 40")).to_be_visible()
    button(page, "Use cup.png in the lab").click()
    expect(canvas(page, "Original. 42 × 36")).to_be_visible()
