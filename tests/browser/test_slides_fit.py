"""Every view of the lab and every lesson fits a projector, at every step of its slide."""

import json

import pytest
from playwright.sync_api import expect

from deblur_app.lessons.catalogue import LESSONS
from deblur_app.lessons.presenter import NAMES
from deblur_app.lessons.talk.model import FORMAT, MOST_QUESTION, MOST_TITLE, VIEW_SETTINGS
from deblur_app.visit.settings import FIELDS
from tests.browser.actions import drop, settle

pytestmark = [pytest.mark.browser, pytest.mark.slow]

WORDS = "Why Would Somebody Who Knows How Much Noise There Was Choose Another Method? " * 3
# Small images are quick, and are shown as large as any others.
SMALL = {"v": "2", "size": "256", "grey": "on"}
VIEWS = {
    page: [SMALL | {name: view} for view in FIELDS[name].options]
    for page, name in VIEW_SETTINGS.items()
}
VIEWS["explore"] += [SMALL | {"errors": "on"}, SMALL | {"given": "blurred"}]
VIEWS["lessons"] = [{"v": "2", "lesson": slug} for slug in LESSONS]
# In pixels: the least that the back of a room can make out.
LEAST_TYPE, LEAST_FIGURE = 14, 130

# Once the slide has stood still for a few frames, what is wrong with it.
FAULTS = """async ([leastType, leastFigure]) => {
    const slide = document.querySelector(".st-key-presenter");
    const page = slide.closest("[data-testid=stMain]");
    for (let still = 0, last; still < 4; ) {
        await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), 40));
        const now = `${slide.offsetHeight} ${slide.style.cssText}`;
        [still, last] = [now === last ? still + 1 : 0, now];
    }
    const faults = [];
    const words = [...slide.querySelectorAll("p, li, td, figcaption *, .tile *, .slider span")];
    const sizes = words.filter((one) => one.offsetHeight).map((one) => getComputedStyle(one));
    const type = Math.min(...sizes.map(({ fontSize }) => parseFloat(fontSize)));
    if (type < leastType) faults.push(`type of ${type} px`);
    const below = page.scrollHeight - page.clientHeight;
    if (below > 1) faults.push(`${below} px too tall`);
    const wide = slide.querySelectorAll("h1, h2, .katex-display, .table > [role=region]");
    for (const one of [page, ...wide]) {
        const beyond = one.scrollWidth - one.clientWidth;
        if (beyond > 2) faults.push(`${one.className || one.tagName} ${beyond} px too wide`);
    }
    const heights = [...slide.querySelectorAll("canvas, .chart")].map((one) => one.offsetHeight);
    const tallest = Math.max(...heights);
    if (heights.length && tallest < leastFigure) faults.push(`figures of ${tallest} px`);
    return faults;
}"""


def talk_of(name):
    slides = [
        {
            "title": f"{number} {WORDS}"[: MOST_TITLE - 1] + "?",
            # A lesson shows its choices only under its own question.
            "question": LESSONS[settings["lesson"]].question
            if name == "lessons"
            else WORDS[:MOST_QUESTION],
            "page": name,
            "settings": settings,
        }
        for number, settings in enumerate(VIEWS[name], 1)
    ]
    return {"format": FORMAT, "version": 1, "slides": slides}


def steps_of(page, talk):
    """Open a talk and present it. Yield each slide and step once it is drawn."""
    drop(page, "talk.json", json.dumps(talk).encode())
    slides = talk["slides"]
    expect(page.get_by_role("textbox", name="Title of slide 1", exact=True)).to_have_value(
        slides[0]["title"]
    )
    settle(page)
    page.get_by_role("link", name="Present the talk").click()
    for number, slide in enumerate(slides, 1):
        for step in NAMES.values():
            expect(page.locator(".st-key-slide-heading")).to_contain_text(f"{step} · {number} of")
            settle(page)
            expect(page.locator(".st-key-presenter .chart:not(:has(.main-svg))")).to_have_count(0)
            yield slide, step
            page.keyboard.press("PageDown")


@pytest.mark.parametrize("name", VIEWS)
def test_every_slide_fits_with_the_longest_title_and_question(visit, name):
    page = visit("talk", width=1280, height=720)
    faults = [
        f"{slide['settings']} {step}: {fault}"
        for slide, step in steps_of(page, talk_of(name))
        for fault in page.evaluate(FAULTS, [LEAST_TYPE, LEAST_FIGURE])
    ]
    assert faults == []


def test_a_clicker_scrolls_a_slide_that_cannot_be_fitted_before_it_goes_on(visit):
    page = visit("present?lesson=blur", width=1280, height=720)
    heading = page.locator(".st-key-slide-heading")
    expect(page.locator(".st-key-foot")).to_be_visible()
    settle(page)
    page.add_style_tag(content=".st-key-foot { min-height: 800px !important; }")
    assert any("too tall" in fault for fault in page.evaluate(FAULTS, [0, 0]))
    page.keyboard.press("PageDown")
    expect(page.locator(".st-key-foot")).to_be_in_viewport(ratio=0.85)
    expect(heading).to_contain_text("Question")
    page.keyboard.press("PageDown")
    expect(heading).to_contain_text("Reveal")
