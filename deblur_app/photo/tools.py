"""Fix my photo: pointing at a light or a thing, and boxing or painting a part."""

import math
from itertools import chain

import numpy as np
import streamlit as st

from ..serving.readers import Photo
from ..visit import state
from ..widgets import inputs
from ..widgets.viewer import Mark
from . import current, things

PROMPTS = {
    "point": "Tap a small light that has drawn a trail, best one that stands alone in the dark.",
    "box": "Drag a box round the part that you want sharp.",
    "paint": "Paint over the part that you want sharp, and then press Done.",
    "thing": "Tap the face or the thing that should be sharp.",
    "outline": "Paint in what the outline has missed, or erase what it should leave alone.",
}
# The tools that lay dabs until Done is pressed.
BRUSHES = "paint", "outline"
# Each size of brush, and the ring round a light: a radius, as a share of the photo's longer side.
RADII, RING = {"small": 0.01, "medium": 0.025, "large": 0.06}, 0.04
# A smaller box than this share of the photo was a slip of the finger.
LEAST_BOX = 0.01
# A thing's number stands this share of the photo below its top.
LABEL_DROP = 0.04
# A new hint replaces the blur that was chosen before it.
UNCHOSEN = {"choice": 0, "fix": "found", "from_region": False, "light": (), "used_light": ()}


def take(tool: str, tip: str = "brush") -> None:
    """Put a tool in the visitor's hand, and note what Cancel goes back to."""
    state.finish("before the tool", None, current.choices())
    state.change({"tool": tool, "tip": tip, "blur_map": False})


def _cancel() -> None:
    state.change((state.finished("before the tool", None) or {}) | {"tool": "none"})


def brush() -> float:
    """Return the radius of the brush in hand, if any. An eraser's is negative."""
    settings = state.settings()
    sign = -1 if settings["tip"] == "eraser" else 1
    return sign * RADII[settings["brush_size"]] if settings["tool"] in BRUSHES else 0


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
    if (tool := state.settings()["tool"]) == "none":
        return False
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="tool"):
        st.info(PROMPTS[tool])
        if tool in BRUSHES:
            inputs.buttons("tip", labelled=False)
            inputs.buttons("brush_size", labelled=False)
            st.button("Done", type="primary", on_click=state.change, args=({"tool": "none"},))
        st.button("Cancel", on_click=_cancel)
    return True


def picked(photo: Photo, at: list[float]) -> None:
    """Take what was tapped, boxed or painted. With no tool in hand, it is a thing."""
    tool, unmarked = state.settings()["tool"], UNCHOSEN | {"box": (), "dabs": (), "things": ()}
    if tool in ("none", "thing"):
        if tapped := things.with_tap(photo, at):
            shown = {"softness": 0, "blur_map": False, "outlines": True}
            taken = {"things": tapped, "untapped": current.set_aside(), "tool": "none"}
            state.change(unmarked | shown | taken)
    elif tool == "outline":
        state.change({"things": things.with_stroke(photo, _stroke(photo, at))})
    elif tool == "point":
        state.change({"light": current.as_places(at[:2]), "tool": "none"})
    elif tool == "box" and min(abs(at[2] - at[0]), abs(at[3] - at[1])) >= LEAST_BOX:
        state.change(unmarked | {"box": current.as_places(at[:4]), "tool": "none"})
    elif tool == "paint" and (state.settings()["dabs"] or brush() > 0):
        state.change(unmarked | {"dabs": state.settings()["dabs"] + _stroke(photo, at)})


def _stroke(photo: Photo, at: list[float]) -> things.Marks:
    """Return dabs of the brush in hand along a line, close enough to leave no gap."""
    points, radius = np.reshape(at, (-1, 2)), abs(brush())
    sides = np.divide(photo.samples.shape[1::-1], max(photo.samples.shape[:2]))
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(points * sides, axis=0), axis=1)))
    stops = np.linspace(0, along[-1], 1 + math.ceil(2 * along[-1] / radius))
    places = np.transpose([np.interp(stops, along, axis) for axis in points.T]).ravel().tolist()
    tip = round(current.FINE * radius), int(brush() > 0)
    return tuple((*place, *tip) for place in current.as_places(places))


def left_edges(photo: Photo) -> tuple[float, ...]:
    """Return where each tapped thing or marked part begins, as a share of the photo's width."""
    shape, parts = photo.samples.shape, [one for one in things.outlined(photo) if one.inside.any()]
    marked = filter(None, [*parts, current.part(photo)])
    return tuple(one.region(shape, faded=True)[1].start / shape[1] for one in marked)


def marks(photo: Photo) -> tuple[Mark, ...]:
    """Return what shows where the visitor has pointed. Paint shows only while it is being laid."""
    found, (height, width) = [], photo.samples.shape[:2]
    for x, y in current.places("light") or current.places("used_light"):
        across, down = (RING * max(height, width) / side for side in (width, height))
        found.append(Mark("ellipse", (x - across, y - down, x + across, y + down)))
    if part := current.part(photo):
        if not part.dabs:
            found.append(Mark("box", tuple(part.corners.ravel().tolist())))
        elif state.settings()["tool"] == "paint":
            dabs = ((x, y, radius if adds else -radius) for x, y, radius, adds in part.dabs)
            found.append(Mark("paint", tuple(chain(*dabs))))
    if state.settings()["outlines"] or state.settings()["tool"] in BRUSHES:
        for number, thing in enumerate(things.outlined(photo)):
            lines = (line.round(4).ravel().tolist() for line in thing.outlines())
            found += [Mark("path", tuple(line)) for line in lines]
            # The number goes at the top, where it hides no face.
            for y, x in (np.argwhere(thing.inside)[:1] / thing.inside.shape).tolist():
                found.append(Mark("line", (x, y + LABEL_DROP) * 2, str(number + 1)))
    return tuple(found)
