"""Workshop: a camera that turns as it shakes, undone by one kernel and by one for each place."""

import streamlit as st

import deblur_core as dc

from ... import samples
from ...visit import cache, state
from ...widgets import local_blurs
from ...widgets.sliders import sliders
from ...widgets.text import decibels
from ...widgets.viewer import Content, Figure, Layout, Panel, live_viewer

SAMPLE = "astronaut"
TITLES = "Blurred", "The centre's kernel", "A kernel for each place"


def content(_brief: bool = False) -> Content:
    """Return the three pictures, with the local kernels over the first."""
    degrees, truth = state.settings()["roll"], samples.load(SAMPLE)
    key = "turning", degrees
    turn = cache.shared.get(key, key, lambda: dc.demos.Turn(truth, degrees))
    made = turn.degraded, turn.by_centre, turn.by_place
    marks = local_blurs.marks(turn.blur, truth.shape), (), ()
    panels = [
        Panel(title, (key, title), image, marks=own)
        for title, image, own in zip(TITLES, made, marks, strict=True)
    ]
    figures = [
        Figure(TITLES[at], decibels(dc.metrics.psnr(truth, image)), under=at)
        for at, image in enumerate(made)
    ]
    return Content(panels, Layout(columns=3, tall=52, wipe=(1, 2), pin=1), figures)


def view() -> None:
    """Draw the experiment."""
    live_viewer("turning", content)
    sliders("roll", ladders=("roll",))
    st.markdown(
        "The squares show what the blur does to a point of light at nine places. A turn lengthens "
        "the streak on one side of the frame, and shortens it on the other. Both restorations use "
        "Tikhonov's H1 filter at one weight."
    )
