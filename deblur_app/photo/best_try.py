"""Fix my photo: a doubtful result, which is shown beside the original but not used."""

from functools import partial

import streamlit as st

from ..serving import jobs
from ..visit import state
from ..widgets.viewer import Panel
from . import blur
from .repair import Repair, on_screen, overview


def panel(repair: Repair) -> Panel | None:
    """Return the picture of the best try, if the photo was left as it is for want of certainty."""
    if not is_offered(repair):
        return None
    photo, tried = repair.photo, repair.restoration.best_try
    assert tried
    work = partial(tried.preview, overview(photo), repair.strength)
    after = jobs.compute("best try", key := (*repair.key, repair.strength), "Sharpening", work)
    note = "not used, since it may be worse"
    return Panel("Best try", ("best try", key), lambda: on_screen(photo, after), note)


def is_offered(repair: Repair) -> bool:
    """Return whether there is a best try. One plane of many cannot take a blur of its own."""
    return bool(repair.restoration.best_try) and not repair.photo.has_planes


def offer(repair: Repair) -> None:
    """Draw the button that takes the best try."""
    if is_offered(repair) and (tried := repair.restoration.best_try):
        taken = {"choice": blur.number_of(repair.photo, tried.estimate)}
        st.caption("Drag the line to compare your photo with the best try. You may prefer it.")
        st.button("Use the best try", type="primary", on_click=state.change, args=(taken,))
