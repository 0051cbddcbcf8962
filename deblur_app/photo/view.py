"""The parts of Fix my photo that everyone sees."""

import streamlit as st

from deblur_core.files import encode_image, encode_kernel

from .. import samples
from ..serving import uploads
from ..serving.uploads import Photo
from ..visit import state
from ..visit.cache import digest
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import file_stem, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import by_hand, current
from .current import Repair

LIMITS = (
    "This undoes one blur that covers the whole picture, such as a shaky hand or missed focus. "
    "It cannot sharpen one moving person or a deliberately soft background."
)


def choose_photo(label: str) -> None:
    """Draw the drop box and the samples."""
    told = "JPEG, HEIC, PNG and most others. It stays in memory, and only you see it."
    uploads.box("photo", label, told, then=current.FRESH | {"photo": "upload"})
    st.caption("Or try one of these:")
    with st.container(horizontal=True):
        for name, title in samples.BLURRED.items():
            st.button(title, on_click=state.change, args=(current.FRESH | {"photo": name},))


def before_and_after(photo: Photo) -> Repair:
    """Draw the wipe, or the photo alone if there is nothing to undo, and return the repair."""
    repair, shown = Repair.current(photo), current.previewed(photo)
    note = "a part of the photo, at full resolution" if current.is_large(photo) else photo.name
    panels = [Panel("Before", (photo.key, repr(shown)), photo.samples[shown], note)]
    if repair.estimate.is_usable:
        panels.append(Panel("After", *repair.preview(), note))
    wipe = (0, 1) if len(panels) > 1 else None
    pick = "line" if state.settings()["fix"] == "motion" else None
    viewer(
        "fix",
        panels,
        Layout(tall=38 if state.settings()["clues"] else 72, wipe=wipe, wiped=True, pick=pick),
        picked=by_hand.streak_picker(shown),
    )
    return repair


def verdict(repair: Repair) -> None:
    """Say what blur is being undone, and show it."""
    estimate, settings = repair.estimate, state.settings()
    if not estimate.is_usable:
        (st.success if estimate.kind == "sharp" else st.warning)(plain(str(estimate)))
        st.caption("If you can see a blur, you can still set it under “Correct it by hand”.")
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        with st.container(width=90):
            kernel = estimate.kernel
            viewer(
                "found",
                [Panel("The blur", digest(kernel), lambda: pictures.kernel(kernel), blocky=True)],
                Layout(plain=True),
            )
        with st.container():
            as_found = settings["fix"] in ("found", "pair") and not settings["softness"]
            st.markdown(
                f"**{plain(str(estimate)) if as_found else 'Undoing the blur that you set.'}**"
            )
            st.caption("The square shows what the blur does to one point of light.")
    sliders("strength")


def downloads(repair: Repair) -> None:
    """Offer the full-size result, and the kernel."""
    photo, kernel = repair.photo, repair.estimate.kernel
    stem, (height, width) = file_stem(photo.name), photo.samples.shape[:2]
    kind = inputs.buttons("format")
    depth = 8 if kind == "JPEG" else 8 * photo.samples.itemsize
    offer = st.empty()
    if state.visit().dragging or (whole := repair.export(start=False)) is None:
        told = "This takes up to about ten seconds a megapixel. Touching any control cancels it."
        if not offer.button(f"Sharpen all {width} × {height} px", type="primary", help=told):
            return
        whole = repair.export(start=True)
    assert whole is not None
    with offer.container(horizontal=True):
        name = f"{stem}-fixed.{kind.lower().replace('jpeg', 'jpg')}"
        st.download_button(
            "Download the photo",
            lambda: encode_image(whole, kind, depth),
            name,
            on_click="ignore",
            type="primary",
        )
        suffix = ".png" if kernel.min() >= 0 else ".npy"
        st.download_button(
            "Download the blur's shape",
            lambda: encode_kernel(kernel, suffix),
            f"{stem}-kernel{suffix}",
            on_click="ignore",
            help="The kernel, to use on another photo from the same shot.",
        )
