"""Study: many runs at once, or a worked study, saved whole for a report."""

import streamlit as st

from deblur_app.study import controls, own, worked

with st.container(key="heading", horizontal=True, vertical_alignment="center"):
    st.title("Study", anchor=False, width="content")
    name = controls.which()
with st.container():
    controls.take_files()
setting_up, answer = st.columns([1, 2], gap="medium")
with setting_up:
    if name == "own":
        controls.own()
    else:
        controls.of_worked(name)
with answer, st.container(key="first-on-phone"):
    if name == "own":
        own.show()
    else:
        worked.show(name)
