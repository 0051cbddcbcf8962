"""Workshop: a wrong kernel, one row of pixels, a guessing game, a learned prior, a turn."""

import streamlit as st

from deblur_app.lab.workshop import guessing, learned, mistaken, row, turning
from deblur_app.widgets import inputs

VIEWS = {
    "mistaken": mistaken.view,
    "row": row.view,
    "guessing": guessing.view,
    "learned": learned.view,
    "turning": turning.view,
}

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Workshop", anchor=False, width="content")
    view = inputs.tabs("workshop")
VIEWS[view]()
