"""The Save menus, sorting a table, and a printed page."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.actions import save, settle

pytestmark = pytest.mark.browser

# A4 less its margins, in CSS pixels.
PAPER = 703


def test_what_is_saved_follows_the_zoom_and_the_sorting(visit):
    page = visit("compare?v=2&size=256&contestants=l2,h1", width=390)
    heading = page.get_by_role("columnheader", name="PSNR (dB)")
    heading.get_by_role("button").press("Enter")
    expect(heading).to_have_attribute("aria-sort", "descending")
    for part in heading, page.locator(".table td:nth-child(3)").first:
        expect(part).to_have_css("text-align", "right")
    table = pd.read_csv(io.BytesIO(save(page, "CSV")))
    assert table["PSNR (dB)"].is_monotonic_decreasing
    expect(page.locator(".table td:first-child")).to_have_text(list(table["Method"]))
    assert set(table["Working size"]) == {"up to 256 px"}

    assert b"Close-up" not in save(page, "SVG", ".viewer")
    page.get_by_role("button", name="Zoom in").click()
    words = " ".join(re.findall(r">([^<]+)</text>", save(page, "SVG", ".viewer").decode()))
    assert "Close-up: 128 × 128 px from x = 64, y = 64." in words


def test_a_dark_page_prints_black_with_no_control_and_nothing_cut_off(visit):
    page = visit("weight?v=2&size=256&plot=gcv")
    page.emulate_media(color_scheme="dark")
    expect(page.locator(".js-plotly-plot .xtick").first).to_be_visible()
    settle(page)
    page.emulate_media(media="print")
    assert page.locator("button:visible, input:visible").count() == 0
    expect(page.locator(".plotted .in-print")).to_contain_text("SNR (dB): 38")
    expect(page.get_by_role("heading", level=1)).to_have_css("color", "rgb(0, 0, 0)")
    expect(page.locator(".xtick text").first).to_have_css("fill", "rgb(0, 0, 0)")
    assert page.locator(".chart .main-svg").first.bounding_box()["width"] <= PAPER
