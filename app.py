"""Deblur Lab. Start it with `streamlit run app.py`; `deblur_app/router.py` names the pages."""

import streamlit as st

from deblur_app.serving import server

app = st.App(server.ROUTER, routes=server.routes(), lifespan=server.lifespan)
