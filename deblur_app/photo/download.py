"""Fix my photo: taking the result away."""

import re
from collections.abc import Collection

import streamlit as st

from deblur_core.files import (
    check_holds,
    copy_name,
    encode_kernel,
    export_notes,
    export_stack,
    split_name,
)

from ..serving import downloads
from ..serving.background import Task
from ..visit import state
from ..widgets import inputs
from ..widgets.download import download_button, offer_button
from ..widgets.text import file_stem, plain
from . import planes
from .repair import Repair

LABEL = "Download the photo"
# What a file's ending may be. Part of it can enter a copy's name.
ENDING = r"(\.[A-Za-z0-9]{1,8}){1,2}"


def name_for(name: str, kind: str, taken: Collection[str] = ()) -> str:
    """Return a harmless name for a file's fixed copy in this format, unlike any that is `taken`."""
    stem, ending = split_name(name)
    ending = ending if re.fullmatch(ENDING, ending) else ""
    return copy_name(file_stem(f"{stem}.") + ending, kind, "-fixed", taken)


def withdraw() -> None:
    """Let go of the last photo's download, which stops any work on it."""
    for slot in "export", "planes":
        state.drop(slot)
    downloads.withdraw("photo")


def offer(repair: Repair) -> None:
    """Offer the full-size result. If that is still to be made, start on it."""
    photo, stack, visit = repair.photo, repair.photo.planes, state.visit()
    with st.container(horizontal=True, gap="xsmall", key="saving"):
        place, kind = st.container(width="content"), inputs.buttons("format", labelled=False)
    check_holds(stack, kind)
    with st.container():
        has_location = any(plane.metadata.has_location for plane in stack.planes)
        located = has_location and inputs.checkbox("keep_location")
        if notes := export_notes(stack, kind, keep_location=located):
            st.caption(plain(" ".join(notes)))
    if visit.dragging:
        # The last offer is out of date, so a click waits for the one that follows the drag.
        downloads.keep("photo")
        with place:
            offer_button("photo", LABEL, primary=True)
        return
    whole = planes.export(repair) if photo.has_planes else repair.export()

    def save() -> bytes:
        # The box may have been cleared since this run, with the next one still under way.
        keep = located and visit.settings["keep_location"]
        made = whole.result() if isinstance(whole, Task) else whole
        return export_stack(
            stack, made if isinstance(made, list) else [made], kind, keep_location=keep
        )

    pending = whole.step if isinstance(whole, Task) else None
    with place:
        name = name_for(photo.name, kind)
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
