"""Fix my photo: what was found, and how strongly it is undone."""

import streamlit as st

from deblur_core.restoration import ONE_KERNEL

from ..visit import state
from ..visit.cache import digest
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import plain, show_notes
from ..widgets.viewer import Layout, Panel, viewer
from . import best_try, blur, tapping
from .repair import Repair

NO_PROOF = "A restored number plate or line of print can show the wrong letters. It is no proof."


def _heading(repair: Repair) -> str:
    settings = state.settings()
    if settings["softness"] or blur.kind() not in ("found", "pair"):
        return "Undoing the blur that you set."
    if (
        (settings["choice"] or settings["used_light"])
        and blur.kind() == "found"
        and repair.estimate.chosen
    ):
        return f"Undoing the blur that you chose: {repair.estimate.description}."
    return repair.restoration.notes[0]


def show(repair: Repair) -> None:
    """Say what blur is being undone, and show it."""
    estimate, kernel = repair.estimate, repair.estimate.kernel
    if repair.photo.has_planes:
        st.caption(plain(f"{repair.photo.planes.labels[repair.photo.plane]}:"))
    if state.settings()["things"]:
        tapping.outcomes(repair)
        if estimate.is_usable:
            st.caption(NO_PROOF)
            sliders("strength", ladders=("strength",))
        return
    if not estimate.is_usable:
        (st.success if estimate.kind == "sharp" else st.warning)(plain(str(estimate)))
        best_try.offer(repair)
        more = "Correct it by hand" if repair.photo.has_planes else "Not right?"
        st.caption(f"If you can see a blur, “{more}” has other things to try.")
        if repair.photo.has_planes:
            # Other planes may have been sharpened.
            sliders("strength")
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", key="verdict"):
        with st.container(width=90):
            shape = Panel("The blur", digest(kernel), lambda: pictures.kernel(kernel), blocky=True)
            viewer("found", [shape], Layout(plain=True))
        with st.container():
            outcome, stop, rest = _heading(repair).partition(". ")
            st.markdown(f"**{plain(outcome + stop.strip())}** {plain(rest)}")
            where = ". It differs from place to place" * bool(estimate.turning)
            st.caption(f"The square shows what the blur does to one point of light{where}.")
    with st.container():
        if estimate.turning:
            inputs.toggle("local_blurs")
        if estimate.turning and not repair.method.follows_a_turn:
            st.info(ONE_KERNEL)
    show_notes(repair.restoration.notes[1:])
    st.caption(NO_PROOF)
    sliders("strength", ladders=("strength",))
