"""From a fresh page to a saved table, and a study that outlasts a restless visitor."""

import io
import re

import pandas as pd
import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, png, psnr, serious_faults, settle

pytestmark = pytest.mark.browser

OWN = {
    "*cat* <b>.png": data.chelsea()[60:150, 100:220],
    "=cup.png": data.coffee()[100:180, 200:300],
    "coins.png": data.coins()[:70, :90],
}


def figures(page):
    return page.locator(".cells").first.locator("td button:enabled")


def button(page, name):
    return page.get_by_role("button", name=name)


def test_own_images_become_a_saved_table_in_five_presses_and_a_cell_opens_its_case(visit):
    page = visit("study")
    expect(page.get_by_text("36 runs")).to_be_visible()
    settle(page)
    files = {name: png(pixels) for name, pixels in OWN.items()} | {"notes.png": b"no image"}
    # The first press opens the chooser, and the second chooses.
    with page.expect_file_chooser() as chooser:
        page.get_by_test_id("stFileUploaderDropzone").locator("button").click()
    chooser.value.set_files(
        [{"name": name, "mimeType": "image/png", "buffer": one} for name, one in files.items()]
    )
    expect(page.get_by_text("notes.png was not used")).to_be_visible()
    expect(page.get_by_role("rowheader", name="*cat* <b>.png")).to_have_count(3)
    button(page, "Run the study").click()
    expect(button(page, "Save the whole study")).to_be_visible()
    settle(page)
    button(page, "Save: PSNR").first.click()
    with page.expect_download() as saved:
        page.locator(":popover-open").get_by_role("button", name="CSV").click()
    table = pd.read_csv(io.BytesIO(saved.value.path().read_bytes()))
    scores = [f"{one:.2f}" for one in table.iloc[:, 2:6].to_numpy().ravel()]
    assert len(scores) == 36 and figures(page).all_inner_texts() == scores
    assert list(table["Image"][::3]) == ["*cat* <b>.png", "'=cup.png", "coins.png"]
    assert "png" not in page.url and serious_faults(page) == []

    figures(page).nth(17).click()
    expect(canvas(page, "Original. 100 × 80")).to_be_visible()
    expect(psnr(page)).to_have_text(f"{scores[17]} dB")
    page.go_back()
    expect(figures(page)).to_have_text(scores)


def test_a_running_study_outlasts_a_reload_and_another_page_and_keeps_its_rows_when_stopped(visit):
    seeds = "_".join(map(str, range(12)))
    long = f"study.size=256&study.grey=on&study.methods=l2,pm&study.seed={seeds}&study.angle=0_30"
    page = visit(f"study?v=2&size=256&{long}", width=390, height=700)
    expect(button(page, "Run the study")).to_be_in_viewport()
    expect(page.locator(".cells td").first).to_be_in_viewport()
    button(page, "Run the study").click()
    expect(figures(page).first).to_be_visible()
    page.reload()
    expect(page.get_by_text(re.compile(r"[1-9]\d* of 432 runs"))).to_be_visible()
    page.set_viewport_size({"width": 1440, "height": 900})
    # A cell that is a mean over seeds lists its runs.
    figures(page).first.click()
    run = page.locator(".cells").nth(1).locator("td button").first
    score = run.inner_text()
    run.click()
    expect(psnr(page)).to_have_text(score)
    page.go_back()
    button(page, "Stop").last.click()
    expect(page.get_by_text(re.compile(r"Stopped after [1-9]\d* of 432 runs"))).to_be_visible()
    expect(figures(page).first).to_be_visible()
    expect(button(page, "Go on")).to_be_visible()
