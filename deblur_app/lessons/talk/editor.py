"""The page on which a talk is put in order, saved and opened."""

import streamlit as st

from ... import page_script
from ...lab import handover
from ...serving import uploads
from ...visit import state
from ...visit.links import to_link
from ...visit.settings import Settings
from ...widgets import inputs
from ...widgets.download import download_button
from ...widgets.text import plain
from .. import presenter
from ..slides import CLOSED
from . import current
from .adding import name_of
from .model import MOST_QUESTION, MOST_TITLE, Talk, TalkSlide, encode, read_talk

EMPTY = (
    "Set up any page of the lab, or open a lesson, and press **Add to talk** at the top of the "
    "window. Each slide shows your question, then the result, then the formula."
)
FORGOTTEN = "Save it before you leave: the server keeps a talk no longer than your visit."


def _present(talk: Talk, at: int, label: str) -> None:
    query = to_link(state.settings() | presenter.opening(talk, at))
    st.page_link(page_script("present"), label=label, query_params=query)


def _slide(talk: Talk, at: int, slide: TalkSlide) -> None:
    key, number = slide.key, at + 1
    with st.container(key=f"slide-{key}", border=True):
        with st.container(horizontal=True):
            title = inputs.bound(
                f"title.{key}",
                slide.title,
                lambda text: current.reword(key, title=text.strip() or slide.title),
            )
            question = inputs.bound(
                f"question.{key}", slide.question, lambda text: current.reword(key, question=text)
            )
            st.text_input(f"Title of slide {number}", max_chars=MOST_TITLE, width=300, **title)
            st.text_input(f"Question of slide {number}", max_chars=MOST_QUESTION, **question)
        with st.container(horizontal=True, vertical_alignment="center"):
            for label, by in ("Move up", -1), ("Move down", 1):
                st.button(
                    label,
                    key=f"{label}.{key}",
                    on_click=current.move,
                    args=(key, by),
                    disabled=not 0 <= at + by < len(talk.slides),
                )
            st.button("Remove", key=f"remove.{key}", on_click=current.remove, args=(key,))
            _present(talk, at, "Present from here")
            query = to_link(
                state.settings() | CLOSED | slide.settings | {"guide": bool(slide.lesson)}
            )
            label = plain(f"Open “{name_of(slide.page, slide.settings)}”")
            st.page_link(page_script(slide.page), label=label, query_params=query)


def _use_own_image(_photo: object) -> Settings:
    current.change(own_image=True)
    return {}


def _image(talk: Talk) -> None:
    told = "The puzzles, the learned prior, the turning camera and lesson 0 keep their own."
    binding = inputs.bound("own-image", talk.own_image, lambda on: current.change(own_image=on))
    st.toggle("Show every slide on my own image", help=told, **binding)
    handover.box("Your own sharp image, to be blurred", _use_own_image)
    wanted = talk.own_image or any(one.settings.get("image") == "upload" for one in talk.slides)
    with st.container():
        if photo := uploads.get("image"):
            st.caption(plain(f"Your image is {photo.name}."))
        elif wanted:
            st.warning("A talk's file holds no image. Drop yours in, or a sample stands in for it.")


def edit() -> None:
    """Draw the slides, and the ways to present, save and open a talk."""
    talk = current.talk()
    with st.container(key="talk-heading", horizontal=True, vertical_alignment="center"):
        st.title("Your talk", anchor=False, width="content")
        if talk.slides:
            _present(talk, 0, "Present the talk")
            download_button("talk", "Save the talk", "talk.json", lambda: encode(talk))
            st.caption(FORGOTTEN)
    main, side = st.columns([5, 2], gap="medium")
    with main:
        for at, slide in enumerate(talk.slides):
            _slide(talk, at, slide)
        if not talk.slides:
            st.markdown(EMPTY)
            st.page_link(page_script("explore"), label="Go to the lab", icon=":material/science:")
    with side:
        label = "Open a saved talk" + ", in place of this one" * bool(talk.slides)
        uploads.box(current.SLOT, label, "A file that “Save the talk” made.", read_talk)
        _image(talk)
