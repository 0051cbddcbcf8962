"""The parts of Fix my photo for those who want a say: the blur and the method by hand."""

import math

import streamlit as st

from deblur_core import maps
from deblur_core.arrays.images import as_image, quantise
from deblur_core.arrays.resample import shrink_to

from ..lab.controls import kernel_box
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import DEFAULTS, for_dial, up_to
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import explained, show_notes
from ..widgets.viewer import Layout, Mark, Panel, viewer
from . import blur, current, download, studying
from .repair import Repair, on_screen, overview

SLIDERS = {"motion": ("fix_length", "fix_angle"), "disk": ("fix_radius",)}
# A small photo's sliders stop short, so that they can be dragged finely.
SHORTER = {"fix_length": 200, "fix_radius": 60}
OVERVIEW_SIDE, CEPSTRUM_REACH = 480, 64


def set_streak(photo: Photo, at: list[float]) -> None:
    """Take a line that was dragged along a streak."""
    length, angle = maps.ruler(photo.samples.shape, (at[0], at[1]), (at[2], at[3]))
    if length >= 1:
        state.change({"fix_length": round(length, 1), "fix_angle": round(angle, 1)})


def _method(repair: Repair | None) -> None:
    def changed(name: str) -> None:
        state.change({"fix_method": name, "fix_weight": "auto", "strength": DEFAULTS["strength"]})

    inputs.select("fix_method", changed=changed)
    dials = repair.method.dials((1, 1)) if repair and repair.estimate.is_usable else ()
    # The default method may have given way to one whose setting this slider does not hold.
    if repair and dials and dials == repair.restoration.method.dials((1, 1)):
        fields, values = (
            {"fix_weight": for_dial(dials[0])},
            {"fix_weight": repair.restoration.method.strength},
        )
        sliders("fix_weight", fields=fields, values=values)


def controls(photo: Photo, repair: Repair | None) -> None:
    """Draw the controls that set the blur and the method."""
    if not (more := inputs.folded("Correct it by hand", "hand")).open:
        return
    with more:
        kind = inputs.select("fix", without=["pair"] * photo.has_planes)
        with st.container():
            if kind != blur.kind():
                st.info(blur.NEEDS[kind][1])
            if kind == "upload":
                kernel_box()
                # A kernel that does not fit is refused beside the picture.
                if repair and kind == blur.kind():
                    show_notes(blur.from_file(photo, photo.plane)[1])
            elif kind == "pair":
                studying.sharp_box(photo)
        shorter = {name: up_to(name, high) for name, high in SHORTER.items()}
        with st.container(), explained():
            sliders(
                *SLIDERS.get(kind, ()),
                "softness",
                fields=None if current.is_large(photo) else shorter,
                values=blur.by_hand(photo) if kind in SLIDERS else None,
            )
        with st.container():
            _method(repair)
        inputs.toggle("linear")
        inputs.toggle("clues")
        has_region = not photo.has_planes and inputs.toggle("from_region")
        if has_region or state.settings()["clues"]:
            _region(photo)
        if repair and repair.estimate.is_usable:
            download.offer_kernel(repair)


def _region(photo: Photo) -> None:
    """Draw the whole photo, with the region on it to move."""
    (height, width), (rows, columns) = photo.samples.shape[:2], current.region(photo)
    box = columns.start / width, rows.start / height, columns.stop / width, rows.stop / height

    def picked(at: list[float]) -> None:
        changes = {
            "region_x": round(50 * (at[0] + at[2]), 1),
            "region_y": round(50 * (at[1] + at[3]), 1),
        }
        side = max(abs(at[2] - at[0]) * width, abs(at[3] - at[1]) * height)
        # A click moves the region; a drag sizes it too.
        changes |= {"region_size": min(max(round(side), 128), 1024)} if side > 32 else {}
        state.change(changes)

    whole = Panel(
        "The whole photo",
        ("overview", photo.key),
        lambda: quantise(shrink_to(as_image(on_screen(photo, overview(photo))), OVERVIEW_SIDE)),
        marks=(Mark("box", box),),
    )
    viewer("overview", [whole], Layout(tall=25, plain=True, pick="box"), picked=picked)
    centre = {"region_x": 50 * (box[0] + box[2]), "region_y": 50 * (box[1] + box[3])}
    unset = {name: at for name, at in centre.items() if state.settings()[name] == "auto"}
    sliders("region_size", "region_x", "region_y", values=unset)


def clues(photo: Photo) -> None:
    """Draw the spectrum and the cepstrum, from which a streak or a defocus can be read."""
    settings, shown = state.settings(), current.region(photo)
    if not settings["clues"]:
        return
    key, side = (photo.key, repr(shown)), 2 * CEPSTRUM_REACH + 1
    spectrum, cepstrum = state.remember(
        "clues", key, lambda: pictures.clues(as_image(photo.samples[shown]), CEPSTRUM_REACH)
    )
    marks = []
    if settings["fix"] in SLIDERS:
        values = blur.by_hand(photo)
        reach, turn = values["fix_length"] / side, math.radians(values["fix_angle"])
        x, y, r = 0.5 + reach * math.cos(turn), 0.5 - reach * math.sin(turn), 4 / side
        if settings["fix"] == "disk":
            x, y, r = 0.5, 0.5, 2 * values["fix_radius"] / side
        marks.append(Mark("ellipse", (x - r, y - r, x + r, y + r)))
    panels = [
        Panel(
            "Spectrum",
            ("spectrum", key),
            spectrum,
            "dark stripes: a streak; dark rings: defocus",
            scale=pictures.RIPPLE_SCALE,
        ),
        Panel(
            "Cepstrum",
            ("cepstrum", key),
            cepstrum,
            f"{CEPSTRUM_REACH} px each way",
            tuple(marks),
            True,
        ),
    ]
    viewer("clues", panels, Layout(columns=2, tall=30))
    st.caption(
        "The cepstrum is a picture of the photo's echoes. A streak shows as two bright spots, one "
        "streak's length from the centre. Missed focus shows as a ring, of twice the blur's "
        "radius. Move the sliders until the orange circle lies on a spot or the ring."
    )
