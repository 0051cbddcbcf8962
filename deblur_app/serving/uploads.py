"""Files that a visitor drops in. They are read once, and kept in that visitor's memory alone."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from deblur_core import DeblurError, load_kernel
from deblur_core.files import read_picture
from deblur_core.images import Array, as_image, quantise

from ..visit import state
from ..visit.cache import digest
from . import jobs


@dataclass(frozen=True, eq=False)
class Photo:
    """An uploaded image, held as integers to save memory. `key` is a digest of its file."""

    name: str
    key: str
    samples: Array
    text: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def image(self) -> Array:
        """Return it as float32."""
        return as_image(self.samples)


Reader = Callable[[str, bytes], object]


def read_photo(name: str, data: bytes) -> Photo:
    """Read an uploaded image."""
    picture = read_picture(data)
    samples = quantise(picture.image, 8 if picture.bits <= 8 else 16)
    return Photo(name, digest(data), samples, picture.text, picture.notes)


def get(slot: str) -> Any:
    """Return the last file that was read successfully into this slot, or None."""
    return state.visit().uploads.get(slot)


def box(
    slot: str,
    label: str,
    help: str,
    read: Reader = read_photo,
    then: dict[str, Any] | None = None,
) -> None:
    """Draw a drop box. A readable file fills the slot, and the settings in `then` are applied."""
    # A new key gives an empty box, ready for the next file.
    key = f"box.{slot}.{st.session_state.get('boxes', 0)}"

    def take() -> None:
        if file := st.session_state[key]:
            st.session_state["pending"] = slot, read, file.name, file.getvalue(), then or {}
            st.session_state["boxes"] = st.session_state.get("boxes", 0) + 1
            # Streamlit would keep every file until the visitor leaves.
            if context := get_script_run_ctx():
                context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)  # type: ignore[attr-defined]

    st.file_uploader(label, key=key, help=help, on_change=take)


def kernel_box() -> None:
    """Draw the drop box for a kernel file."""
    told = "An image, a .npy file or a table of numbers."
    box("kernel", "Kernel file", told, lambda _name, data: load_kernel(data))


def read_pending() -> None:
    """Read a file that has just arrived. If it is refused, whatever was there before stays."""
    if "pending" not in st.session_state:
        return
    slot, read, name, data, then = st.session_state["pending"]
    try:
        with jobs.working("Reading the file", jobs.FILES):
            state.visit().uploads[slot] = read(name, data)
        state.change(then)
    except DeblurError as error:
        state.visit().complaints = [f"{name} was not used. {error}"]
    except MemoryError:
        state.visit().complaints = [f"{name} does not fit in the server's memory. Scale it down."]
    del st.session_state["pending"]
