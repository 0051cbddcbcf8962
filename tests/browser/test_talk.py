"""The presenter by the keyboard alone, and making, saving and opening a talk."""

import itertools
import json

import pytest
from playwright.sync_api import expect
from skimage import data

from deblur_app.lessons.catalogue import LESSONS
from deblur_app.lessons.slides import SLIDES
from deblur_app.visit.settings import LESSON_TITLES
from tests.browser.actions import canvas, download, drop, go_to, settle, type_value
from tests.browser.layout import SIZES, expect_in_window
from tests.browser.test_course import button, expect_stage

pytestmark = pytest.mark.browser

STEPS = "Question", "Reveal", "Formula"
MARKUP = "<b>x</b> ![a](b) $y$ *z*"
# Each slide's page, its settings, and its main control.
TALK = [
    ("explore", {"errors": "on"}, ".slider"),
    ("lessons", {"lesson": "row"}, ".slider"),
    ("weight", {"plot": "gcv"}, ".slider"),
    ("compare", {"compare": "difference", "second": "h1"}, "[role=combobox]"),
    ("key", {}, ".slider:first-child"),
]


def expect_step(page, title, step):
    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    expect(page.locator(".st-key-slide-heading")).to_contain_text(step)
    formula = page.locator(":is(.st-key-told, .st-key-asked) .katex-display")
    expect(formula.first).to_be_visible() if step == "Formula" else expect(formula).to_have_count(0)


def test_the_course_by_a_clicker_wherever_the_focus_is(visit):
    page = visit("present?lesson=blur", width=1280, height=720)
    keys = itertools.cycle(["PageDown", "ArrowRight", "Space", "ArrowDown"])
    foci = itertools.cycle(["canvas", ".st-key-control :is(input, button)", "a", "button", "h1"])
    for slug, step in itertools.product(LESSONS, STEPS):
        expect_step(page, LESSON_TITLES[slug], step)
        expect_stage(page, SLIDES[slug])
        expect_in_window(page, ".st-key-foot")
        expect(page.get_by_text("✓")).to_have_count(int(step == "Reveal"))
        page.locator(f".st-key-presenter {next(foci)}:visible").first.focus()
        page.keyboard.press(next(keys))
    # Quick presses are all counted, and one past the end is not.
    for key in "PageUp", "ArrowLeft", "ArrowUp", "PageUp":
        page.keyboard.press(key)
    expect_step(page, LESSON_TITLES["turning"], "Reveal")
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", "3")
    page.keyboard.press("f")
    page.wait_for_function("document.fullscreenElement")
    page.keyboard.press("f")
    page.wait_for_function("!document.fullscreenElement")


def test_the_current_line_follows_a_reveal_that_comes_before_the_plot_is_drawn(visit):
    page, held = visit("present?lesson=blur", width=1280, height=720), []
    page.route("**/plotly.js", lambda route: held.append(route))
    expect(button(page, "Fill the screen")).to_be_visible()
    for slug, step in ("blur", 1), ("blur", 2), ("stripes", 0), ("stripes", 1):
        settle(page)
        page.keyboard.press("PageDown")
        expect_step(page, LESSON_TITLES[slug], STEPS[step])
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", "32")
    settle(page)
    held[0].continue_()
    expect(page.locator(".chart .mark")).to_be_visible()
    settle(page)
    line, plot = (page.locator(part).bounding_box() for part in (".chart .mark", ".nsewdrag"))
    # The axis runs from 1 to 33.
    assert 1 + 32 * (line["x"] - plot["x"]) / plot["width"] == pytest.approx(32, abs=0.3)


@pytest.mark.parametrize(("width", "height"), SIZES)
def test_a_saved_talk_by_the_keyboard_alone(visit, width, height):
    slides = [
        {"title": f"Slide {n}", "question": MARKUP, "page": name}
        | {"settings": {"v": "2", "size": "256"} | settings}
        for n, (name, settings, _) in enumerate(TALK)
    ]
    file = {"format": "deblur-lab-talk", "version": 1, "slides": slides}
    page = visit("talk", width=width, height=height)
    drop(page, "talk.json", json.dumps(file).encode())
    expect(page.get_by_role("textbox", name="Title of slide 1")).to_have_value("Slide 0")
    settle(page)
    page.get_by_role("link", name="Present the talk").press("Enter")
    for (n, (name, _, control)), step in itertools.product(enumerate(TALK), STEPS):
        expect_step(page, f"Slide {n}", step)
        settle(page)
        expect_in_window(page, ".panels canvas")
        if step == "Question":
            expect(page.get_by_role("heading", level=2)).to_have_text(MARKUP)
            expect(page.locator("[data-figure]")).to_have_count(2 * (name == "lessons"))
        if step != "Question" or name == "lessons":
            expect(page.locator(control).first).to_be_in_viewport(ratio=0.99)
        if (n, step) == (0, "Reveal"):
            expect(canvas(page, "Error map")).to_be_visible()
            page.get_by_role("slider").press("Shift+ArrowRight")
            expect(canvas(page, "Restored. μ = 0.00224")).to_be_visible()
        page.keyboard.press("PageDown")
    page.get_by_role("link", name="Leave").press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Your talk")


def test_a_talk_is_made_in_the_lab_and_saved_and_a_bad_file_loses_nothing(visit):
    def add(title):
        settle(page)
        page.get_by_role("button", name="Add to talk").click()
        page.get_by_role("textbox", name="Title").fill(title)
        page.get_by_role("textbox", name="Question").fill("Why?")
        button(page, "Add the slide").click()
        expect(page.get_by_role("dialog")).to_have_count(0)

    page = visit("?v=2&size=256")
    add("First")
    type_value(page, "Weight", "0.5")
    page.wait_for_url("**weight=0.5*")
    add(MARKUP)
    go_to(page, "Your talk")
    button(page, "Move down").first.click()
    # During a rerun the old box can stand beside the new one for a moment.
    first = page.get_by_role("textbox", name="Title of slide 1").first
    expect(first).to_have_value(MARKUP)
    drop(page, "cat.png", data.chelsea()[:90, :120], box=1)
    expect(page.get_by_text("Your image is cat.png")).to_be_visible()
    saved = download(page, "Save the talk")
    assert [one["title"] for one in json.loads(saved)["slides"]] == [MARKUP, "First"]
    assert len(saved) < 1000

    drop(page, "cut.json", saved[:-20])
    expect(page.get_by_role("alert")).to_contain_text("cut.json was not used. It is not a talk")
    expect(first).to_have_value(MARKUP)
    button(page, "Remove").first.click()
    expect(first).to_have_value("First")
    button(page, "Undo").click()
    expect(first).to_have_value(MARKUP)
    button(page, "Remove").first.click()
    expect(first).to_have_value("First")
    drop(page, "talk.json", saved)
    expect(first).to_have_value(MARKUP)
    page.get_by_role("link", name="Present the talk").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    settle(page)
    page.reload()
    expect(canvas(page, "Original")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(canvas(page, "Restored. μ = 0.5")).to_be_visible()
    shape = canvas(page, "Restored").evaluate("e => getComputedStyle(e).aspectRatio")
    assert shape.startswith("1.33")
    assert "First" not in page.url and "Why" not in page.url


def test_words_just_typed_are_saved_and_presented(visit):
    slide = {"title": "Old", "page": "explore", "settings": {"v": "2", "size": "256"}}
    file = {"format": "deblur-lab-talk", "version": 1, "slides": [slide]}
    page = visit("talk")
    drop(page, "talk.json", json.dumps(file).encode())
    title = page.get_by_role("textbox", name="Title of slide 1")
    expect(title).to_have_value("Old")
    settle(page)
    # On a slow network, a download's request overtakes the page's own messages.
    page.evaluate("""() => {
        const send = WebSocket.prototype.send;
        WebSocket.prototype.send = function (message) {
            setTimeout(send.bind(this, message.slice()), 300);
        };
    }""")
    title.fill("Saved")
    with page.expect_download() as event:
        button(page, "Save the talk").click()
    assert json.loads(event.value.path().read_bytes())["slides"][0]["title"] == "Saved"
    title.fill("Presented")
    # As in Safari, where a tap on a link or a button leaves the focus in the box.
    page.get_by_role("link", name="Present the talk").dispatch_event("click")
    expect(page.get_by_role("heading", level=1)).to_have_text("Presented")


def test_words_just_typed_outlast_a_reload_and_back(visit):
    slide = {"title": "Old", "page": "explore", "settings": {"v": "2"}}
    file = {"format": "deblur-lab-talk", "version": 1, "slides": [slide]}
    page = visit("lessons")
    go_to(page, "Your talk")
    drop(page, "talk.json", json.dumps(file).encode())
    title = page.get_by_role("textbox", name="Title of slide 1")
    expect(title).to_have_value("Old")
    settle(page)
    # A browser lets a page delay Back only after a real press in it.
    title.click()
    title.fill("Gone back")
    page.evaluate("history.back()")
    expect(button(page, "Start the course")).to_be_visible()
    page.go_forward()
    expect(title).to_have_value("Gone back")
    settle(page)
    title.fill("Reloaded")
    # A page cannot hold up a reload, so the words sent as it starts race with its connection's end.
    page.evaluate("dispatchEvent(new Event('beforeunload'))")
    settle(page)
    page.reload()
    expect(title).to_have_value("Reloaded")
