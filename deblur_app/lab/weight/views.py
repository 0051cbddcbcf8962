"""The views of Choose the weight, by the names that links give them."""

import streamlit as st

from ..current import Trial
from ..experiment import Scene
from . import curves, picard, quality, tables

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


def view(name: str, scene: Scene, trial: Trial) -> None:
    """Draw one of them."""
    if trial.setting:
        VIEWS[name](scene, trial)
    else:
        st.info("This method has no strength to choose. Pick another.")
