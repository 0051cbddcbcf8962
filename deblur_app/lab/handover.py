"""A photo given to the lab or to Fix my photo is one tap away on the other.

The lab reads a file as Fix my photo does, so the two share one copy with all that the file held.
"""

from collections.abc import Callable

import streamlit as st

from deblur_core.arrays.images import Array

from .. import page_script
from ..serving import uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import address, state
from ..visit.links import to_link
from ..visit.settings import Settings
from ..widgets.text import plain
from . import sources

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
    if sources.is_given():
        return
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
                # Streamlit writes these on the page that is left, which is where Back will lead.
                st.switch_page(page_script("fix"), query_params=to_link(state.settings()))
        if fixed and _is_new(fixed, "image"):
            st.button(plain(f"Use {fixed.name} in the lab"), on_click=_to_the_lab, args=(fixed,))


def study(photo: Photo, kernel: Array | None, sharp: Photo | None) -> None:
    """Go to Explore with a photo as it came blurred, and any kernel and sharp copy that it has."""
    state.visit().uploads |= {"blurred": photo, "found": kernel, "original": sharp}
    changes = {"given": "blurred", "blurred": "upload", "scored": bool(sharp), "beyond": "auto"}
    kind = "motion" if kernel is None else "found"
    state.change(changes | {"kernel": kind, "ruler": False, "ruled": ()})
    st.switch_page(page_script("explore"), query_params=to_link(state.settings()))


def _taken(settings_for: Callable[[Photo], Settings]) -> Settings:
    """Give the lab's image to Fix my photo, and return the settings that open it there."""
    photo = uploads.get("image")
    if not (photo and _is_new(photo, "photo")):
        return {}
    changes = settings_for(photo)
    state.visit().uploads["photo"] = photo
    return changes


def receive(settings_for: Callable[[Photo], Settings]) -> None:
    """Take the lab's image if it was sent, as part of the arrival at Fix my photo.

    `settings_for` is called as for a photo that is dropped in.
    """
    if st.session_state.get(_SENT):
        address.complete(_taken(settings_for))
        # Cleared last, since a newer run can stop this one anywhere and must then do it again.
        st.session_state[_SENT] = False


def from_the_lab(settings_for: Callable[[Photo], Settings]) -> None:
    """On Fix my photo, offer the lab's image."""
    photo = uploads.get("image")
    with st.container(key="handover"):
        if photo and _is_new(photo, "photo"):
            label = plain(f"Fix {photo.name}, from the lab")
            st.button(label, on_click=lambda: state.change(_taken(settings_for)))
