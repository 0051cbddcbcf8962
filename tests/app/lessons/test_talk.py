"""A talk's file, and every view of the lab as a slide."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.lessons import presenter
from deblur_app.lessons.catalogue import LESSONS
from deblur_app.lessons.slides import SLIDES
from deblur_app.lessons.talk import current
from deblur_app.lessons.talk.example import EXAMPLE
from deblur_app.lessons.talk.model import PAGES, VIEW_SETTINGS, Talk, TalkSlide, encode, read_talk
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit.links import to_link
from deblur_app.visit.settings import DEFAULTS, FIELDS, LAB
from deblur_app.visit.state import Visit, acting_for
from deblur_core import DeblurError
from tests.app.strategies import some_settings
from tests.app.test_pages import SMALL
from tests.test_manual import ROOT, blocks

SLIDE = {"title": "T", "question": "Q", "page": "compare", "settings": {"v": "2", "snr": "30"}}


def file(slide=None, **whole):
    whole = {"format": "deblur-lab-talk", "version": 1, "slides": [SLIDE | (slide or {})]} | whole
    return json.dumps(whole).encode()


@settings(max_examples=20)
@given(some_settings(), st.text(max_size=50), st.sampled_from(list(VIEW_SETTINGS)), st.booleans())
def test_a_saved_talk_opens_as_it_was_and_holds_no_secret(changes, text, page, own):
    slides = [TalkSlide.of(f"A {text}", text, page, DEFAULTS | changes)]
    slides.append(TalkSlide.of("B", "", "lessons", DEFAULTS | {"lesson": "svd"}))
    talk = Talk(tuple(slides), own)
    assert read_talk("", encode(talk)) == talk
    assert set(json.loads(encode(talk))["slides"][0]["settings"]) <= {"v", *LAB}
    assert "secret_seed" not in LAB and "photo" not in LAB and "roll" in LAB


def test_a_file_of_version_1_opens():
    (slide,) = read_talk("", b"\xef\xbb\xbf" + file({"title": "\ud800x"})).slides
    assert (slide.title, slide.question, slide.page) == ("?x", "Q", "compare")
    assert slide.settings == {name: DEFAULTS[name] for name in LAB} | {"snr": 30}


BAD = [
    (b"", "not a talk"),
    (b"\x89PNG\xff", "not a talk"),
    (b"[1]", "not a talk"),
    (b"[" * 100_000, "not a talk"),
    (file()[:-5], "cut short"),
    (b" " * 3_000_000, "too large"),
    (file(version=2), "newer Deblur Lab"),
    (file(version="1"), "damaged"),
    (file(slides={}), "damaged"),
    (file(slides=[]), "0 slides"),
    (file(slides=[SLIDE] * 101), "101 slides"),
    (file(slides=[SLIDE, 3]), "Slide 2"),
    (file({"page": "fix"}), PAGES[0]),
    (file({"page": ["explore"]}), "page is unknown"),
    (file({"title": 5}), "title as text"),
    (file({"title": " "}), "title is empty"),
    (file({"question": "x" * 999}), "at most 200"),
    (file({"settings": {"v": "2", "snr": 30}}), "as in a link"),
    (file({"settings": {"v": "9"}}), "unknown version"),
    (file({"settings": {"v": "2", "snr": "nan"}}), "'snr'"),
    (file({"settings": {"v": "2", "secret_seed": "1"}}), "'secret_seed'"),
    (file({"page": "lessons", "settings": {"v": "2", "lesson": "check"}}), "self-check"),
]


@pytest.mark.parametrize(("content", "words"), BAD, ids=[words for _, words in BAD])
def test_a_bad_file_is_refused_with_its_fault_named(content, words):
    with pytest.raises(DeblurError, match=words):
        read_talk("talk.json", content)


def presented(talk, **changes):
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    app.session_state["visit"] = Visit(uploads={"talk": talk, "image": Photo("a", "a", SMALL)})
    app.query_params.update(to_link(DEFAULTS | changes))
    return app.switch_page(str(page_script("present"))).run()


STATES = [
    TalkSlide.of(view, "Q", page, DEFAULTS | {name: view, "length": 5, "contestants": ("h1",)})
    for page, name in VIEW_SETTINGS.items()
    for view in (("inverse", "pm") if page == "explore" else FIELDS[name].options)
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "slide", [*STATES, *presenter.COURSE.slides], ids=lambda one: f"{one.page} {one.title}"
)
def test_every_view_and_lesson_is_a_slide_on_ones_own_image(slide):
    talk = Talk((slide,), own_image=True)
    app = presented(talk, **presenter.opening(talk, 0))
    for step in "Question", "Reveal", "Formula":
        assert not app.exception and not app.error
        assert app.caption[0].value == f"{step} · 1 of 1"
        # An answer that was checked on the lesson's own image is not claimed for another.
        assert not any("✓" in one.value for one in app.markdown)
        if step != "Formula":
            next(one for one in app.button if one.label == "Next").click().run()
    assert app.latex
    assert not slide.lesson or app.latex[0].value.strip("$\n") == LESSONS[slide.lesson].formula


def test_a_link_to_a_talk_that_is_not_there_says_so():
    assert "never holds a talk" in presented(Talk(), slide=2, guide=True).info[0].value


@pytest.mark.parametrize(
    ("slug", "values"), [("svd", [26_000, 26_000]), ("regularisation", [1, 0.01])]
)
def test_the_room_sees_the_best_picture(slug, values):
    app = presented(Talk(), lesson=slug)
    for value in values:
        next(one for one in app.button if one.label == "Next").click().run()
        assert app.session_state["visit"].settings[SLIDES[slug].control] == value


def test_the_example_is_presented_to_one_who_has_no_talk():
    app = presented(None, **presenter.opening(EXAMPLE, 0))
    assert app.title[0].value == EXAMPLE.slides[0].title
    assert read_talk("", encode(EXAMPLE)) == EXAMPLE


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_first_slide_replaces_the_example_unless_that_was_edited(is_edited):
    own = TalkSlide.of("Mine", "", "explore", DEFAULTS)
    with acting_for(Visit()):
        current.change(own_image=True)
        if is_edited:
            current.reword(EXAMPLE.slides[0].key, title="Reworded")
        current.add(own)
        assert len(current.talk().slides) == 1 + is_edited * len(EXAMPLE.slides)


def test_removals_are_undone_latest_first_and_each_slide_gets_its_place_back():
    with acting_for(Visit()):
        for at in 1, 2, 0:
            current.remove(EXAMPLE.slides[at].key)
        assert current.shown().slides == ()
        current.put_back()
        assert current.shown().slides == EXAMPLE.slides[:1]
        for _ in range(3):
            current.put_back()
        assert current.shown().slides == EXAMPLE.slides


def test_the_manuals_example_opens():
    (example,) = blocks(ROOT / "docs" / "teaching.md", "json")
    assert [one.lesson for one in read_talk("", example.encode()).slides] == [None, "ringing"]
