"""A download belongs to its visit: nobody else's rerun takes it away, and nobody else gets it."""

import json

import pytest
import requests
from playwright.sync_api import expect
from skimage import data

import deblur_core as dc
from tests.browser.actions import canvas, download, drop, go_to, psnr, settle, type_value

pytestmark = pytest.mark.browser

ROUTE = "**/deblur-scripts/download"


def click_and_hold(page, label):
    """Click a download button, and return its request before the server has seen it."""
    held = []
    page.route(ROUTE, lambda route: held.append(route))
    settle(page)
    page.get_by_role("button", name=label).click()
    while not held:
        page.wait_for_timeout(50)
    return held[0]


def test_a_slow_request_survives_other_visitors_reruns(visit):
    page, other = visit("?size=256"), visit("?size=256&image=camera")
    drop(page, "Été 1.png", data.chelsea()[:90, :120])
    expect(canvas(page, "Original. 120 × 90")).to_be_visible()
    request = click_and_hold(page, "Restored PNG")
    for weight in "0.1", "0.2", "0.3":
        type_value(other, "Weight", weight)
        other.wait_for_url(f"**tikhonov.weight={weight}*")
    with page.expect_download() as event:
        request.continue_()
    assert event.value.suggested_filename == "Été_1-restored.png"
    assert dc.load_image(event.value.path()).shape == (90, 120, 3)
    assert dc.load_image(download(other, "Restored PNG")).shape == (256, 256)


def test_a_download_is_the_picture_on_show_before_the_page_has_caught_up(visit):
    page = visit("?size=256")
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    first, before = download(page, "Restored PNG"), psnr(page).inner_text()
    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    page.get_by_role("slider", name="Weight").press("PageUp")
    expect(psnr(page)).not_to_have_text(before)
    assert download(page, "Restored PNG") != first


def test_a_file_is_withdrawn_with_its_button(visit):
    page = visit("?size=256")
    expect(psnr(page)).to_be_visible()
    request = click_and_hold(page, "Restored PNG").request
    assert json.loads(request.post_data)["token"] not in request.url
    with requests.Session() as http:
        http.trust_env = False
        assert http.post(request.url, request.post_data).status_code == 200
        go_to(page, "Lessons")
        expect(page.get_by_role("button", name="Start the course")).to_be_visible()
        settle(page)
        assert "no longer on offer" in http.post(request.url, request.post_data).text


def test_a_failed_download_says_why_and_can_be_tried_again(visit):
    page = visit("?size=256")
    expect(psnr(page)).to_be_visible()
    click_and_hold(page, "Restored PNG").continue_(post_data='{"token": "departed"}')
    expect(page.get_by_role("alert")).to_contain_text("Your visit has ended")
    page.unroute(ROUTE)
    click_and_hold(page, "Restored PNG").abort()
    expect(page.get_by_role("alert")).to_contain_text("The server did not answer")
    page.unroute(ROUTE)
    assert dc.load_image(download(page, "Restored PNG")).shape == (256, 256, 3)
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_dialogs_download_works_after_a_value_was_typed(visit):
    page = visit("?size=256")
    expect(psnr(page)).to_be_visible()
    type_value(page, "Weight", "0.5")
    page.wait_for_url("**weight=0.5*")
    settle(page)
    page.get_by_role("button", name="Copy as Python").click()
    assert dc.load_image(download(page, "original.tiff")).shape == (256, 256, 3)
    expect(page.get_by_role("dialog")).to_be_visible()
