"""axe-core finds no serious fault on any page. `test_fix.py` runs it on more states."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import serious_faults, settle

pytestmark = pytest.mark.browser

PAGES = {
    **dict.fromkeys(("", "edges", "weight", "workshop", "key"), "size=256"),
    "compare": "size=256&contestants=l2,h1",
    "lessons": "",
    "homework": "hints=2",
    "study": "",
    "talk": "",
    "present": "",
    "fix": "photo=clock&fix=gaussian&softness=2",
}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path or "explore")
def test_each_page_in_both_themes_wide_and_on_a_phone(visit, path):
    page = visit(f"{path}?v=2&{PAGES[path]}")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    expect(page.locator("canvas, [data-testid=stMain] :is(img, section)").first).to_be_visible()
    settle(page)
    faults = serious_faults(page)
    light = page.locator(".stApp").evaluate("app => getComputedStyle(app).backgroundColor")
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 390, "height": 844})
    expect(page.locator(".stApp")).not_to_have_css("background-color", light)
    assert faults + serious_faults(page) == []
