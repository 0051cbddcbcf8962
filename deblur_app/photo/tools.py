"""Fix my photo: pointing at a light, or at the one part that is to be fixed."""

from itertools import pairwise

import numpy as np
import streamlit as st

from deblur_core.estimation import FINE_BRUSH
from deblur_core.restoration import BRUSH

from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import MOST_DABS
from ..widgets.viewer import Mark
from . import current, things

PROMPTS = {
    "point": "Tap a small light that has drawn a trail, best one that stands alone in the dark.",
    "box": "Drag a box round the part that you want sharp.",
    "paint": "Paint over the part that you want sharp, and then press Done.",
    "thing": "Tap the face or the thing that should be sharp.",
    "brush": "Paint over what the outline has missed, and then press Done.",
    "erase": "Paint over what should be left alone, and then press Done.",
}
# The tools that lay dabs until Done is pressed, and the radius of each.
BRUSHES = {"paint": BRUSH, "brush": FINE_BRUSH, "erase": FINE_BRUSH}
# A smaller box than this share of the photo was a slip of the finger.
LEAST_BOX = 0.01
# A thing's number stands this share of the photo below its top.
LABEL_DROP = 0.04
# A new hint replaces the blur that was chosen before it.
UNCHOSEN = {"choice": 0, "fix": "found", "from_region": False}


def take(tool: str) -> None:
    """Put a tool in the visitor's hand."""
    state.change({"tool": tool})


def offer() -> None:
    """Draw the tools' buttons."""
    st.markdown("**At night,** the trail of a light shows exactly how the camera shook.")
    st.button("Tap a light", icon=":material/flare:", on_click=take, args=("point",))
    st.markdown("**Only this part:** fix one moving thing, a face or a number plate.")
    with st.container(horizontal=True):
        st.button("Box it", icon=":material/crop_free:", on_click=take, args=("box",))
        st.button("Paint it", icon=":material/brush:", on_click=take, args=("paint",))
        if state.settings()["box"] or state.settings()["dabs"]:
            st.button("Fix it all", on_click=state.change, args=({"box": (), "dabs": ()},))


def prompt() -> bool:
    """Say what to do with the tool in hand, and return whether there is one."""
    tool = state.settings()["tool"]
    if tool != "none":
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.info(PROMPTS[tool])
            label = "Done" if tool in BRUSHES else "Cancel"
            st.button(label, type="primary", on_click=take, args=("none",))
    return tool != "none"


def picked(photo: Photo, at: list[float]) -> None:
    """Take what was tapped, boxed or painted. With no tool in hand, it is a thing."""
    tool = state.settings()["tool"]
    if tool in ("none", "thing"):
        if tapped := things.with_tap(photo, at):
            cleared = {"box": (), "dabs": (), "light": (), "softness": 0, "blur_map": False}
            state.change(UNCHOSEN | cleared | {"things": tapped, "tool": "none", "outlines": True})
    elif tool in ("brush", "erase"):
        stroke = _dabs(at, FINE_BRUSH)
        state.change({"things": things.with_stroke(photo, stroke, tool == "brush")})
    elif tool == "point":
        state.change(UNCHOSEN | {"light": current.as_places(at[:2]), "things": (), "tool": "none"})
    elif tool == "box" and min(abs(at[2] - at[0]), abs(at[3] - at[1])) >= LEAST_BOX:
        box = current.as_places(at[:4])
        state.change(UNCHOSEN | {"box": box, "dabs": (), "light": (), "things": (), "tool": "none"})
    elif tool == "paint":
        every = state.settings()["dabs"] + _dabs(at, BRUSH)
        state.change(UNCHOSEN | {"dabs": every[-MOST_DABS:], "box": (), "light": (), "things": ()})


def _dabs(at: list[float], radius: float) -> tuple[tuple[int, int], ...]:
    """Return points along a stroke, close enough for dabs of this radius to leave no gap."""
    points = np.reshape(at, (-1, 2))
    dabs = [points[0]]
    for start, end in pairwise(points):
        for dab in np.linspace(start, end, 2 + int(np.abs(end - start).max() / radius * 3)):
            if np.abs(dab - dabs[-1]).max() > radius / 4:
                dabs.append(dab)
    return current.as_places(np.ravel(dabs).tolist())


def marks(photo: Photo) -> tuple[Mark, ...]:
    """Return what shows where the visitor has pointed. Paint shows only while it is being laid."""
    found, (height, width) = [], photo.samples.shape[:2]
    for x, y in current.places("light"):
        across, down = (BRUSH * max(height, width) / side for side in (width, height))
        found.append(Mark("ellipse", (x - across, y - down, x + across, y + down)))
    if part := current.part(photo):
        if not part.is_painted:
            found.append(Mark("box", tuple(part.corners.ravel().tolist())))
        elif state.settings()["tool"] == "paint":
            found.append(Mark("paint", tuple(at for point in part.points for at in point)))
    if state.settings()["outlines"] or state.settings()["tool"] in BRUSHES:
        for number, thing in enumerate(things.outlined(photo)):
            lines = (line.round(4).ravel().tolist() for line in thing.outlines())
            found += [Mark("path", tuple(line)) for line in lines]
            # The number goes at the top, where it hides no face.
            for y, x in (np.argwhere(thing.inside)[:1] / thing.inside.shape).tolist():
                found.append(Mark("line", (x, y + LABEL_DROP) * 2, str(number + 1)))
    return tuple(found)
