"""Files that a visitor drops in. They are read once, and kept in that visitor's memory alone."""

import io
from collections.abc import Callable
from typing import Any

import streamlit as st

from deblur_core import DeblurError
from deblur_core.arrays import memory

from ..markdown import plain
from ..visit import internals, state
from ..visit.settings import Settings
from . import decoder, jobs
from .readers import Photo as Photo
from .readers import read_photo

Reader = Callable[[str, bytes], object]
Then = Settings | Callable[[Any], Settings] | None
# Whether the pending file's refusal belongs under its drop box.
_IN_A_BOX = "pending in a box"
# The refusals as this run found them. A page can change a setting before it draws the box.
_ON_SHOW = "refusals on show"


def get(slot: str) -> Any:
    """Return the last file that was read successfully into this slot, or None."""
    return state.visit().uploads.get(slot)


def arrivals() -> int:
    """Return how many times files have been dropped in."""
    return st.session_state.get("boxes", 0)


def box(
    slot: str,
    label: str,
    help: str,
    read: Reader | None = read_photo,
    then: Then = None,
    several: Callable[[list[tuple[str, bytes]]], object] | None = None,
    refuses_at_top: bool = False,
) -> None:
    """Draw a drop box. A readable file fills the slot, and the settings in `then` are applied.

    If `then` is a function, it is given what was read, while the slot still holds the file before.
    Given `several`, the box also takes more than one file, and passes it their names and contents.
    With no reader, a single file goes that way too.
    A file's refusal stands under the box, or at the page's top for a box that is drawn late.
    """
    # A new key gives an empty box, ready for the next file.
    key = f"box.{slot}.{arrivals()}"

    def take() -> None:
        held: Any = st.session_state.get(key)
        # Until a run has drawn the next box, this one still lists the files that were taken from
        # it. They come as stubs, with every later press on the page.
        listed = held if isinstance(held, list) else [held]
        files: list[Any] = [file for file in listed if isinstance(file, io.BytesIO)]
        if not files:
            return
        if several and (len(files) > 1 or not read):
            several([(file.name, file.getvalue()) for file in files])
        elif read:
            open_later(slot, read, files[0].name, files[0].getvalue(), then)
            st.session_state[_IN_A_BOX] = not refuses_at_top
        st.session_state["boxes"] = arrivals() + 1
        for file in files:
            internals.release_upload(file.file_id)

    st.file_uploader(label, accept_multiple_files=bool(several), key=key, help=help, on_change=take)
    with st.container():
        if refusal := st.session_state.get(_ON_SHOW, {}).get(slot):
            st.error(plain(refusal))


def open_later(slot: str, read: Reader, name: str, data: bytes, then: Then = None) -> None:
    """From a callback, have the coming run read a file as if it had been dropped in."""
    st.session_state["pending"] = slot, read, name, data, then or {}
    st.session_state[_IN_A_BOX] = False


def read_pending() -> None:
    """Read a file that has just arrived. If it is refused, whatever was there before stays."""
    if "pending" in st.session_state:
        _read()
    st.session_state[_ON_SHOW] = state.visit().refusals


def _read() -> None:
    slot, read, name, data, then = st.session_state["pending"]
    try:
        with memory.worded(), jobs.working("Reading the file", jobs.FILES):
            content = decoder.shared.read(read, name, data)
        changes = then(content) if callable(then) else then
        state.visit().uploads[slot] = content
        state.change(changes)
    except DeblurError as error:
        visit, refusal = state.visit(), f"{name} was not used. {error}"
        if st.session_state.get(_IN_A_BOX):
            visit.complaints, visit.refusals = [], {slot: refusal}
        else:
            visit.complaints = [refusal]
    del st.session_state["pending"]
