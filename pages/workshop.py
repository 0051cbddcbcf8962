"""Workshop: a wrong kernel, one row of pixels, a learned prior, a turn."""

import streamlit as st

from deblur_app import page_script
from deblur_app.lab import script
from deblur_app.lab.unknown import choosing
from deblur_app.lab.workshop import scripts, views
from deblur_app.widgets import inputs

with st.container(key="heading", horizontal=True, vertical_alignment="center"):
    st.title("Workshop", anchor=False, width="content")
    # Guess the weight is Homework's. Links, talks and its lesson still open it here.
    view = inputs.buttons("workshop", wrap=True, labelled=False, without=("guessing",))
    script.button(scripts.write)
choosing.not_used_here()
views.view(view)
if view == "guessing":
    st.page_link(page_script("homework"), label="Now find the blur too, in Homework")
