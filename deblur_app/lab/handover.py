"""A photo given to the lab or to Fix my photo is one tap away on the other.

The lab reads a file as Fix my photo does, so the two share one copy with all that the file held.
"""

from collections.abc import Callable

import streamlit as st

from .. import page_script
from ..serving import uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import state
from ..visit.settings import Settings
from ..widgets.text import plain

# Set while the lab's image is on its way to Fix my photo.
_SENT = "handover"


def box(label: str, then: uploads.Then) -> None:
    """Draw the drop box for the lab's image."""
    told = "Any common format. It stays in memory, and only you see it."
    uploads.box("image", label, told, read_own_photo, then)


def _in_use(slot: str) -> Photo | None:
    """Return the upload that the lab, or Fix my photo, is working on."""
    return uploads.get(slot) if state.settings()[slot] == "upload" else None


def _is_new(photo: Photo, slot: str) -> bool:
    held = _in_use(slot)
    return held is None or held.key != photo.key


def _to_the_lab(photo: Photo) -> None:
    state.visit().uploads["image"] = photo
    state.change({"image": "upload"})


def offer() -> None:
    """On a page of the lab, say what it does to the visitor's image, and offer each way over."""
    own, fixed = _in_use("image"), _in_use("photo")
    with st.container(key="handover", horizontal=True, vertical_alignment="center"):
        if own:
            st.markdown(
                "**This is no repair:** the lab blurs your image on purpose, and undoes only its "
                "own blur. Was the photo blurred already?",
                width="content",
            )
            if st.button("Fix this photo", type="primary"):
                st.session_state[_SENT] = True
                st.switch_page(page_script("fix"))
        if fixed and _is_new(fixed, "image"):
            st.button(plain(f"Use {fixed.name} in the lab"), on_click=_to_the_lab, args=(fixed,))


def from_the_lab(settings_for: Callable[[Photo], Settings]) -> None:
    """On Fix my photo, take the lab's image if it was sent, and otherwise offer it.

    `settings_for` is called as for a photo that is dropped in.
    """
    photo = uploads.get("image")

    def take() -> None:
        if _is_new(photo, "photo"):
            changes = settings_for(photo)
            state.visit().uploads["photo"] = photo
            state.change(changes)

    if st.session_state.pop(_SENT, False) and photo:
        take()
    with st.container(key="handover"):
        if photo and _is_new(photo, "photo"):
            st.button(plain(f"Fix {photo.name}, from the lab"), on_click=take)
