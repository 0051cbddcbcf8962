"""Lessons: questions, each answered by a page of the lab with its settings made."""

import streamlit as st

from deblur_app.lessons import view
from deblur_app.widgets import inputs

st.title("Lessons", anchor=False)
contents, text = st.columns([1, 1], gap="large")
with contents, st.container(key="lessons"):
    slug = inputs.radio("lesson", view.entry)
with text:
    view.lesson(slug)
