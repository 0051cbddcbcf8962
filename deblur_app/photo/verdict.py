"""Fix my photo: what was found, and how strongly it is undone."""

import streamlit as st

from ..visit import state
from ..visit.cache import digest
from ..widgets import pictures
from ..widgets.sliders import sliders
from ..widgets.text import plain, show_notes
from ..widgets.viewer import Layout, Panel, viewer
from .current import Repair


def show(repair: Repair) -> None:
    """Say what blur is being undone, and show it."""
    estimate, settings = repair.estimate, state.settings()
    if not estimate.is_usable:
        (st.success if estimate.kind == "sharp" else st.warning)(plain(str(estimate)))
        st.caption("If you can see a blur, you can still set it under “Correct it by hand”.")
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        with st.container(width=90):
            kernel = estimate.kernel
            viewer(
                "found",
                [Panel("The blur", digest(kernel), lambda: pictures.kernel(kernel), blocky=True)],
                Layout(plain=True),
            )
        with st.container():
            as_found = settings["fix"] in ("found", "pair") and not settings["softness"]
            st.markdown(
                f"**{plain(str(estimate)) if as_found else 'Undoing the blur that you set.'}**"
            )
            st.caption("The square shows what the blur does to one point of light.")
    with st.container():
        if as_found:
            show_notes(repair.plan().notes[1:])
    sliders("strength")
