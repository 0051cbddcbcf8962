"""Explore: blur an image, restore it, and look closely."""

import streamlit as st

from deblur_app.lab import controls, explore, handover, panels
from deblur_app.widgets.text import explained, show_notes

explore.front_door()
with st.container(key="lab-heading", horizontal=True, vertical_alignment="center"):
    st.markdown("**The lab** blurs a sharp image on purpose, then restores it.", width="stretch")
    toolbar = st.container(
        key="toolbar", horizontal=True, vertical_alignment="center", width="content"
    )
handover.offer()

# The picture is made and sent first, because that is what a moving slider waits for.
experiment = trial = None
with st.container(), explained():
    experiment, trial = explore.images()

image, blur, method, curve = st.columns([5, 6, 7, 7], gap="medium")
with image:
    controls.image()
with blur:
    controls.blur()
with method, st.container(key="first-on-phone"):
    with st.container():
        controls.method(trial)
    explore.formula(trial)
if experiment and trial:
    with toolbar:
        explore.toolbar()
    with curve, st.container(key="curve"):
        show_notes(trial.result.notes)
        explore.curve(experiment, trial)
        st.caption(panels.METRICS_CAVEAT)
