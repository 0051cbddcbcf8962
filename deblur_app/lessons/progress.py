"""The lessons that a student has finished. Their browser keeps the list from day to day."""

import secrets
from typing import Any

import streamlit as st

from ..widgets.component import component, on_trigger
from .catalogue import LESSONS

_mount = component("finished")
DONE, RESTART = "course.done", "course.restart"


def done() -> list[str]:
    """Return the finished lessons, the latest last."""
    return st.session_state.get(DONE, [])


def finish(slug: str) -> None:
    """Count a lesson as finished."""
    st.session_state[DONE] = [*(one for one in done() if one != slug), slug]


def start_again() -> None:
    """Forget every finished lesson, here and in the browser."""
    st.session_state.update({DONE: [], RESTART: secrets.token_hex(4)})


def _hear(stored: Any) -> None:
    earlier = dict.fromkeys(str(stored).split())
    st.session_state[DONE] = [
        one for one in earlier if one in LESSONS and one not in done()
    ] + done()


def keep(recall: bool = False) -> None:
    """Leave the list with the browser. To `recall` adds those of earlier visits, in a new run."""
    _mount(
        key="finished",
        data={"done": done(), "recall": recall, "restart": st.session_state.get(RESTART)},
        on_stored_change=on_trigger("finished", "stored", _hear),
    )
