"""The presenter view: one lesson at a time, to fill a projector's screen."""

from dataclasses import replace

import streamlit as st

from .. import page_script
from ..lab import current
from ..lab.experiment import method_for
from ..visit import state
from ..visit.fields import Number, Option
from ..visit.settings import FIELDS, LESSON_TITLES, for_dial
from ..widgets import inputs
from ..widgets.sliders import sliders
from ..widgets.text import explained, plain
from ..widgets.viewer import live_viewer
from . import slides
from .catalogue import LESSONS
from .slides import SLIDES, Slide


def _open(slug: str) -> None:
    opening = slides.opening(slug)
    state.change({name: value for name, value in opening.items() if not FIELDS[name].private})


def _control(slide: Slide) -> None:
    name, field = slide.control, FIELDS[slide.control]
    if isinstance(field, Option):
        others = set(field.options) - set(slide.within or field.options)
        inputs.buttons(name, labelled=False, without=others)
        return
    assert isinstance(field, Number)
    if "." in name:
        method = method_for(state.settings(), name.split(".")[0])
        field = for_dial(method.dials(current.source().image.shape[:2])[0])
    low, high = slide.within or (field.low, field.high)
    sliders(name, fields={name: replace(field, low=low, high=high)}, ladders=(name,))


def present() -> None:
    """Draw the current lesson's slide."""
    slug, order = state.settings()["lesson"], list(SLIDES)
    if not state.settings()["guide"]:
        _open(slug)
    slide, at = SLIDES[slug], order.index(slug)
    with st.container(key="presenter"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.title(plain(LESSON_TITLES[slug]), anchor=False, width="stretch")
            for label, other in ("Previous", at - 1), ("Next", at + 1):
                exists, target = 0 <= other < len(order), order[other % len(order)]
                st.button(label, on_click=_open, args=(target,), disabled=not exists)
            st.page_link(page_script("lessons"), label="Leave")
        st.markdown(plain(LESSONS[slug].question))
        with st.container(), explained():
            live_viewer("slide", slides.content)
        prompt, control = st.columns([2, 3], vertical_alignment="center")
        with prompt:
            if slug == "guessing":
                inputs.toggle("revealed")
            else:
                st.markdown(f"**{plain(slide.prompt)}**")
        with control:
            _control(slide)
