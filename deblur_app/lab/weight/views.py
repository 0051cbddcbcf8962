"""The views of Choose the weight, by the names that links give them."""

import streamlit as st

from ...widgets.text import explained
from ..current import Trial
from ..experiment import LabExperiment
from ..unknown import choosing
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
# Why these views cannot be had for an image that came blurred.
NEED_A_SHARP_IMAGE = {
    "bias": "Splitting the error takes the blur without its noise, which only the lab's own has.",
    "blur": "This view widens the blur, and an image that came blurred has only the one.",
    "noise": "This view changes the noise, and an image that came blurred has only its own.",
}


def view(name: str, experiment: LabExperiment, trial: Trial) -> None:
    """Draw one of them."""
    if name in NEED_A_SHARP_IMAGE and choosing.is_in_the_way(NEED_A_SHARP_IMAGE[name]):
        return
    if trial.setting or name == "stopping":
        with explained():
            VIEWS[name](experiment, trial)
    else:
        st.info("This method has no strength to choose. Pick another.")
