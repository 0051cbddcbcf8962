"""Fix my photo: choosing a photo, and seeing it before and after."""

import streamlit as st

from .. import samples
from ..serving import uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import state
from ..visit.settings import Settings
from ..widgets.viewer import Layout, Panel, viewer
from . import by_hand, current, download
from .current import Repair

LIMITS = (
    "This undoes one blur that covers the whole picture, such as a shaky hand or missed focus. "
    "It cannot sharpen one moving person or a deliberately soft background."
)


def _settings_for(photo: Photo) -> Settings:
    return current.FRESH | download.settings_for(photo) | {"photo": "upload"}


def choose_photo(label: str) -> None:
    """Draw the drop box and the samples."""
    told = "JPEG, HEIC, PNG, camera RAW and most others. It stays in memory, and only you see it."
    uploads.box("photo", label, told, read_own_photo, then=_settings_for)
    st.caption("Or try one of these:")
    with st.container(horizontal=True):
        for name, title in samples.BLURRED.items():
            st.button(title, on_click=state.change, args=(current.FRESH | {"photo": name},))


def before_and_after(photo: Photo) -> Repair:
    """Draw the wipe, or the photo alone if there is nothing to undo, and return the repair."""
    repair, shown = Repair.current(photo), current.previewed(photo)
    note = "a part of the photo, at full resolution" if current.is_large(photo) else photo.name
    panels = [Panel("Before", (photo.key, repr(shown)), lambda: photo.on_screen(shown), note)]
    if repair.estimate.is_usable:
        key, after = repair.preview()
        panels.append(Panel("After", key, lambda: photo.on_screen(shown, after), note))
    wipe = (0, 1) if len(panels) > 1 else None
    pick = "line" if state.settings()["fix"] == "motion" else None
    viewer(
        "fix",
        panels,
        Layout(tall=38 if state.settings()["clues"] else 72, wipe=wipe, wiped=True, pick=pick),
        picked=by_hand.streak_picker(shown),
    )
    return repair
