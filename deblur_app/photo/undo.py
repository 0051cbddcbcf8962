"""Fix my photo: stepping back through what was set for this photo."""

import streamlit as st

from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import Settings
from . import album
from .current import CHOICES, FRESH, choices

MOST_STEPS = 200
START = {name: FRESH[name] for name in CHOICES}


def _slot() -> str:
    """Return where the open photo's steps are kept. Each photo has its own."""
    return f"steps of {album.bookmark().open}"


def note(photo: Photo) -> list[Settings]:
    """Note the settings if they are new and at rest, and return every step so far.

    A page does so before any slow work, which the next change may cut short.
    """
    steps = state.finished(_slot(), photo.file_key) or [START]
    if choices() != steps[-1] and not state.visit().dragging:
        steps = [*steps, choices()][-MOST_STEPS:]
    state.finish(_slot(), photo.file_key, steps)
    return steps


def _undo(photo: Photo) -> None:
    steps = note(photo)
    steps = steps[:-1] or steps
    state.finish(_slot(), photo.file_key, steps)
    has_no_outline = state.settings()["tool"] == "outline" and not steps[-1]["things"]
    state.change(steps[-1] | ({"tool": "none"} if has_no_outline else {}))


def buttons(photo: Photo) -> None:
    """Draw Undo and Reset."""
    with st.container(horizontal=True):
        is_first = len(note(photo)) < 2
        st.button("Undo", icon=":material/undo:", on_click=_undo, args=(photo,), disabled=is_first)
        st.button(
            "Reset",
            icon=":material/restart_alt:",
            on_click=state.change,
            args=(FRESH,),
            disabled=choices() == START,
        )
