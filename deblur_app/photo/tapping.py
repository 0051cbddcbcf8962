"""Fix my photo: the controls for tapping things, and what became of each one."""

import streamlit as st

from deblur_core.photos import networks

from ..visit import state
from ..visit.settings import MOST_THINGS
from ..widgets import inputs
from ..widgets.text import plain
from . import best_try, current, things, tools
from .repair import Repair


def is_live(repair: Repair | None) -> bool:
    """Return whether a tap on the photo takes a thing, with no button pressed first.

    That is so once one has been tapped, and where there is no whole result for a slip to replace.
    """
    is_idle = repair is not None and not (repair.estimate.is_usable or repair.photo.has_planes)
    return networks.available() and (is_idle or bool(state.settings()["things"]))


def _remove(number: int) -> None:
    left = things.without(number)
    changes = tools.UNCHOSEN | {"things": left} if left else current.before_the_taps()
    state.change(changes | {"tool": "none"})


def _sentence(repair: Repair, number: int) -> str:
    restoration, is_used = repair.plans[number]
    if restoration.estimate.chosen:
        return f"Undoing the blur that you chose: {restoration.estimate.description}."
    if repair.ground and not is_used:
        return "It stays as it was sharpened with the rest. No blur of its own did better."
    # Other things may have changed, so the sentence speaks only of this one.
    if not restoration.estimate.is_usable:
        return f"Left as it is: {restoration.estimate.description}."
    return " ".join(restoration.notes)


def outcomes(repair: Repair) -> None:
    """Say what became of each tapped thing, beside a button that takes it back."""
    for number in range(len(repair.plans)):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(f"**{number + 1}:** {plain(_sentence(repair, number))}", width="stretch")
            st.button(f"Remove {number + 1}", on_click=_remove, args=(number,))
    if repair.ground or not state.settings()["rest"]:
        inputs.toggle("rest")


def controls(repair: Repair | None) -> None:
    """Draw the way to tap a thing, the tools that correct an outline, and the map's switch."""
    if not networks.available() or state.settings()["tool"] != "none":
        return
    if count := len(state.settings()["things"]):
        more = "Tap something else to sharpen it too."
        st.caption(
            more if count < MOST_THINGS else "That is as many as it takes. Remove one first."
        )
        with st.container(horizontal=True):
            for label, icon in ("Brush", "brush"), ("Eraser", "ink_eraser"):
                held = "outline", label.lower()
                st.button(label, icon=f":material/{icon}:", on_click=tools.take, args=held)
        inputs.toggle("outlines")
    else:
        st.button(
            "Tap what should be sharp",
            icon=":material/touch_app:",
            type="primary"
            if repair and is_live(repair) and not best_try.is_offered(repair)
            else "secondary",
            on_click=tools.take,
            args=("thing",),
        )
    inputs.toggle("blur_map")
