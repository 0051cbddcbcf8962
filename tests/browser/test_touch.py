"""On a phone, by touch."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import canvas, settle, swipe

pytestmark = pytest.mark.browser


@pytest.fixture
def phone(visit):
    return lambda path="": visit(path, width=390, height=844, touch=True)


def scrolled(page):
    return page.get_by_test_id("stMain").evaluate("main => main.scrollTop")


@pytest.mark.parametrize("path", ["", "weight", "key", "workshop"])
def test_the_first_slider_is_on_the_screen_and_the_result_stays_there(phone, path):
    page = phone(f"{path}?v=2&size=256")
    expect(page.locator(".js-plotly-plot").first).to_be_attached()
    settle(page)
    first = page.get_by_role("slider", name=re.compile("Weight|Angle wrong"))
    expect(first).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".pinned canvas")).to_be_hidden()
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, main.scrollHeight)")
    if path == "workshop":
        # So little comes after its pictures that they never leave the screen, and need no copy.
        expect(canvas(page, "Wrong kernel")).to_be_in_viewport(ratio=0.6)
    else:
        expect(page.locator(".pinned canvas")).to_be_in_viewport(ratio=0.99)


def test_a_result_far_down_the_page_is_not_pinned_over_the_title(phone):
    page = phone("compare?v=2&size=256&compare=solvers")
    expect(page.locator(".pinned canvas")).to_be_attached()
    settle(page)
    expect(page.locator(".pinned canvas")).to_be_hidden()
    page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 200)")
    expect(page.locator(".pinned canvas")).to_be_visible()


def test_an_upright_swipe_scrolls_and_a_sideways_one_slides(phone):
    page = phone("?v=2&size=256")
    plot, slider = page.locator(".js-plotly-plot"), page.get_by_role("slider", name="Length L")
    expect(plot).to_be_attached()
    settle(page)
    for element, read in (slider, "e => e.value"), (plot, "e => String(e.layout.yaxis.range)"):
        element.evaluate("e => e.scrollIntoView({ block: 'center' })")
        before, top = element.evaluate(read), scrolled(page)
        swipe(page, element, (0.8, 0.5), (0, 90))
        assert scrolled(page) < top - 40
        assert element.evaluate(read) == before
    slider.evaluate("e => e.scrollIntoView({ block: 'center' })")
    pinned = page.locator(".pinned figcaption")
    before = pinned.inner_text()
    swipe(page, slider, (0.2, 0.5), (90, 0))
    page.wait_for_url(re.compile("length="))
    expect(pinned).not_to_have_text(before, use_inner_text=True)


def test_the_drawer_closes_after_a_choice(phone):
    page = phone("lessons")
    expect(page.get_by_role("button", name="Skip to the sliders")).to_be_attached()
    page.get_by_test_id("stExpandSidebarButton").tap()
    page.get_by_test_id("stSidebar").get_by_role("link", name="Fix my photo").tap()
    expect(page.get_by_role("heading", level=1)).to_have_text("Fix my photo")
    expect(page.get_by_test_id("stSidebar")).to_have_attribute("data-collapsed", "true")
