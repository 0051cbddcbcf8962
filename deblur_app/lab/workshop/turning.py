"""Workshop: a camera that turns as it shakes, undone by one kernel and by one for each place."""

import numpy as np
import streamlit as st

import deblur_core as dc
from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, from_planes, to_planes
from deblur_core.operators.pieces import OnePiece, Patchwork
from deblur_core.operators.rotation import RotationalBlur
from deblur_core.operators.varying import VaryingBlur

from ... import samples
from ...visit import cache, state
from ...widgets import local_blurs
from ...widgets.sliders import sliders
from ...widgets.text import decibels
from ...widgets.viewer import Content, Figure, Layout, Panel, live_viewer

# The camera also shifts by this many pixels, down and across.
SHIFT = 3, 11
NOISE, WEIGHT = 0.004, 0.01
# The filter's ripples reach far, so each patch needs a wide margin.
PATCH, MARGIN = 48, 32
# The picture is blurred in finer patches, so that the restorer's model of it is not exact.
FINE_PATCH = 30
TITLES = "Blurred", "The centre's kernel", "A kernel for each place"


def shaken(degrees: float) -> RotationalBlur:
    """Return the blur of an even shift and turn."""
    time = np.linspace(-0.5, 0.5, 200)
    shape = samples.SIDE, samples.SIDE
    return RotationalBlur.along(np.outer(time, SHIFT), np.radians(degrees) * time, shape, lens=0.5)


def pictures(degrees: float) -> list[Array]:
    """Return the blurred sample and its two restorations, which differ only in their kernels."""
    scene = to_planes(samples.load("astronaut"))
    blur = VaryingBlur(shaken(degrees), scene.shape, scene.dtype)
    # What lies past the frame is recorded too, so that no boundary spoils the comparison.
    fine = Patchwork(blur.shape, blur.grid, FINE_PATCH, max(blur.after))
    each = fourier.transfer(shaken(degrees).kernels(fine.places)[:, None], fine.piece)
    blurred = fine.filtered(blur.guess(scene), each)
    blurred += NOISE * np.random.default_rng(0).standard_normal(blurred.shape, np.float32)

    def restored(kernels: Array, pieces: OnePiece) -> Array:
        """Tikhonov's H1 filter on what is unexplained if the picture is taken as the scene."""
        transfer = fourier.transfer(kernels, pieces.piece)
        rough = fourier.difference_symbol(pieces.piece, np.float32)
        response = transfer.conj() / (fourier.power(transfer) + WEIGHT * rough)
        return blurred + pieces.spread(blurred - pieces.filtered(blurred, transfer), response)

    patches = Patchwork(blur.shape, blur.grid, PATCH, MARGIN)
    local = restored(shaken(degrees).kernels(patches.places)[:, None], patches)
    every = blurred, restored(blur.kernel, OnePiece(blur.grid)), local
    return [from_planes(blur.frame(planes)) for planes in every]


def content(_brief: bool = False) -> Content:
    """Return the three pictures, with the local kernels over the first."""
    degrees, truth = state.settings()["roll"], samples.load("astronaut")
    key = "turning", degrees
    made = cache.shared.get(key, key, lambda: pictures(degrees))
    marks = local_blurs.marks(shaken(degrees), truth.shape), (), ()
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
