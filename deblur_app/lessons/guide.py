"""The bar above the one view of the lab that a lesson opened."""

import streamlit as st

from .. import page_script
from ..visit import state
from ..visit.settings import DEFAULTS, LESSON_TITLES
from ..widgets.text import plain
from .catalogue import LESSONS
from .slides import CLOSED
from .talk.model import VIEW_SETTINGS


def bar(page: str) -> None:
    """Draw what to try here and the way back, if this is the open lesson's own view."""
    settings = state.settings()
    one = LESSONS.get(settings["lesson"])
    if not (one and settings["guide"] and one.page == page) or settings["slide"]:
        return
    view = VIEW_SETTINGS[page]
    if settings[view] != (DEFAULTS | one.settings)[view]:
        return
    with st.container(key="guide", border=True, horizontal=True, vertical_alignment="center"):
        title = plain(LESSON_TITLES[settings["lesson"]])
        st.markdown(f"**{title}.** {plain(one.further)}", width="stretch")
        st.page_link(page_script("lessons"), label="Back to the lesson", icon=":material/school:")
        st.button("Close", on_click=state.change, args=(CLOSED,), type="tertiary")
