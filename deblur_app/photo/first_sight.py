"""Fix my photo: what stands on the page while a new photo is worked on.

Each step draws what is known, does its work, and runs the page again.
"""

from contextlib import AbstractContextManager, suppress

import streamlit as st

from deblur_core import DeblurError, Estimate
from deblur_core.arrays import memory
from deblur_core.arrays.running import Progress, silent
from deblur_core.restoration import glimpse

from ..serving import jobs
from ..serving.readers import Photo
from ..visit import state
from ..widgets.viewer import Content, Layout, Panel, live_viewer, redraw
from . import blur, download, picture
from .repair import Repair, on_screen, overview

STEPS = "Read the photo", "Find the blur", "Sharpen it, and check the result"
FINDING, SHARPENING, OVER = 1, 2, 3


def _step(photo: Photo) -> int:
    return state.finished("step", photo.file_key) or FINDING


def is_over(photo: Photo) -> bool:
    """Return whether the photo has had its first result, or its first refusal."""
    return _step(photo) == OVER


def _content(photo: Photo) -> Content:
    copy, rough = overview(photo), state.finished("glimpse", photo.file_key)
    panels = [Panel("Before", (photo.key, "whole"), lambda: on_screen(photo, copy), photo.name)]
    if rough is not None:
        key, note = (photo.key, "glimpse"), "rough, and not yet checked"
        panels.append(Panel("First look", key, lambda: on_screen(photo, rough), note))
    layout = Layout(
        tall=picture.TALL,
        wipe=None if rough is None else (0, 1),
        wiped=True,
        subject=photo.key[:12],
        alone=True,
    )
    return Content(panels, layout, quick=False, is_passing=True)


def show_photo(photo: Photo) -> AbstractContextManager[object]:
    """Draw the photo as it came, beside any rough restoration so far, and return their place."""
    # The prompt's place, so that the viewer stays where it is once the result comes.
    st.empty()
    with (place := st.empty()):
        live_viewer("fix", lambda _brief: _content(photo))
    return place


def show_steps(photo: Photo) -> None:
    """List the steps, with the one that is running in bold."""
    now = _step(photo)
    lines = (
        f"{words}: done" if at < now else f"**{words}…**" if at == now else words
        for at, words in enumerate(STEPS)
    )
    st.markdown("\n".join(f"1. {line}" for line in lines))


def _sharpen(repair: Repair) -> None:
    if not repair.estimate.is_usable:
        return
    if not (repair.together.is_quick or repair.photo.has_planes):
        # Its process takes a second or two to start, and uses only what the preview leaves idle.
        repair.export()
    repair.overview()


def _look(photo: Photo, estimate: Estimate, progress: Progress = silent) -> bool:
    """Make a rough restoration of a likely blur, if there is none. Return whether one was made."""
    if estimate.is_doubtful or state.finished("glimpse", photo.file_key) is not None:
        return False
    rough = glimpse(photo.samples, overview(photo), estimate, progress)
    state.finish("glimpse", photo.file_key, rough)
    return rough is not None


def go_on(photo: Photo, place: AbstractContextManager[object]) -> None:
    """Do the step that is due, and run the page again. The viewer stands in `place`."""

    def early(estimate: Estimate) -> None:
        if _look(photo, estimate):
            with place:
                redraw("fix", _content(photo))

    download.withdraw()
    following = OVER
    # A refusal is met again, and shown, once the whole page is drawn.
    with suppress(DeblurError, MemoryError), memory.worded():
        if _step(photo) == SHARPENING:
            _sharpen(Repair.current(photo))
        else:
            if blur.kind() == "found":
                blur.found(photo, early)
            if (estimate := blur.wanted(photo)).is_usable:
                with jobs.working("Taking a first look") as progress:
                    _look(photo, estimate, progress)
                following = SHARPENING
    if following == OVER:
        state.drop("glimpse")
    state.finish("step", photo.file_key, following)
    st.rerun()
