"""Private key: a blur as a secret, how that fails, and a lock that does better."""

import streamlit as st

from deblur_app.keys import scripts, views
from deblur_app.lab import handover, script
from deblur_app.lab.unknown import choosing
from deblur_app.visit import state
from deblur_app.widgets import inputs

with st.container(key="heading", horizontal=True, vertical_alignment="center"):
    st.title("Private key", anchor=False, width="content")
    st.caption("Blur a picture with a secret kernel. Can anyone without it undo the blur?")
    if state.settings()["keys"] in scripts.VIEWS:
        script.button(scripts.write)
view = inputs.tabs("keys")
if view not in ("lock", "unlock"):
    handover.offer()
    choosing.not_used_here()
views.view(view)
