"""The views of Choose the weight, by the names that links give them."""

import streamlit as st

from ...widgets.text import explained
from ..current import Trial
from ..experiment import LabExperiment
from . import curves, picard, quality, stopping, tables

VIEWS = {
    "lcurve": curves.l_curve,
    "discrepancy": curves.residual,
    "gcv": curves.gcv,
    "bias": curves.bias_and_variance,
    "picard": picard.picard,
    "stopping": stopping.semi_convergence,
    "quality": quality.quality,
    "blur": quality.blur_width,
    "rules": tables.all_rules,
    "noise": tables.noise_levels,
}


def view(name: str, experiment: LabExperiment, trial: Trial) -> None:
    """Draw one of them."""
    if trial.setting or name == "stopping":
        with explained():
            VIEWS[name](experiment, trial)
    else:
        st.info("This method has no strength to choose. Pick another.")
