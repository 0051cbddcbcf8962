"""Choose the weight: the rules, their curves, and the true optimum."""

import streamlit as st

from deblur_app import lab
from deblur_app.text import explained, show_notes
from deblur_app.views import (
    controls,
    panels,
    weight_curves,
    weight_picard,
    weight_quality,
    weight_tables,
)
from deblur_app.widgets import inputs
from deblur_app.widgets.viewer import Layout, viewer

VIEWS = {
    "lcurve": weight_curves.l_curve,
    "discrepancy": weight_curves.residual,
    "gcv": weight_curves.gcv,
    "bias": weight_curves.bias_and_variance,
    "picard": weight_picard.picard,
    "quality": weight_quality.quality,
    "blur": weight_quality.blur_width,
    "rules": weight_tables.all_rules,
    "noise": weight_tables.noise_levels,
}

controls.heading("Choose the weight")
picture, plots = st.columns([1, 2], gap="medium")
scene = trial = None
with picture:
    with st.container(), explained():
        scene = lab.scene()
        trial = lab.trial(scene)
        viewer("weight", [panels.restored(trial)], Layout(tall=42))
    controls.method(trial)
    show_notes(trial.result.notes if trial else ())
with plots:
    view = inputs.tabs("plot")
    if scene and trial and trial.setting:
        VIEWS[view](scene, trial)
    elif trial:
        st.info("This method has no strength to choose. Pick another.")
