"""Explore: blur an image, restore it, and look closely."""

import streamlit as st

from deblur_app.lab import controls, explore, handover, panels, sources
from deblur_app.lab.unknown import spectrum
from deblur_app.widgets.text import explained, show_notes

explore.front_door()
with st.container(key="lab-heading", horizontal=True, vertical_alignment="center"):
    st.markdown(explore.purpose(), width="stretch")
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
    controls.start()
# On a phone, the controls that are used most come straight after the pictures.
is_given = sources.is_given()
with blur, st.container(key="first-on-phone" if is_given else None):
    (explore.assumed_blur if is_given else controls.blur)()
with method, st.container(key="next-on-phone" if is_given else "first-on-phone"):
    with st.container():
        controls.method(trial)
    explore.formula(trial)
if experiment and trial:
    with toolbar:
        explore.toolbar(experiment)
    with curve, st.container(key="curve"):
        show_notes(trial.result.notes)
        if is_given:
            st.caption(spectrum.READING)
        explore.curve(experiment, trial)
        if experiment.has_original:
            st.caption(panels.METRICS_CAVEAT)
