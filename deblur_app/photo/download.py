"""Fix my photo: taking the result away."""

import streamlit as st

from deblur_core.files import Original, encode_kernel, export_notes, export_photo, usual_format

from ..serving import downloads, uploads
from ..serving.background import Task
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import DEFAULTS, Settings
from ..widgets import inputs
from ..widgets.download import download_button, offer_button
from ..widgets.text import file_stem, plain
from .current import FRESH
from .repair import Repair

LABEL = "Download the photo"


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


def withdraw() -> None:
    """Let go of the last photo's download, which stops any work on it."""
    state.drop("export")
    downloads.withdraw("photo")


def offer(repair: Repair) -> None:
    """Offer the full-size result. If that is still to be made, start on it."""
    photo, original, visit = repair.photo, _original(repair.photo), state.visit()
    with st.container(horizontal=True, gap="xsmall", key="saving"):
        place, kind = st.container(width="content"), inputs.buttons("format", labelled=False)
    with st.container():
        located = original.metadata.has_location and inputs.checkbox("keep_location")
        if notes := export_notes(original, kind, keep_location=located):
            st.caption(plain(" ".join(notes)))
    if visit.dragging:
        # The last offer is out of date, so a click waits for the one that follows the drag.
        downloads.keep("photo")
        with place:
            offer_button("photo", LABEL, primary=True)
        return
    whole = repair.export()

    def save() -> bytes:
        # The box may have been cleared since this run, with the next one still under way.
        keep = located and visit.settings["keep_location"]
        image = whole.result() if isinstance(whole, Task) else whole
        return export_photo(original, image, kind, keep_location=keep)

    name, pending = (
        name_for(file_stem(photo.name), kind),
        whole.step if isinstance(whole, Task) else None,
    )
    with place:
        download_button("photo", LABEL, name, save, primary=True, pending=pending)


def offer_kernel(repair: Repair) -> None:
    """Offer the blur that is undone, as a file."""
    kernel = repair.estimate.kernel
    suffix = ".png" if kernel.min() >= 0 else ".npy"
    download_button(
        "kernel",
        "Save the blur's shape",
        f"{file_stem(repair.photo.name)}-kernel{suffix}",
        lambda: encode_kernel(kernel, suffix),
        help="The kernel, to use on another photo from the same shot.",
    )
