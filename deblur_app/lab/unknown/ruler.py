"""A ruler on the blurred picture, whose length and angle can be taken as the blur's."""

import streamlit as st

import deblur_core as dc

from ...visit import state
from ...visit.fields import Number
from ...visit.settings import FIELDS, Settings
from ...widgets import inputs
from ...widgets.viewer import Mark
from ..script import Script
from .exercise import Exercise

# The ruler's ends are kept in these parts of the picture's sides.
FINE = 10_000
STREAKS = "motion", "composed"
HOW = "Drag along a streak, or across a blurred dot. Zoom in first for a finer reading."

Point = tuple[float, float]


def ends() -> tuple[Point, ...]:
    """Return the ruler's two ends as (x, y) shares of the picture, or none if it is not laid."""
    places = state.settings()["ruled"]
    return tuple((x / FINE, y / FINE) for x, y in places) if len(places) == 2 else ()


def lay(corners: list[float]) -> None:
    """Take the line that was dragged out. A click is no line."""
    x0, y0, x1, y1 = (min(max(round(FINE * share), 0), FINE - 1) for share in corners)
    if (x0, y0) != (x1, y1):
        state.change({"ruled": ((x0, y0), (x1, y1))})


def marks() -> tuple[Mark, ...]:
    """Return the ruler, for a panel."""
    return (Mark("line", (*ends()[0], *ends()[1])),) if ends() else ()


def reading(exercise: Exercise) -> tuple[float, float] | None:
    """Return the ruler's length in pixels and its angle in degrees, if it is laid."""
    if not ends():
        return None
    length, angle = dc.maps.ruler(exercise.degraded.shape, *ends())
    return round(length, 1), round(angle, 1)


def words(exercise: Exercise) -> str:
    """Return the reading, or how to get one."""
    read = reading(exercise)
    return f"{read[0]:g} px at {read[1]:g}°" if read else "drag along a streak"


def as_blur(length: float, angle: float, kind: str, kinds: tuple[str, ...]) -> Settings:
    """Return the settings that a reading stands for: a disk's width, a box's side, or a streak."""
    if kind == "disk":
        return {"radius": round(length / 2, 1)}
    if kind == "box":
        return {"side": round(length)}
    streaks = [one for one in (kind, *kinds) if one in STREAKS]
    return {"kernel": streaks[0], "length": length, "angle": angle} if streaks else {}


def _fits(changes: Settings) -> bool:
    return all(
        field.low <= value <= field.high
        for name, value in changes.items()
        if isinstance(field := FIELDS[name], Number)
    )


def controls(exercise: Exercise) -> None:
    """Draw the ruler's switch, its reading, and the button that takes that as the blur's."""
    with st.container():
        if not inputs.toggle("ruler"):
            return
        if not (read := reading(exercise)):
            st.caption(HOW)
            return
        st.markdown(f"The ruler reads **{words(exercise)}**.")
        changes = as_blur(*read, state.settings()["kernel"], exercise.kinds)
        if exercise.kernel is not None or not changes:
            return
        if not _fits(changes):
            st.caption("That is outside the range of this blur's slider. Measure again.")
            return
        what = "length and angle" if "length" in changes else "width"
        st.button(
            f"Take as the blur's {what}",
            type="primary",
            on_click=state.change,
            args=(changes | {"ruler": False},),
        )


def write(script: Script) -> None:
    """Add the ruler's reading on a script's `experiment`, if it is laid."""
    if laid := ends():
        script.add(
            f"length, angle = dc.maps.ruler(experiment.shape, {laid[0]}, {laid[1]})",
            'print(f"The ruler reads {length:.1f} px at {angle:.1f} degrees")',
        )
