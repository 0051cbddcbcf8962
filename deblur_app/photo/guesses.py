"""Fix my photo: other blurs to choose from, each shown on the same part of the photo."""

from functools import partial

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.regions import Region, busiest_in, whole
from deblur_core.arrays.running import Progress
from deblur_core.restoration import quick_look

from ..serving import jobs
from ..serving.readers import Photo
from ..visit import state
from ..visit.cache import digest
from ..widgets.picture_button import picture_button
from ..widgets.text import explained
from . import blur, current, naming, tools
from .repair import Repair, on_screen, overview

# Each choice is shown on a square of the overview, of this side.
SIDE = 220
MOST_CHOICES = 4


def _square(photo: Photo, estimate: dc.Estimate) -> Region:
    """Return the busiest square of what an estimate would change."""
    copy, part = overview(photo), current.part(photo) or estimate.thing
    marked = part.region(copy.shape, faded=True) if part else whole(copy)
    return busiest_in(copy, marked, SIDE)


def _restored(slot: object, photo: Photo, estimate: dc.Estimate, square: Region) -> Array:
    def run(progress: Progress) -> Array:
        copy = overview(photo)
        result = copy.copy()
        result[square] = quick_look(photo.samples, copy, estimate, square, progress)
        return on_screen(photo, result)[square].copy()

    key = photo.key, digest(estimate.kernel), repr(square)
    return jobs.compute(("choice", slot), key, "Trying other blurs", run)


def others(photo: Photo, repair: Repair) -> None:
    """Draw the likeliest blurs and the one in use, each as a picture to press."""
    if not (every := blur.others(photo)):
        return
    numbers = list(range(1, min(len(every), MOST_CHOICES) + 1))
    in_use = blur.number_of(photo, repair.estimate)
    numbers[-1] = max(numbers[-1], in_use)
    estimates = [every[number - 1] for number in numbers]
    square = _square(photo, estimates[0])
    st.markdown("**Does one of these look better?** Tap it.")
    with st.container(horizontal=True, key="choices"):
        names = naming.told_apart(estimates)
        for number, estimate, (title, detail) in zip(numbers, estimates, names, strict=True):
            is_used = number == in_use
            chosen = {"choice": number, "fix": "found", "softness": 0, "used_light": ()}
            picture_button(
                f"choice {number}",
                _restored(number, photo, estimate, square),
                title,
                detail + ", in use" * is_used,
                partial(state.change, {} if is_used else chosen),
                is_used,
            )


def from_light(photo: Photo, repair: Repair | None) -> None:
    """Offer the blur from a light that was tapped, beside the result so far, which stays."""
    if not (repair and (light := state.settings()["light"])):
        return
    with st.container(border=True), explained():
        estimate = blur.of_light(photo, "light")
        square, is_changed = _square(photo, estimate), repair.estimate.is_usable
        now = repair.overview()[1] if is_changed else overview(photo)
        sample = _restored("light", photo, estimate, square)
        taken = tools.UNCHOSEN | {"used_light": light, "things": (), "softness": 0}
        st.markdown("**Which looks better?** Tap it.")
        with st.container(horizontal=True, key="offer"):
            picture_button(
                "kept",
                on_screen(photo, now)[square],
                "The best so far" if is_changed else "As it came",
                "in use",
                partial(state.change, {"light": ()}),
                is_on=True,
            )
            picture_button(
                "light",
                sample,
                "From the light",
                naming.told_apart([estimate])[0][1],
                partial(state.change, taken),
                is_on=False,
            )
