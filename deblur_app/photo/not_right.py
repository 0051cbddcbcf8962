"""Fix my photo: what to try when the first guess is wrong."""

import streamlit as st

from ..serving.readers import Photo
from ..widgets import inputs
from ..widgets.text import explained
from . import guesses, tools
from .repair import Repair


def offer(photo: Photo, repair: Repair | None) -> None:
    """Draw the other blurs and the tools. They start open where nothing could be done."""
    is_stuck = bool(repair and repair.estimate.kind == "hopeless")
    more = inputs.folded("Not right?", f"not right.{photo.key}", expanded=is_stuck)
    if not more.open:
        return
    with more:
        choices = st.container()
        tools.offer()
        if repair:
            with choices, explained():
                guesses.others(photo, repair)
