"""Going through steps: a clicker's keys, and starting each step at the top of the page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from .component import component, on_trigger

_clicker, _top = component("clicker"), component("top")


def clicker(place: int, last: int, go: Callable[[int], object], help: str) -> None:
    """Draw the button that fills the screen, and have the keys call `go` with a place."""

    def pressed(sent: dict[str, Any]) -> None:
        st.session_state["stamp.clicker"] = sent["stamp"]
        go(int(sent["place"]))

    _clicker(
        key="clicker",
        data={"place": place, "last": last, "help": help}
        | {"stamp": st.session_state.get("stamp.clicker")},
        width="content",
        on_pressed_change=on_trigger("clicker", "pressed", pressed),
    )


def off_slides(name: str) -> Any:
    """Return a container that a slide leaves out, for what only sets a view up or adds detail."""
    return st.container(key=f"off-slides-{name}")


def start_at_the_top(step: str) -> None:
    """Scroll to the top whenever the step is a new one."""
    _top(key="top", data={"step": step})
