"""Fix my photo: taking the result away."""

from collections.abc import Collection
from itertools import count

import streamlit as st

from deblur_core.files import encode_kernel, export_notes, export_photo

from ..serving import downloads
from ..serving.background import Task
from ..visit import state
from ..widgets import inputs
from ..widgets.download import download_button, offer_button
from ..widgets.text import file_stem, plain
from . import current
from .repair import Repair

LABEL = "Download the photo"


def name_for(name: str, kind: str, taken: Collection[str] = ()) -> str:
    """Return the name of a file's fixed copy in this format, unlike any that is `taken`."""
    ending, used = kind.lower().replace("jpeg", "jpg"), {one.lower() for one in taken}
    names = (f"{file_stem(name)}{f'_{n}' * (n > 1)}-fixed.{ending}" for n in count(1))
    return next(one for one in names if one.lower() not in used)


def withdraw() -> None:
    """Let go of the last photo's download, which stops any work on it."""
    state.drop("export")
    downloads.withdraw("photo")


def offer(repair: Repair) -> None:
    """Offer the full-size result. If that is still to be made, start on it."""
    photo, original, visit = repair.photo, current.original(repair.photo), state.visit()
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
        name_for(photo.name, kind),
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
