"""Choose the weight: the rules, their curves, and the true optimum."""

import streamlit as st

from deblur_app.lab import controls
from deblur_app.lab.weight import curves, picard, quality, tables
from deblur_app.lab.weight.picture import picture
from deblur_app.widgets import inputs
from deblur_app.widgets.text import explained, show_notes

VIEWS = {
    "lcurve": curves.l_curve,
    "discrepancy": curves.residual,
    "gcv": curves.gcv,
    "bias": curves.bias_and_variance,
    "picard": picard.picard,
    "quality": quality.quality,
    "blur": quality.blur_width,
    "rules": tables.all_rules,
    "noise": tables.noise_levels,
}

controls.heading("Choose the weight")
left, plots = st.columns([1, 2], gap="medium")
scene = trial = None
with left:
    with st.container(), explained():
        scene, trial = picture()
    controls.method(trial)
    show_notes(trial.result.notes if trial else ())
with plots:
    view = inputs.tabs("plot")
    if scene and trial and trial.setting:
        VIEWS[view](scene, trial)
    elif trial:
        st.info("This method has no strength to choose. Pick another.")
