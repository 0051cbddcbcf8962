"""Private key: a blur as a secret, how that fails, and a lock that does better."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from deblur_app.views import key_attacks, key_experiment, key_files, key_grid
from deblur_app.widgets import inputs

VIEWS: dict[str, Callable[[], None]] = {
    "experiment": key_experiment.experiment,
    "grid": key_grid.grid,
    "attack": key_attacks.attack,
    "lock": partial(key_files.lock_or_unlock, "lock"),
    "unlock": partial(key_files.lock_or_unlock, "unlock"),
}

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Private key", anchor=False, width="content")
    st.caption(
        "A blur locks the picture, and the right kernel brings it back. Does a wrong one fail?"
    )
VIEWS[inputs.tabs("keys")]()
