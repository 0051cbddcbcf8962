"""Fix my photo: what to try when the first guess is wrong."""

from functools import partial

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.regions import Region, busiest, whole
from deblur_core.arrays.running import Progress
from deblur_core.restoration import quick_look

from ..serving import jobs
from ..serving.readers import Photo
from ..visit import state
from ..visit.cache import digest
from ..widgets import inputs
from ..widgets.text import explained, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import blur, current, tools
from .repair import Repair, on_screen, overview

# Each choice is shown on a square of the overview, of this side.
SIDE = 220
MOST_CHOICES = 4
KINDS = {"shake": "Shake", "motion": "Streak", "defocus": "Out of focus", "gaussian": "Soft"}


def _sample(photo: Photo, estimate: dc.Estimate, square: Region, progress: Progress) -> Array:
    copy = overview(photo)
    result = copy.copy()
    result[square] = quick_look(photo.samples, copy, estimate, square, progress)
    return on_screen(photo, result)[square].copy()


def _choices(photo: Photo, repair: Repair) -> None:
    others, copy = blur.others(photo)[:MOST_CHOICES], overview(photo)
    if not others:
        return
    part = current.part(photo) or others[0].thing
    marked = part.region(copy.shape, faded=True) if part else whole(copy)
    rows, columns = (
        slice(outer.start + inner.start, outer.start + inner.stop)
        for outer, inner in zip(marked, busiest(copy[marked], SIDE), strict=True)
    )
    st.markdown("**Does one of these look better?**")
    with st.container(horizontal=True, key="choices"):
        for number, estimate in enumerate(others, start=1):
            key = photo.key, digest(estimate.kernel), part
            run = partial(_sample, photo, estimate, (rows, columns))
            sample = jobs.compute(("choice", number), key, "Trying other blurs", run)
            is_used = repair.estimate.kernel is estimate.kernel
            with st.container(width=150):
                name = f"{number}. {'Turn' if estimate.turning else KINDS[estimate.kind]}"
                viewer(f"choice {number}", [Panel(name, key, sample)], Layout(plain=True))
                st.button(
                    plain(name + ", in use" * is_used),
                    on_click=state.change,
                    args=({"choice": number, "fix": "found", "softness": 0},),
                    disabled=is_used,
                    width="stretch",
                )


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
                _choices(photo, repair)
