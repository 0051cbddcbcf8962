"""The course's first page: where to go on from, and each chapter with its lessons."""

import streamlit as st

from .. import SITE
from ..visit.settings import LESSON_TITLES, SELF_CHECK
from ..widgets.stepping import start_at_the_top
from ..widgets.text import inline_picture, plain
from . import progress
from .catalogue import LESSONS
from .chapters import CHAPTERS, Chapter, next_after
from .course import ORDER, TITLES, go_to, present_link


def _heading(done: list[str], following: str) -> None:
    with st.container(key="course-heading", horizontal=True, vertical_alignment="center"):
        st.title("Lessons", anchor=False, width="content")
        st.markdown("In each you predict what will happen, try it, and see why.", width="stretch")
        label = plain(f"Go on: {TITLES[following]}") if done else "Start the course"
        st.button(label, type="primary", on_click=go_to, args=(following,))
        present_link(ORDER[0], "Present the course")
    with st.container(key="course-progress", horizontal=True, vertical_alignment="center"):
        if done:
            st.progress(len(done) / len(LESSONS), f"{len(done)} of {len(LESSONS)} lessons done")
            st.button("Clear my progress", type="tertiary", on_click=progress.start_again)


def _chapter(number: int, chapter: Chapter, done: list[str], following: str) -> None:
    with st.container(key=f"chapter-{number}"):
        with st.container():
            count = sum(slug in done for slug in chapter.lessons)
            st.caption(f"Chapter {number} · {count} of {len(chapter.lessons)} done")
            st.header(chapter.title, anchor=False)
            st.markdown(chapter.about)
        with st.container(key=f"cards-{number}", horizontal=True):
            for slug in chapter.lessons:
                picture = inline_picture(SITE / "assets" / "thumbnails" / f"{slug}.jpg")
                mark = " **✓ Done**" if slug in done else " **Next**" * (slug == following)
                kind = "done" if slug in done else "next" if slug == following else "later"
                label = f"{picture} {plain(LESSON_TITLES[slug])}{mark}"
                st.button(label, key=f"card-{kind}-{slug}", on_click=go_to, args=(slug,))


def draw() -> None:
    """Draw the page."""
    done = progress.done()
    following = next_after(done)
    _heading(done, following)
    with st.container(key="lessons"):
        for number, chapter in enumerate(CHAPTERS, 1):
            _chapter(number, chapter, done, following)
        with st.container(key="chapter-last"):
            st.header("At the end", anchor=False)
            with st.container(horizontal=True, vertical_alignment="center"):
                icon = ":material/checklist:"
                st.button(TITLES[SELF_CHECK], icon=icon, on_click=go_to, args=(SELF_CHECK,))
                st.markdown("A few new cases. Each leads back to the lessons behind it.")
    progress.keep(recall=True)
    start_at_the_top("contents")
