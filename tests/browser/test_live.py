"""A dragged slider, with the server out of reach."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, drag, drop, go_to, pixels, psnr, save, settle, shown
from tests.browser.layout import expect_scores_under

pytestmark = pytest.mark.browser

LADDER_ENDED = "performance.getEntries().some(({ name }) => name.endsWith('/ladder'))"


def cut_off(page):
    """Let no slider's value reach the server, by the direct line or by Streamlit."""
    page.route("**/live", lambda route: route.abort())
    page.evaluate(
        "() => { window.send = WebSocket.prototype.send; WebSocket.prototype.send = () => {}; }"
    )


@pytest.mark.parametrize(
    ("path", "title", "figure"),
    [("", "Restored", "PSNR"), ("weight", "Restored", "PSNR"), ("key", "Right key", "Right key")],
)
def test_picture_figure_and_mark_follow_with_no_round_trip(visit, path, title, figure):
    page = visit(f"{path}?v=2&size=256")
    slider, mark = page.get_by_role("slider", name="Weight"), page.locator(".chart .mark").first
    score = page.locator(f"[data-figure='{figure}'] b")
    expect(mark).to_be_visible()
    settle(page)
    page.evaluate("performance.clearResourceTimings()")
    slider.hover()
    page.wait_for_function(LADDER_ENDED)
    cut_off(page)
    box, seen = slider.bounding_box(), []
    page.mouse.down()
    for place in 0.36, 0.43, 0.57:
        before = score.inner_text()
        page.mouse.move(box["x"] + box["width"] * place, box["y"] + 10)
        expect(score).not_to_have_text(before)
        seen.append((pixels(page, title), mark.bounding_box()["x"]))
    assert all(len(set(column)) == 3 for column in zip(*seen, strict=True))
    drafted = float(score.inner_text().split()[0])
    page.evaluate("() => { WebSocket.prototype.send = window.send; }")
    page.unroute("**/live")
    page.mouse.up()
    page.wait_for_url(re.compile("weight="))
    settle(page)
    other = visit(page.url.split("/", 3)[3])
    expect(other.locator(f"[data-figure='{figure}'] b")).to_have_text(score.inner_text())
    settle(other)
    assert drafted == pytest.approx(float(score.inner_text().split()[0]), abs=0.3)
    assert pixels(page, title) == pixels(other, title)


def test_a_ladder_that_ended_early_is_asked_for_again_and_catches_up_with_the_thumb(visit):
    page, asked = visit("?v=2&size=256"), []
    slider = page.get_by_role("slider", name="Weight")
    expect(page.locator(".chart .mark").first).to_be_visible()
    settle(page)
    page.route("**/ladder", lambda route: asked.append(route))
    with page.expect_request("**/ladder"):
        slider.hover()
    settle(page)
    asked.pop().fulfill(body=b"")
    page.wait_for_function(LADDER_ENDED)
    cut_off(page)
    before, box = psnr(page).inner_text(), slider.bounding_box()
    with page.expect_request("**/ladder"):
        page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * 0.2, box["y"] + 10)
    settle(page)
    expect(psnr(page)).to_have_text(before)
    asked.pop().continue_()
    expect(psnr(page)).not_to_have_text(before)


def test_fit_view_averages_away_what_it_cannot_show(visit):
    page = visit("?v=2&length=1&snr=100")
    drop(page, "checks.png", np.uint8(255 * (np.indices((510, 510)).sum(axis=0) % 2)))
    expect(canvas(page, "Original. 510")).to_be_visible()
    settle(page)
    assert shown(page, "Original")[40:-40, 40:-40].std() < 0.02


def test_an_upload_is_named_in_another_pages_list(visit):
    page = visit()
    drop(page, "cat.png", data.chelsea())
    page.wait_for_url(re.compile("image=upload"))
    go_to(page, "Private key")
    expect(canvas(page, "Right key")).to_be_visible()
    expect(page.get_by_role("combobox", name="Image")).to_have_value("Your image")


def test_a_drawn_stroke_becomes_the_kernel(visit):
    page = visit("workshop?v=2&size=256")
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    settle(page)
    before = pixels(page, "Degraded")
    drag(page, canvas(page, "Draw here"), (0.5, 0.3), (0.5, 0.7))
    page.wait_for_url(re.compile(r"stroke=(49|50)-\d+_(49|50)-\d+"))
    settle(page)
    assert pixels(page, "Degraded") != before


def test_a_guess_is_scored_once_it_is_made_and_then_stands(visit):
    page = visit("workshop?v=2&workshop=guessing")
    expect(canvas(page, "Your guess")).to_be_visible()
    assert "dB" not in page.get_by_test_id("stMain").inner_text()
    expect(canvas(page, "Original")).to_have_count(0)
    page.get_by_role("button", name="That is my guess").click()
    expect(page.get_by_text("Your score: 0 of 1")).to_be_visible()
    expect_scores_under(page, "Degraded", "Your guess", "Best possible")
    assert b"GCV" in save(page, "CSV")
    page.go_back()
    settle(page)
    expect(page.get_by_role("slider")).to_be_disabled()
    page.get_by_role("button", name="Another puzzle").click()
    expect(page.get_by_text("Puzzle 2.")).to_be_visible()
    page.get_by_role("button", name="That is my guess").click()
    expect(page.get_by_text(re.compile("Your score: . of 2"))).to_be_visible()
