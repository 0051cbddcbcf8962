"""Fix my photo for those who study it: a score against a sharp copy, and the way to the lab."""

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array, as_image
from deblur_core.restoration import preview_copy

from ..lab import handover
from ..serving import uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import state
from ..visit.settings import Settings
from ..widgets.text import decibels, explained
from . import blur, current
from .repair import Repair, overview

# The slot that holds the key of the photo for which the sharp copy was dropped in.
_OWNER = "photo of the sharp copy"


def sharp_box(photo: Photo) -> None:
    """Draw the drop box for a photo's sharp copy."""

    def dropped(_sharp: Photo) -> Settings:
        state.visit().uploads[_OWNER] = photo.key
        return {}

    told = "The same scene, at the same size. The result is then scored against it."
    uploads.box("sharp", "The sharp copy", told, read_own_photo, dropped)


def _sharp_copy(photo: Photo) -> Photo | None:
    """Return this photo's own sharp copy. It stays so when another blur is chosen."""
    sharp = uploads.get("sharp")
    is_its_own = blur.kind() == "pair" or uploads.get(_OWNER) == photo.key
    is_its_size = sharp and sharp.samples.shape[:2] == photo.samples.shape[:2]
    return sharp if is_its_own and is_its_size else None


def score(repair: Repair) -> None:
    """If there is a sharp copy, draw the PSNR before and after."""
    photo = repair.photo
    if not (repair.estimate.is_usable and (sharp := _sharp_copy(photo))):
        return
    key, after = repair.overview()

    def scores() -> list[float]:
        truth = preview_copy(sharp.samples) if current.is_large(photo) else sharp.samples
        images: list[Array] = [as_image(one) for one in (truth, overview(photo), after)]
        if truth.ndim != after.ndim:
            images = [dc.maps.grey(one) for one in images]
        return [dc.metrics.psnr(images[0], one, allow_shift=True) for one in images[1:]]

    with explained():
        was, now = state.remember("photo's scores", (key, sharp.key), scores)
        st.markdown(f"**PSNR {decibels(now)}**, from {decibels(was)}")
        st.caption(
            "Against the sharp copy, allowing for a shift."
            + " Both were reduced to the size shown." * current.is_large(photo)
            + " The blur came from that copy, which flatters the score." * (blur.kind() == "pair")
        )


def offer(photo: Photo, repair: Repair | None) -> None:
    """Draw the button that opens the photo in the lab, with the kernel that is being undone."""
    told = "See its spectrum, and try each method and weight on a working copy."
    if st.button("Study this blur in the lab", help=told):
        kernel = repair.estimate.kernel if repair and repair.estimate.is_usable else None
        handover.study(photo, kernel, _sharp_copy(photo))
