"""Explore: blur an image, restore it, and look closely."""

import streamlit as st

from deblur_app.lab import controls, explore, panels
from deblur_app.widgets.text import explained, show_notes

heading = st.container(horizontal=True, vertical_alignment="center")
heading.title("Deblur Lab: blur it, then bring it back", anchor=False)

# The picture is made and sent first, because that is what a moving slider waits for.
scene = trial = None
with st.container(), explained():
    scene, trial = explore.images()

image, blur, method, curve = st.columns([5, 6, 7, 7], gap="medium")
with image:
    controls.image()
    explore.signposts()
with blur:
    controls.blur()
with method, st.container(key="first-on-phone"):
    with st.container():
        controls.method(trial)
    explore.formula(trial)
if scene and trial:
    with heading:
        explore.toolbar(scene, trial)
    with curve:
        show_notes(trial.result.notes)
        explore.curve(scene, trial)
        st.caption(panels.METRICS_CAVEAT)
