"""Homework: practise on an unknown blur, and set, do and mark an assignment."""

import streamlit as st

from deblur_app.homework import views
from deblur_app.widgets import inputs

with st.container(key="homework", horizontal=True, vertical_alignment="center"):
    st.title("Homework", anchor=False, width="content")
    view = inputs.tabs("homework")
views.view(view)
