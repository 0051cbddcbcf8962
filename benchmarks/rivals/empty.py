"""A slider and its value: the least delay that any Streamlit page can have."""

import streamlit as st

st.metric("PSNR", st.slider("Weight λ", -6.0, 0.0, -3.0, 0.05))
