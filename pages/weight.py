"""Choose the weight: the rules, their curves, and the true optimum."""

import streamlit as st

from deblur_app.lab import controls
from deblur_app.lab.weight import scripts, views
from deblur_app.lab.weight.picture import picture
from deblur_app.widgets import inputs
from deblur_app.widgets.text import explained, show_notes

controls.heading("Choose the weight", scripts.write)
view = inputs.tabs("plot")
experiment = trial = None
# The style sheet lays these four out, so that on a phone the plot follows the slider.
with st.container(key="weight"):
    with st.container(key="weight-picture"), explained():
        experiment, trial = picture()
    controls.strength(trial)
    plots = st.container(key="weight-plots")
    with st.container(key="weight-method"):
        controls.choose_method()
        show_notes(trial.result.notes if trial else ())
with plots:
    if experiment and trial:
        views.view(view, experiment, trial)
