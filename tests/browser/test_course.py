"""The whole course, by clicking, on a projector and on a phone."""

import math
import re

import pytest
from playwright.sync_api import expect

from deblur_app.lessons.catalogue import LESSONS
from deblur_app.lessons.check import QUESTIONS
from deblur_app.lessons.slides import SLIDES
from deblur_app.visit.fields import Option
from deblur_app.visit.settings import FIELDS, LESSON_TITLES
from tests.browser.actions import canvas, go_to, settle
from tests.browser.layout import SIZES, expect_in_window

pytestmark = pytest.mark.browser


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def expect_stage(page, slide):
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    expect(page.locator(".st-key-stage .js-plotly-plot")).to_have_count(int(bool(slide.plot)))
    for part in ".st-key-stage :is(canvas, .tile, .chart)", ".st-key-control":
        expect_in_window(page, part)


def move_control(page, slide):
    field = FIELDS[slide.control]
    if isinstance(field, Option):
        return page.get_by_role("radio", name=field.options[slide.to]).click()
    scale = math.log if field.log else float
    low, high = map(scale, slide.within or (field.low, field.high))
    slider = page.locator(".st-key-control input[type=range]")
    expect(slider).to_be_enabled()
    box, thumb = slider.bounding_box(), 16
    along = (scale(slide.to) - low) / (high - low) * (box["width"] - thumb) + thumb / 2
    return page.mouse.click(box["x"] + along, box["y"] + box["height"] / 2)


@pytest.mark.parametrize(("width", "height"), SIZES)
def test_the_whole_course(visit, width, height):
    page = visit("lessons", width=width, height=height, touch=width < 500)
    main = page.get_by_test_id("stMain")
    button(page, "Start the course").click()
    for number, (slug, lesson) in enumerate(LESSONS.items()):
        slide, chosen = SLIDES[slug], lesson.choices[(number + width) % len(lesson.choices)]
        expect(page.get_by_role("heading", level=1)).to_have_text(LESSON_TITLES[slug])
        expect(button(page, chosen.text)).to_be_visible()
        expect_stage(page, slide)
        expect_in_window(page, ".st-key-predictions")
        expect(page.locator(".st-key-control :is(input, [role=radio]):enabled")).to_have_count(0)
        button(page, chosen.text).click()

        expect(main).to_contain_text(lesson.move)
        expect(button(page, "See why")).to_be_disabled()
        expect_stage(page, slide)
        expect(main).not_to_contain_text("What happened")
        move_control(page, slide)
        expect(main).to_contain_text("What happened")
        expect_stage(page, slide)
        expect(main).not_to_contain_text(lesson.why)
        button(page, "See why").click()

        expect(main).to_contain_text(lesson.why)
        expect(main).to_contain_text(chosen.flaw or "You predicted it")
        expect(page.locator(".katex-display")).to_have_count(1)
        expect_stage(page, slide)
        assert page.locator(".katex-display").evaluate("e => e.scrollWidth <= e.clientWidth + 2")
        following = page.get_by_role("button", name="Next: ")
        if width > 500:
            expect(following).to_be_in_viewport(ratio=0.99)
        following.click()

    for question in QUESTIONS:
        button(page, question.choices[0].text).click()
        expect(button(page, question.choices[0].text)).to_have_count(0)
    right = sum(not question.choices[0].flaw for question in QUESTIONS)
    expect(main).to_contain_text(f"{right} of {len(QUESTIONS)} right.")
    page.get_by_role("button", name=LESSON_TITLES["ringing"]).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(LESSON_TITLES["ringing"])


def test_progress_outlasts_the_visit_and_can_be_cleared(visit, server):
    page = visit("lessons?v=2&lesson=blur&guide=on&step=try&prediction=b&place=25")
    button(page, "See why").click()
    expect(page.get_by_text("You predicted it")).to_be_visible()
    settle(page)
    page.goto(f"{server.url}/lessons")
    expect(page.get_by_text("Chapter 1 · 1 of 4 done")).to_be_visible()
    button(page, f"Go on: {LESSON_TITLES['stripes']}").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(LESSON_TITLES["stripes"])
    button(page, "All lessons").click()
    button(page, "Clear my progress").click()
    expect(button(page, "Start the course")).to_be_visible()
    page.wait_for_function("!Object.values(localStorage).includes('blur')")


def test_a_lessons_bar_is_only_on_its_own_page_and_leads_back(visit):
    # A link that a lecturer kept from an earlier release.
    page = visit("?v=2&image=camera&boundary=open&assumed=periodic&lesson=boundary&guide=on")
    back = page.get_by_role("link", name="Back to the lesson")
    expect(canvas(page, "Original. 494")).to_be_visible()
    expect(back).to_be_visible()
    go_to(page, "Edges")
    expect(canvas(page, "Sobel map")).to_be_visible()
    settle(page)
    expect(back).to_have_count(0)
    page.go_back()
    back.click()
    expect(page.get_by_role("heading", level=2)).to_have_text(LESSONS["boundary"].question)
    # The lesson has put its own settings back, since its words depend on them.
    expect(canvas(page, "Restored. μ = 0.001")).to_be_visible()
    button(page, "All lessons").click()
    expect(button(page, "Start the course")).to_be_visible()
    expect(page).not_to_have_url(re.compile("lesson="))
