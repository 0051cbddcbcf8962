"""The button that adds what is on show to the visitor's talk."""

import streamlit as st

from ...visit import state
from ...visit.fields import Option
from ...visit.settings import FIELDS, LESSON_TITLES, MOST_SLIDES, Settings
from .. import course
from ..catalogue import LESSONS
from . import current
from .model import MOST_QUESTION, MOST_TITLE, VIEW_SETTINGS, TalkSlide


def name_of(page: str, settings: Settings) -> str:
    """Return what a page calls its current view."""
    if page == "lessons":
        return LESSON_TITLES[settings["lesson"]]
    field = FIELDS[VIEW_SETTINGS[page]]
    assert isinstance(field, Option)
    return field.options[settings[VIEW_SETTINGS[page]]]


def offer(page: str) -> None:
    """Draw the button, if this page can be a slide."""
    count = len(current.own_slides())
    with st.container(key="add-slide"):
        if page in VIEW_SETTINGS or (page == "lessons" and course.opened() in LESSONS):
            label = "Add to talk" + f" ({count})" * bool(count)
            if st.button(label, key="add-to-talk", type="tertiary"):
                _ask(page)


@st.dialog("Add this as a slide")
def _ask(page: str) -> None:
    settings = state.settings()
    if len(current.talk().slides) >= MOST_SLIDES:
        st.error(f"A talk has at most {MOST_SLIDES} slides. Remove one on the page “Your talk”.")
        return
    name = name_of(page, settings)
    asked = LESSONS[settings["lesson"]].question if page == "lessons" else ""
    with st.form("new-slide", border=False):
        title = st.text_input("Title", name, max_chars=MOST_TITLE)
        question = st.text_input("Question for the room", asked, max_chars=MOST_QUESTION)
        st.caption("Order, present and save your slides on the page “Your talk”.")
        if st.form_submit_button("Add the slide", type="primary"):
            current.add(TalkSlide.of(title.strip() or name, question.strip(), page, settings))
            st.rerun()
