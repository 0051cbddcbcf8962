"""The lab's choice of an image that is already blurred, and what it says of one."""

import streamlit as st

from ...serving import uploads
from ...serving.readers import Photo, read_own_photo
from ...visit import state
from ...visit.settings import Settings
from ...widgets import inputs
from ...widgets.text import plain
from .. import sources

SHIFTED = "The scores allow for a shift, since a blur's centre cannot be known."
UNSCORED = "With no sharp original there is no PSNR, error map or best strength."
HIDDEN = "The original is hidden, so there is no PSNR, error map or best strength."


def scoring() -> str:
    """Return the one line on how the results are scored, or on why they are not."""
    return SHIFTED if sources.original() else HIDDEN if sources.can_be_scored() else UNSCORED


def _dropped(photo: Photo) -> Settings:
    """Return the settings that open a blurred image. The last one's original is not its own."""
    changes: Settings = {"blurred": "upload", "ruled": ()}
    if (last := uploads.get("blurred")) and last.key != photo.key:
        state.visit().uploads.pop("original", None)
        if state.settings()["kernel"] == "found":
            changes["kernel"] = "motion"
    return changes


def controls() -> None:
    """Draw the choice of blurred image, with the drop boxes for it and for its original."""
    inputs.select("blurred", without=() if uploads.get("blurred") else ("upload",))
    told = "Any common format. It stays in memory, and only you see it."
    uploads.box("blurred", "Or drop in a blurred one", told, read_own_photo, _dropped)
    with st.container():
        if sources.own_blurred():
            label, told = "Its sharp original, if there is one", "The same scene, at the same size."
            uploads.box("original", label, told, read_own_photo, {"scored": True})
        if misfit := sources.misfit():
            st.warning(plain(misfit))
        if sources.can_be_scored():
            inputs.toggle("scored")
    inputs.toggle("grey")
    with st.container():
        for note in (source := sources.blurred()).notes:
            st.caption(plain(note))
        if source.reduction > 1:
            st.caption("Lengths are in this copy's pixels. A photo's kernel is scaled with it.")
    if (more := inputs.folded("More", "image")).open:
        with more:
            inputs.select("size")
            inputs.toggle("crop")


def not_used_here() -> None:
    """On a page that makes its own blur, say that the blurred image plays no part."""
    if sources.is_given():
        st.caption("This page makes its own blur, so it uses a sharp image, not the blurred one.")


def is_in_the_way(why: str) -> bool:
    """If the lab's image came blurred, say `why` that will not do, and offer a sharp one."""
    if sources.is_given():
        st.info(why)
        st.button("Start from a sharp image", on_click=state.change, args=({"given": "sharp"},))
    return sources.is_given()
