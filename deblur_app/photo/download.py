"""Fix my photo: taking the result away."""

import streamlit as st

from deblur_core.files import encode_image, encode_kernel

from ..visit import state
from ..widgets import inputs
from ..widgets.download import download_button
from ..widgets.text import file_stem
from .current import Repair


def offer(repair: Repair) -> None:
    """Offer the full-size result, and the kernel."""
    photo, kernel = repair.photo, repair.estimate.kernel
    stem, (height, width) = file_stem(photo.name), photo.samples.shape[:2]
    kind = inputs.buttons("format")
    depth = 8 if kind == "JPEG" else 8 * photo.samples.itemsize
    place = st.empty()
    if state.visit().dragging or (whole := repair.export(start=False)) is None:
        told = "This takes up to about ten seconds a megapixel. Touching any control cancels it."
        if not place.button(f"Sharpen all {width} × {height} px", type="primary", help=told):
            return
        whole = repair.export(start=True)
    assert whole is not None
    with place.container(horizontal=True):
        name = f"{stem}-fixed.{kind.lower().replace('jpeg', 'jpg')}"
        download_button(
            "photo", "Download the photo", name, lambda: encode_image(whole, kind, depth), True
        )
        suffix = ".png" if kernel.min() >= 0 else ".npy"
        download_button(
            "kernel",
            "Download the blur's shape",
            f"{stem}-kernel{suffix}",
            lambda: encode_kernel(kernel, suffix),
            help="The kernel, to use on another photo from the same shot.",
        )
