"""Private key: why the wrong key can score better than the right one."""

import numpy as np
import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array

from ..lab.experiment import LabExperiment
from ..visit import state
from ..widgets.text import decibels, number, plain
from .curves import scores_by_weight

# One key lets in clearly more noise than the other from this ratio on.
CLEARLY_MORE = 1.1


def noise_gain(like: Array, key: Array, weight: float) -> float:
    """Return the factor by which recovering with this key multiplies the noise."""
    noise = dc.Experiment(np.zeros_like(like), key, sigma=1)
    return float(noise.restore(dc.methods.Tikhonov(weight)).image.std())


def reason(on: LabExperiment, wrong_key: Array) -> tuple[str, float]:
    """Return why the right key loses as things are set, and the weight that suits it best."""
    noise, weight = state.settings()["key_noise"], state.settings()["key_weight"]
    table = scores_by_weight(on, wrong_key)
    right, wrong = table["psnr"].to_numpy().reshape(2, -1)
    at = int(right.argmax())
    best = float(f"{table['strength'].iloc[at]:.3g}")
    own, other = (noise_gain(on.degraded, key, weight) for key in (on.kernel, wrong_key))
    if noise and weight < best and own > CLEARLY_MORE * other:
        why = (
            "The weight is too small for this noise. The right key has more blur to undo, and in "
            f"undoing it multiplies the noise by {number(own)}, against the wrong key's "
            f"{number(other)}. Here that noise costs more than being wrong does."
        )
    else:
        why = (
            "The right key removes only the error that comes from a wrong kernel. The noise let "
            "in and the detail smoothed away remain, and here they decide the score."
        )
    outlook = (
        f"At λ = {number(best)} the right key is at its best, {decibels(right[at])}, and the wrong "
        f"one scores {decibels(wrong[at])}."
    )
    return f"{why} {outlook}", best


def explain(on: LabExperiment, wrong_key: Array) -> None:
    """Draw the reason, and a button that sets the right key's best weight."""
    why, best = reason(on, wrong_key)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"**Why does the wrong key score better?** {plain(why)}")
        if best != state.settings()["key_weight"]:
            change = ({"key_weight": best},)
            st.button(f"Set λ to {number(best)}", on_click=state.change, args=change)
