"""Workshop: a wrong kernel, one row of pixels, a guessing game, a learned prior, a turn."""

import streamlit as st

from deblur_app.lab import script
from deblur_app.lab.unknown import choosing
from deblur_app.lab.workshop import scripts, views
from deblur_app.widgets import inputs

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Workshop", anchor=False, width="content")
    view = inputs.tabs("workshop")
    script.button(scripts.write)
choosing.not_used_here()
views.view(view)
