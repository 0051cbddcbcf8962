"""Private key: a blur as a secret, how that fails, and a lock that does better."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from deblur_app.keys import attacks, experiment, files, grid
from deblur_app.widgets import inputs

VIEWS: dict[str, Callable[[], None]] = {
    "experiment": experiment.experiment,
    "grid": grid.grid,
    "attack": attacks.attack,
    "lock": partial(files.lock_or_unlock, "lock"),
    "unlock": partial(files.lock_or_unlock, "unlock"),
}

with st.container(horizontal=True, vertical_alignment="center"):
    st.title("Private key", anchor=False, width="content")
    st.caption(
        "A blur locks the picture, and the right kernel brings it back. Does a wrong one fail?"
    )
VIEWS[inputs.tabs("keys")]()
