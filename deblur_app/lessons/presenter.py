"""The presenter view: the course or a lecturer's own talk, a step at a time, for a projector."""

import streamlit as st

from .. import page_script
from ..lab import notation
from ..visit import address, state
from ..visit.links import to_link
from ..visit.settings import LESSON_TITLES, LETTERS, STEPS, Settings
from ..widgets import saving
from ..widgets.stepping import clicker
from ..widgets.text import explained, plain
from . import slides
from .catalogue import LESSONS
from .slides import CLOSED, SLIDES
from .talk import current, views
from .talk.example import EXAMPLE
from .talk.model import Talk, TalkSlide

COURSE = Talk(
    tuple(
        TalkSlide(LESSON_TITLES[slug], one.question, "lessons", {"lesson": slug})
        for slug, one in LESSONS.items()
    )
)
# A slide has a lesson's three steps, under a lecturer's names for them.
NAMES = dict(zip(STEPS, ("Question", "Reveal", "Formula"), strict=True))
KEYS = (
    "Page Down, → or Space goes on. Page Up or ← goes back. Shift and an arrow moves the slider "
    "that you last used. F fills the screen."
)
NO_TALK = "A link never holds a talk. Open your saved talk's file, or add slides from the lab."


def opening(talk: Talk, at: int) -> Settings:
    """Return the settings that a slide starts from."""
    slide = talk.slides[at]
    own = slides.opening(slide.lesson) if slide.lesson else CLOSED | slide.settings
    own |= {"guide": True, "slide": 0 if talk is COURSE else at + 1, "example": talk is EXAMPLE}
    return own | ({"image": "upload"} if talk.own_image else {})


def _current() -> int:
    """Return the index of the slide that the settings name."""
    number, slug = state.settings()["slide"], state.settings()["lesson"]
    if number:
        return number - 1
    return list(LESSONS).index(slug) if slug in LESSONS else 0


def _go(talk: Talk, place: int) -> None:
    """Go to a place, which counts every step of every slide."""
    at, step = divmod(min(max(place, 0), len(STEPS) * len(talk.slides) - 1), len(STEPS))
    fresh, slug = opening(talk, at), talk.slides[at].lesson
    changes = (fresh.copy() if at != _current() or not step else {}) | {"step": list(STEPS)[step]}
    if slug and step:
        # Each step moves the control, unless the lecturer has put it somewhere of their own.
        name, cues = SLIDES[slug].control, SLIDES[slug].cues or (SLIDES[slug].to,) * 2
        if (state.settings() | changes)[name] in (fresh[name], *cues):
            changes[name] = cues[step - 1]
    state.change(changes)


def _heading(talk: Talk, at: int) -> None:
    step, count = state.settings()["step"], len(talk.slides)
    place, last = len(STEPS) * at + list(STEPS).index(step), len(STEPS) * count - 1
    with st.container(key="slide-heading", horizontal=True, vertical_alignment="center"):
        st.title(plain(talk.slides[at].title), anchor=False, width="stretch")
        # A lesson's title has its number already.
        st.caption(NAMES[step] + f" · {at + 1} of {count}" * (talk is not COURSE), width="content")
        for label, other in ("Previous", place - 1), ("Next", place + 1):
            st.button(label, on_click=_go, args=(talk, other), disabled=not 0 <= other <= last)
        clicker(place, last, lambda wanted: _go(talk, wanted), KEYS)
        home = page_script("lessons" if talk is COURSE else "talk")
        st.page_link(home, label="Leave", query_params=to_link(state.settings() | CLOSED))


def _lesson(slide: TalkSlide, slug: str) -> None:
    one, settings = LESSONS[slug], state.settings()
    st.header(plain(slide.question), anchor=False)
    slides.stage()
    with st.container(key="foot"):
        slides.control()
        with st.container(key="told"):
            if settings["step"] == "why":
                notation.show(one.formula)
            # The choices answer the lesson's own question, and were checked on its own image.
            elif slide.question == one.question:
                is_marked = settings["step"] == "try" and settings["image"] != "upload"
                lines = [
                    f"**{line}** ✓" if is_marked and not choice.flaw else line
                    for letter, choice in zip(LETTERS, one.choices, strict=False)
                    if (line := plain(f"{letter.upper()}. {choice.text}"))
                ]
                st.markdown("  \n".join(lines))


def _state_of_the_lab(slide: TalkSlide) -> None:
    step = state.settings()["step"]
    with st.container(key="asked"):
        if step == "why":
            notation.show(*views.formulas(slide.page))
        elif slide.question:
            st.header(plain(slide.question), anchor=False)
    with explained():
        (views.given if step == "predict" else views.result)(slide.page)


def present() -> None:
    """Draw the current slide at its current step."""
    settings = state.settings()
    own = EXAMPLE if settings["example"] else current.talk()
    talk, slug = own if settings["slide"] else COURSE, settings["lesson"]
    if settings["slide"] > len(talk.slides):
        st.title("Presenter view", anchor=False)
        st.info(NO_TALK)
        st.page_link(page_script("talk"), label="Go to your talk")
        return
    at = _current()
    slide = talk.slides[at]
    if not settings["guide"] or slide.lesson not in (None, slug):
        address.complete(opening(talk, at))
    with st.container(key="presenter"), saving.off():
        _heading(talk, at)
        if slide.lesson:
            _lesson(slide, slide.lesson)
        else:
            _state_of_the_lab(slide)
