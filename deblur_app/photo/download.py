"""Fix my photo: taking the result away."""

import streamlit as st

from deblur_core.files import Original, encode_kernel, export_notes, export_photo, usual_format

from ..serving import uploads
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import DEFAULTS, Settings
from ..widgets import inputs
from ..widgets.download import download_button
from ..widgets.text import file_stem, plain
from .current import FRESH
from .repair import Repair


def settings_for(new: Photo) -> Settings:
    """Set all back for a new photo. It is saved with no location, in the format that suits it.

    A format that the visitor or their link chose stays.
    """
    state.visit().uploads.pop("sharp", None)
    if batch := uploads.get("batch"):
        # What is set from now on is no correction of the photo that it had open.
        batch.opened = None
    last, kind = uploads.get("photo"), state.settings()["format"]
    if kind == (usual_format(_original(last)) if last else DEFAULTS["format"]):
        kind = usual_format(_original(new))
    return FRESH | {"photo": "upload", "format": kind, "keep_location": False}


def name_for(stem: str, kind: str) -> str:
    """Return the name of a fixed copy in this format."""
    return f"{stem}-fixed.{kind.lower().replace('jpeg', 'jpg')}"


def _original(photo: Photo) -> Original:
    """Return what the photo's file held. A sample has nothing but its pixels."""
    return photo.original or Original(photo.samples)


def offer(repair: Repair) -> None:
    """Offer the full-size result, and the kernel."""
    photo, kernel, original = repair.photo, repair.estimate.kernel, _original(repair.photo)
    stem, (height, width) = file_stem(photo.name), photo.samples.shape[:2]
    kind = inputs.buttons("format")
    with st.container():
        located = original.metadata.has_location and inputs.checkbox("keep_location")
        if notes := export_notes(original, kind, keep_location=located):
            st.caption(plain(" ".join(notes)))
    place = st.empty()
    if state.visit().dragging or (whole := repair.export(start=False)) is None:
        told = "This takes a few seconds a megapixel. Touching any control cancels it."
        if not place.button(f"Sharpen all {width} × {height} px", type="primary", help=told):
            return
        whole = repair.export(start=True)
    assert whole is not None
    visit = state.visit()

    def save() -> bytes:
        # The box may have been cleared since this run, with the next one still under way.
        keep = located and visit.settings["keep_location"]
        return export_photo(original, whole, kind, keep_location=keep)

    with place.container(horizontal=True):
        download_button("photo", "Download the photo", name_for(stem, kind), save, primary=True)
        suffix = ".png" if kernel.min() >= 0 else ".npy"
        download_button(
            "kernel",
            "Download the blur's shape",
            f"{stem}-kernel{suffix}",
            lambda: encode_kernel(kernel, suffix),
            help="The kernel, to use on another photo from the same shot.",
        )
