import re
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect
from skimage import data

import deblur_core as dc
from benchmarks import harness
from tests.browser.actions import (
    canvas,
    download,
    drop,
    go_to,
    pixels,
    psnr,
    settle,
    shown,
    type_value,
)

pytestmark = pytest.mark.browser


def weight(page):
    return page.get_by_role("slider", name="Weight")


def test_it_opens_on_a_restoration_that_fits_the_window(visit):
    page = visit()
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    for element in [
        *page.locator("canvas, [data-figure]").all(),
        *page.get_by_role("slider").all(),
    ]:
        expect(element).to_be_in_viewport(ratio=0.99)
    restored, degraded = re.findall(r"([\d.]+) dB", page.locator("[data-figure=PSNR]").inner_text())
    assert float(restored) > float(degraded) + 6


def test_upload_slide_click_the_curve_and_download(visit):
    page = visit()
    drop(page, "coffee.png", data.coffee())
    expect(page.get_by_text("scaled from 600 × 400 to 512 × 341")).to_be_visible()
    settle(page)
    seen = [(psnr(page).inner_text(), pixels(page), weight(page).input_value())]

    def click_the_curve():
        x, y = page.locator(".js-plotly-plot path.js-line").first.evaluate(
            """line => { const at = line.getPointAtLength(0.7 * line.getTotalLength());
                const on = at.matrixTransform(line.getScreenCTM()); return [on.x, on.y]; }"""
        )
        page.mouse.move(x, y)
        page.wait_for_timeout(300)
        page.mouse.click(x, y)

    for act in lambda: weight(page).press("PageDown"), click_the_curve:
        act()
        expect(psnr(page)).not_to_have_text(seen[-1][0])
        settle(page)
        seen.append((psnr(page).inner_text(), pixels(page), weight(page).input_value()))
    assert all(len(set(column)) == 3 for column in zip(*seen, strict=True))
    assert dc.load_image(download(page, "Restored PNG")).shape == (341, 512, 3)


def test_the_picture_follows_a_held_slider_and_is_exact_at_rest(visit):
    page = visit("?size=256")
    # The slider moves down the page as the pictures above it load.
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    settle(page)
    box = weight(page).bounding_box()
    page.mouse.move(box["x"] + box["width"] * 0.4, box["y"] + 10)
    page.mouse.down()
    for place in 0.6, 0.2:
        before = psnr(page).inner_text()
        page.mouse.move(box["x"] + box["width"] * place, box["y"] + 10, steps=4)
        expect(psnr(page)).not_to_have_text(before)
    page.mouse.up()
    page.wait_for_url(re.compile("tikhonov.weight="))
    saved = dc.load_image(download(page, "Restored PNG"))
    original = pixels(page, "Original")
    canvas(page, "Restored").focus()
    for _ in range(12):
        page.keyboard.press("+")
    assert pixels(page, "Original") != original
    magnified = shown(page, "Restored")
    centre = saved[124:132, 124:132].reshape(-1, 3)
    assert all(
        (centre == colour).all(axis=1).any()
        for colour in np.unique(magnified.reshape(-1, 3), axis=0)
    )


@pytest.mark.parametrize("held", [False, True])
def test_a_move_brings_every_metric_with_no_rerun(visit, held):
    page = visit("?size=256")
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    settle(page)
    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    if held:
        box = weight(page).bounding_box()
        page.mouse.move(box["x"] + box["width"] * 0.4, box["y"] + 10)
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"] * 0.6, box["y"] + 10, steps=6)
    else:
        weight(page).press("PageUp")
    value = page.get_by_label("Type a value for Weight").input_value()
    other = visit(f"?size=256&tikhonov.weight={value}")
    expect(psnr(other)).to_be_visible()
    assert value != "0.001"
    expect(page.locator("[data-figure]")).to_have_text(
        other.locator("[data-figure]").all_text_contents()
    )


def test_a_link_reproduces_the_picture_on_a_cold_server(visit):
    page = visit()
    type_value(page, "Length L", "33")
    page.get_by_role("radio", name="H2").click()
    page.wait_for_url(re.compile("length=33.*penalty=h2"))
    settle(page)
    with harness.serving() as cold:
        other = visit(f"?{urlsplit(page.url).query}", cold.url)
        expect(psnr(other)).to_have_text(psnr(page).inner_text())
        settle(other)
        assert pixels(other) == pixels(page)


def test_bad_input_is_explained_and_loses_nothing(visit):
    page = visit("?snr=33&method=magic")
    expect(page.get_by_role("alert")).to_contain_text("Unknown choice 'magic'")
    drop(page, "cat.png", data.chelsea())
    expect(canvas(page, "Original. 451 × 300")).to_be_visible()
    before, name = psnr(page).inner_text(), "![x](y) <b> www.example.com :smile:.png"
    drop(page, name, b"no picture")
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text("not an image")
    assert name in alert.inner_text().replace("\u2060", "")
    assert alert.locator("img, a, b").count() == 0
    type_value(page, "Weight", "-3")
    # Each message stands beside its own control.
    expect(alert.filter(has_text="cannot be negative")).to_be_visible()
    go_to(page, "Choose the weight")
    expect(canvas(page, "Restored")).to_have_attribute("aria-label", re.compile(before))
    go_to(page, "Explore")
    expect(psnr(page)).to_have_text(before)
    page.wait_for_url(re.compile("snr=33"))
    assert "cat" not in page.url


def test_a_slow_run_shows_progress_and_is_cancelled_by_a_slider(visit):
    page = visit("?method=rl&rl.iterations=60&boundary=open")
    expect(psnr(page)).to_be_visible()
    settle(page)
    type_value(page, "Iterations n", "499")
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.evaluate(
        """() => { window.seen = []; const caption = document.querySelectorAll('figcaption')[2];
            new MutationObserver(() => seen.push(caption.innerText))
                .observe(caption, { subtree: true, childList: true }); }"""
    )
    page.get_by_role("slider", name="Iterations n").press("Home")
    expect(canvas(page, "Restored. n = 1,")).to_be_visible()
    assert "499" not in str(page.evaluate("seen"))
