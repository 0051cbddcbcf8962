"""Fix my photo: stepping back through what was set for this photo."""

import streamlit as st

from ..serving.readers import Photo
from ..visit import state
from .current import CHOICES, FRESH

MOST_STEPS = 50


def buttons(photo: Photo) -> None:
    """Note the settings if they are new and at rest, and draw Undo and Reset."""
    now = {name: state.settings()[name] for name in CHOICES}
    start = {name: FRESH[name] for name in CHOICES}
    steps = state.finished("steps", photo.key) or [start]
    if now != steps[-1] and not state.visit().dragging:
        steps = [*steps, now][-MOST_STEPS:]
    state.finish("steps", photo.key, steps)

    def undo() -> None:
        if len(steps) > 1:
            steps.pop()
        state.change(steps[-1])

    with st.container(horizontal=True):
        st.button("Undo", icon=":material/undo:", on_click=undo, disabled=len(steps) < 2)
        st.button(
            "Reset",
            icon=":material/restart_alt:",
            on_click=state.change,
            args=(FRESH,),
            disabled=now == start,
        )
