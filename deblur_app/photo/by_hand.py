"""The parts of Fix my photo for those who want a say: the region, and the blur by hand."""

import math
from collections.abc import Callable

import streamlit as st

from deblur_core.images import as_image
from deblur_core.regions import Region
from deblur_core.resample import shrink_to

from ..lab.controls import kernel_box
from ..serving import uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import state
from ..visit.settings import up_to
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.viewer import Layout, Mark, Panel, viewer
from . import current

SLIDERS = {"motion": ("fix_length", "fix_angle"), "disk": ("fix_radius",)}
# A small photo's sliders stop short, so that they can be dragged finely.
SHORTER = {"fix_length": 200, "fix_radius": 60}
OVERVIEW_SIDE, CEPSTRUM_REACH = 480, 64


def _set_streak(right: float, down: float) -> None:
    length, angle = math.hypot(right, down), math.degrees(math.atan2(-down, right)) % 180
    if length >= 1:
        state.change(
            {"fix": "motion", "fix_length": round(length, 1), "fix_angle": round(angle, 1)}
        )


def streak_picker(shown: Region) -> Callable[[list[float]], None]:
    """Return the callback for a line that is dragged along a streak."""
    height, width = (part.stop - part.start for part in shown)

    def picked(at: list[float]) -> None:
        _set_streak((at[2] - at[0]) * width, (at[3] - at[1]) * height)

    return picked


def blur(photo: Photo) -> None:
    """Draw the controls that correct the blur."""
    if not (more := inputs.folded("Correct it by hand", "hand")).open:
        return
    with more:
        kind = inputs.select("fix")
        with st.container():
            if kind == "upload":
                kernel_box()
            elif kind == "pair":
                told = "The same scene, at the same size."
                uploads.box("sharp", "The sharp copy", told, read_own_photo)
        shorter = {name: up_to(name, high) for name, high in SHORTER.items()}
        sliders(
            *SLIDERS.get(kind, ()),
            "softness",
            fields=None if current.is_large(photo) else shorter,
            values=current.by_hand(photo) if kind in SLIDERS else None,
        )
        inputs.toggle("linear")
        inputs.toggle("clues")


def region(photo: Photo) -> None:
    """Draw the whole photo, with the region on it to move."""
    large = current.is_large(photo)
    title = "Region to preview" if large else "Region to find the blur in"
    if not (more := inputs.folded(title, f"region.{large}", expanded=large)).open:
        return
    (height, width), (rows, columns) = photo.samples.shape[:2], current.region(photo)
    box = columns.start / width, rows.start / height, columns.stop / width, rows.stop / height

    def picked(at: list[float]) -> None:
        changes = {
            "region_x": round(50 * (at[0] + at[2]), 1),
            "region_y": round(50 * (at[1] + at[3]), 1),
        }
        side = max(abs(at[2] - at[0]) * width, abs(at[3] - at[1]) * height)
        # A click moves the region; a drag sizes it too. A small photo is previewed whole anyway.
        changes |= {"region_size": min(max(round(side), 128), 1024)} if side > 32 else {}
        state.change(changes | ({} if large else {"from_region": True}))

    step = max(1, max(height, width) // (3 * OVERVIEW_SIDE))
    whole = Panel(
        "The whole photo",
        ("overview", photo.key),
        lambda: shrink_to(as_image(photo.on_screen((slice(None, None, step),) * 2)), OVERVIEW_SIDE),
        marks=(Mark("box", box),),
    )
    with more:
        viewer("overview", [whole], Layout(tall=25, plain=True, pick="box"), picked=picked)
        inputs.toggle("from_region")
        centre = {"region_x": 50 * (box[0] + box[2]), "region_y": 50 * (box[1] + box[3])}
        unset = {name: at for name, at in centre.items() if state.settings()[name] == "auto"}
        sliders("region_size", "region_x", "region_y", values=unset)
        if box == (0, 0, 1, 1):
            st.caption("The region covers the whole photo. Make it smaller to move it.")


def clues(photo: Photo) -> None:
    """Draw the spectrum and the cepstrum, from which a streak or a defocus can be read."""
    settings, shown = state.settings(), current.previewed(photo)
    if not settings["clues"]:
        return
    key, side = (photo.key, repr(shown)), 2 * CEPSTRUM_REACH + 1
    spectrum, cepstrum = state.remember(
        "clues", key, lambda: pictures.clues(as_image(photo.samples[shown]), CEPSTRUM_REACH)
    )
    marks = []
    if settings["fix"] in SLIDERS:
        values = current.by_hand(photo)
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
        "In the cepstrum, a streak shows as two bright spots, each its length and direction away "
        "from the centre. Defocus shows as a ring at twice its radius. Move the sliders until the "
        "orange circle lies on the spot or the ring."
    )
