"""Back and Forward step through settled states, one a press."""

import re

import pytest
from playwright.sync_api import expect
from skimage import data

from tests.browser.actions import canvas, drag, drop, go_to, psnr, settle, type_value

pytestmark = pytest.mark.browser


def seen(page, address):
    """Return what Explore shows, once it has come to rest at the address."""
    expect(page).to_have_url(re.compile(address))
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    settle(page)
    weight = page.get_by_label("Type a value for Weight").input_value()
    return page.url, psnr(page).inner_text(), weight, page.get_by_label("Grey").first.is_checked()


def expect_state(page, url, score, weight, grey):
    expect(page).to_have_url(url)
    expect(psnr(page)).to_have_text(score)
    expect(page.get_by_label("Type a value for Weight")).to_have_value(weight)
    expect(page.get_by_label("Grey").first).to_be_checked(checked=grey)
    settle(page)


def test_back_and_forward_retrace_each_change_and_a_drag_is_one(visit):
    page = visit()
    states, length = [seen(page, r"\?v=2$")], page.evaluate("history.length")
    page.get_by_label("Grey").first.press("Space")
    states.append(seen(page, "grey=on"))
    drag(page, page.get_by_role("slider", name="Weight"), (0.4, 0.5), (0.8, 0.5), steps=12)
    states.append(seen(page, "tikhonov.weight="))
    for state in states[1::-1]:
        page.go_back()
        expect_state(page, *state)
    for state in states[1:]:
        page.go_forward()
        expect_state(page, *state)
    assert page.evaluate("history.length") == length + 2

    page.go_back()
    expect_state(page, *states[1])
    page.get_by_label("Grey").first.press("Space")
    expect_state(page, *states[0])


def test_a_change_of_page_is_one_step_and_keeps_the_upload(visit):
    page = visit("?v=2&size=256")
    drop(page, "cat.png", data.chelsea()[:90, :120])
    first = seen(page, "image=upload")
    go_to(page, "Choose the weight")
    expect(page).to_have_url(re.compile(r"/weight\?v=2.*image=upload"))
    type_value(page, "Weight", "0.5")
    expect(page).to_have_url(re.compile("tikhonov.weight=0.5"))
    page.go_back()
    expect(canvas(page, "Restored. μ = 0.002,")).to_be_visible()
    page.go_back()
    expect_state(page, *first)
    expect(canvas(page, "Original. 120 × 90")).to_be_visible()


@pytest.mark.parametrize("query", ["", "?v=2&size=256&method=magic"])
def test_one_press_of_back_leaves_the_first_page(visit, query):
    page = visit(query)
    seen(page, r"\?v=2(&size=256)?$")
    page.go_back()
    expect(page).to_have_url("about:blank")


def test_a_box_in_which_the_same_value_was_typed_again_follows_back(visit):
    page = visit("?v=2&size=256")
    first = seen(page, "size=256")
    for _ in range(2):
        type_value(page, "Weight", "0.5")
        seen(page, "weight=0.5")
    page.go_back()
    expect_state(page, *first)
