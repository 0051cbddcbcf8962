"""The pages, by keyboard alone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import canvas, psnr, settle

pytestmark = pytest.mark.browser


def tab_to(page, target, most):
    for _ in range(most):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    raise AssertionError(f"{target} is more than {most} stops away")


def test_the_strength_is_a_few_keys_away_and_typing_keeps_the_focus(visit):
    page = visit("?size=256")
    expect(psnr(page)).to_be_visible()
    settle(page)
    # It comes straight after the bar, which has a stop for each group of pages.
    tab_to(page, page.get_by_role("button", name="Skip to the sliders"), 8)
    page.keyboard.press("Enter")
    expect(page.get_by_role("slider", name="Weight")).to_be_focused()
    page.keyboard.press("Tab")
    box = page.get_by_label("Type a value for Weight")
    page.keyboard.type("9999\n")
    expect(page.get_by_role("alert")).to_contain_text("left as it was")
    expect(page.get_by_text("Type a number from")).to_be_visible()
    expect(box).to_have_value("0.001")
    page.keyboard.press("Control+A")
    page.keyboard.type("0.02\n")
    expect(canvas(page, "Restored. λ = 0.02,")).to_be_visible()
    expect(box).to_be_focused()
    expect(box).to_have_attribute("aria-invalid", "false")


def test_the_script_and_a_download_give_the_focus_back(visit):
    page = visit("?size=256")
    button = page.get_by_role("button", name="Restored PNG")
    expect(button).to_be_visible()
    settle(page)
    with page.expect_download():
        button.press("Enter")
    settle(page)
    expect(button).to_be_focused()
    button = page.get_by_role("button", name="Copy as Python")
    tab_to(page, button, 2)
    page.keyboard.press("Enter")
    expect(page.get_by_role("dialog")).to_contain_text("experiment.restore")
    with page.expect_download():
        tab_to(page, page.get_by_role("button", name="original.tiff"), 5)
        page.keyboard.press("Enter")
    settle(page)
    expect(page.get_by_role("dialog").locator(":focus")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(button).to_be_focused()


def test_the_blur_can_be_changed_from_another_page(visit):
    page = visit("edges?size=256")
    expect(canvas(page, "Original")).to_be_visible()
    page.get_by_label("Change the image, blur and noise").press("Space")
    length = page.get_by_role("slider", name="Length L")
    expect(length).to_be_visible()
    tab_to(page, length, 14)
    page.keyboard.press("ArrowRight")
    page.wait_for_url(re.compile("length=21.5"))


def test_choosing_a_sample_leaves_the_focus_on_the_page(visit):
    page = visit("fix")
    expect(page.get_by_role("button", name="Skip to the sliders")).to_be_attached()
    page.get_by_role("button", name="Moving camera").press("Enter")
    expect(canvas(page, "Before | After")).to_be_visible()
    expect(page.get_by_test_id("stMain").locator(":focus")).to_have_count(1)
