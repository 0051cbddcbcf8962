"""The page on which a talk is put in order, saved and opened."""

import streamlit as st

from ... import page_script
from ...lab import handover
from ...serving import uploads
from ...visit import state
from ...visit.links import to_link
from ...visit.settings import MOST_SLIDES, Settings
from ...widgets import inputs
from ...widgets.download import download_button
from ...widgets.text import plain
from .. import presenter
from ..slides import CLOSED
from . import current
from .adding import name_of
from .example import EXAMPLE
from .model import MOST_QUESTION, MOST_TITLE, Talk, TalkSlide, encode, read_talk

HOW = "To add a slide, set up any page of the lab or open a lesson, and press **Add to talk**."
EMPTY = f"Your talk has no slides. {HOW}"
AN_EXAMPLE = (
    "**This is an example.** Present it: each slide asks the room a question, and then shows the "
    "result and the formula. Edit it to make it yours, or press **Add to talk** in the lab to "
    "start afresh."
)
FORGOTTEN = "Save it before you leave. The server forgets it when your visit ends."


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
                    type="tertiary",
                    key=f"{label}.{key}",
                    on_click=current.move,
                    args=(key, by),
                    disabled=not 0 <= at + by < len(talk.slides),
                )
            st.button(
                "Remove", type="tertiary", key=f"remove.{key}", on_click=current.remove, args=(key,)
            )
            st.space("stretch")
            _present(talk, at, "Present from here")
            query = to_link(
                state.settings() | CLOSED | slide.settings | {"guide": bool(slide.lesson)}
            )
            label = plain(f"Open “{name_of(slide.page, slide.settings)}”")
            st.page_link(page_script(slide.page), label=label, query_params=query)


def _undo(talk: Talk) -> None:
    """Draw the slide that was last removed, and the way to get it back."""
    with st.container(key="removed", border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(plain(f"Removed “{talk.removed[-1][1].title}”."), width="stretch")
        is_full = len(talk.slides) >= MOST_SLIDES
        told = f"A talk has at most {MOST_SLIDES} slides." if is_full else None
        st.button("Undo", on_click=current.put_back, disabled=is_full, help=told)


def _slides(talk: Talk) -> None:
    # Undo stands where the slide stood, which is where the visitor is looking.
    gap = min(talk.removed[-1][0], len(talk.slides)) if talk.removed else None
    for at in range(len(talk.slides) + 1):
        if at == gap:
            _undo(talk)
        if at < len(talk.slides):
            _slide(talk, at, talk.slides[at])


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
    talk = current.shown()
    is_example = talk.slides == EXAMPLE.slides
    with st.container(key="talk-heading", horizontal=True, vertical_alignment="center"):
        st.title("Your talk", anchor=False, width="content")
        if talk.slides:
            _present(talk, 0, "Present the talk")
            download_button("talk", "Save the talk", "talk.json", lambda: encode(talk))
        if talk.slides and not is_example:
            st.caption(FORGOTTEN)
    main, side = st.columns([5, 2], gap="medium")
    with main:
        with st.container():
            if is_example:
                st.info(AN_EXAMPLE)
        _slides(talk)
        st.markdown(HOW if talk.slides else EMPTY)
        st.page_link(page_script("explore"), label="Go to the lab", icon=":material/science:")
    with side:
        label = "Open a saved talk" + ", in place of this one" * bool(current.own_slides())
        uploads.box(current.SLOT, label, "A file that “Save the talk” made.", read_talk)
        _image(talk)
