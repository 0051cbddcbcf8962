"""Choose the weight: the rules, their curves, and the true optimum."""

import streamlit as st

from deblur_app.lab import controls
from deblur_app.lab.weight import scripts, views
from deblur_app.lab.weight.picture import picture
from deblur_app.widgets import inputs
from deblur_app.widgets.text import explained, show_notes

controls.heading("Choose the weight", scripts.write)
left, plots = st.columns([1, 2], gap="medium")
experiment = trial = None
with left:
    with st.container(), explained():
        experiment, trial = picture()
    controls.method(trial)
    show_notes(trial.result.notes if trial else ())
with plots:
    view = inputs.tabs("plot")
    if experiment and trial:
        views.view(view, experiment, trial)
