"""Private key: why the wrong key can score better than the right one."""

import numpy as np
import streamlit as st

from deblur_core.arrays.images import Array
from deblur_core.degrade import add_noise
from deblur_core.keys.classroom import recover

from ..visit import state
from ..widgets.text import decibels, number, plain
from .current import Locked
from .curves import WEIGHTS, scores_by_weight

# One key lets in clearly more noise than the other from this ratio on.
CLEARLY_MORE = 1.1


def noise_gain(like: Array, key: Array, weight: float) -> float:
    """Return the factor by which recovering with this key multiplies the noise."""
    return float(recover(add_noise(np.zeros_like(like), 1), key, weight).std())


def reason(on: Locked, wrong_key: Array) -> tuple[str, float]:
    """Return why the right key loses as things are set, and the weight that suits it best."""
    noise, weight = state.settings()["key_noise"], state.settings()["key_weight"]
    right, wrong = scores_by_weight(on, wrong_key)
    at = int(right.argmax())
    best = float(f"{WEIGHTS[at]:.3g}")
    own, other = (noise_gain(on.image, key, weight) for key in (on.secret, wrong_key))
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


def explain(on: Locked, wrong_key: Array) -> None:
    """Draw the reason, and a button that sets the right key's best weight."""
    why, best = reason(on, wrong_key)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(f"**Why does the wrong key score better?** {plain(why)}")
        if best != state.settings()["key_weight"]:
            change = ({"key_weight": best},)
            st.button(f"Set λ to {number(best)}", on_click=state.change, args=change)
