"""Explore: blur an image, restore it, and look closely."""

import streamlit as st

from deblur_app.lab import controls, explore, handover, panels, sources
from deblur_app.lab.unknown import spectrum
from deblur_app.widgets.text import explained, show_notes

explore.front_door()
handover.offer()

# The picture is made and sent first, because that is what a moving slider waits for.
experiment = trial = None
with st.container(), explained():
    experiment, trial = explore.images()

# The controls stand in the order of their use. An unknown blur has to be found before all else.
with st.container(key="bench"):
    if is_given := sources.is_given():
        blur, method, curve, image = st.columns([11, 13, 13, 8], gap="medium")
    else:
        method, curve, blur, image = st.columns([13, 14, 10, 8], gap="medium")
with method:
    controls.method(trial)
    explore.formula(trial)
with blur, st.container(key="blur"):
    (explore.assumed_blur if is_given else controls.blur)()
with image, st.container(key="image"):
    controls.start()
if experiment and trial:
    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        explore.toolbar()
        if experiment.has_original:
            st.caption(panels.METRICS_CAVEAT)
    with image:
        explore.choose_fourth_panel(experiment)
    with curve, st.container(key="curve"):
        show_notes(trial.result.notes)
        if is_given:
            st.caption(spectrum.READING)
        explore.curve(experiment, trial)
