"""What a projector and a phone show before any scrolling, and a photo's way between the uses."""

from itertools import pairwise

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


# By address, what a phone has to show whole before any scrolling.
SUBJECTS = {
    "compare?contestants=l2,h1": ".panels figure",
    "compare?compare=difference&second=h1": ".panels figure",
    "edges?": ".panels figure",
    "weight?": ":is(.st-key-chart-l-curve .chart, .st-key-strength, .panels figure)",
    "workshop?": ":is(.st-key-drawing-pad, .panels figure)",
    "workshop?workshop=row": ".panels figure",
    "key?": ".panels figure",
    "study?": ":is(.st-key-study-run, .cells tr:first-child)",
    "homework?": ".st-key-viewer-practice .panels figure",
}


@pytest.mark.parametrize("address", SUBJECTS)
def test_a_phone_opens_on_the_subject_of_the_page(visit, address):
    page = visit(f"{address}&v=2&size=256", width=390, height=844, touch=True)
    expect(page.locator(SUBJECTS[address]).first).to_be_visible()
    settle(page)
    expect_in_window(page, SUBJECTS[address])
    expect_in_window(page, "[data-testid=stHeader] :is(img, button)")
    if address.startswith("compare"):
        assert page.locator(".panels canvas").first.bounding_box()["width"] > 170


def test_a_phone_brings_the_open_tab_into_sight(visit):
    page = visit("weight?v=2&size=256&plot=rules", width=390, height=844, touch=True)
    expect(page.get_by_role("radio", name="All rules")).to_be_in_viewport(ratio=0.99)


def test_a_refusal_stands_under_the_drop_box(visit):
    page = visit("?v=2&size=256", width=390, height=844, touch=True)
    expect(page.locator(".js-plotly-plot")).to_be_attached()
    settle(page)
    page.get_by_test_id("stFileUploader").evaluate("box => box.scrollIntoView({block: 'center'})")
    drop(page, "notes.png", b"no picture")
    expect(page.get_by_role("alert")).to_contain_text("notes.png was not used")
    expect(page.get_by_role("alert")).to_be_in_viewport(ratio=0.99)


def test_a_pinned_laplacian_names_its_method(visit):
    page = visit("compare?v=2&size=256&compare=laplacian&contestants=l2", width=390, touch=True)
    expect(page.locator(".pinned figcaption")).to_contain_text("Laplacian of Tikhonov L2")


def test_the_l_curve_is_not_flattened(visit):
    page = visit("weight?v=2&size=256")
    expect(plot := page.locator(".st-key-chart-l-curve .nsewdrag")).to_be_attached()
    box = plot.bounding_box()
    assert box["width"] < 1.7 * box["height"]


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


def test_a_chart_thins_its_ticks_when_the_window_narrows(visit):
    page = visit("lessons?v=2&lesson=svd")
    ticks = page.locator(".js-plotly-plot .xtick")
    expect(ticks.nth(6)).to_be_attached()
    page.set_viewport_size({"width": 390, "height": 844})
    expect(ticks.nth(4)).to_have_count(0)
    # They are found and measured in one call, since Plotly may be about to draw them again.
    boxes = page.wait_for_function(
        """() => {
            const all = [...document.querySelectorAll(".js-plotly-plot .xtick")];
            const boxes = all.map(tick => tick.getBoundingClientRect().toJSON());
            return boxes.length && boxes.length < 5 && boxes.every(box => box.width) && boxes;
        }"""
    ).json_value()
    assert len(boxes) > 1 and all(a["x"] + a["width"] < b["x"] for a, b in pairwise(boxes))
