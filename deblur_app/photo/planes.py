"""Fix my photo: a file of many planes. One is shown at a time, and the settings hold for all."""

import streamlit as st

from ..serving import uploads
from ..serving.background import Task
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import FIELDS
from ..widgets import inputs
from . import blur, current
from .copying import EveryPlane
from .repair import Repair


def _go_to(plane: int) -> None:
    state.change({"plane": plane + 1})


def stepper(photo: Photo) -> None:
    """Draw the way through a file's planes, if it has several."""
    if not photo.has_planes:
        return
    labels, now = photo.planes.labels, photo.plane
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        st.button("Previous", on_click=_go_to, args=(now - 1,), disabled=now == 0)
        st.selectbox(
            FIELDS["plane"].label,
            range(len(labels)),
            format_func=labels.__getitem__,
            label_visibility="collapsed",
            filter_mode=None,
            **inputs.bound(f"plane of {photo.file_key}", now, _go_to, "index"),
        )
        st.button("Next", on_click=_go_to, args=(now + 1,), disabled=now == len(labels) - 1)
    st.caption(
        f"Plane {now + 1} of {len(labels)}. What you set holds for every plane, and the download "
        "has them all."
    )


def recipe(repair: Repair) -> EveryPlane:
    """Return how to make every plane as the page shows it."""
    photo, softness = repair.photo, state.settings()["softness"]
    blurs = {photo.planes.group_of(photo.plane): repair.wanted[0]}
    if blur.kind() != "found":
        groups = enumerate(photo.planes.groups)
        blurs = {number: blur.given(photo, group[0]) for number, group in groups}
    return EveryPlane(blurs, softness, blur.curve(), repair.method, repair.named, repair.strength)


def export(repair: Repair) -> Task:
    """Return the task that restores every plane. Stepping through them does not restart it."""
    key = repair.photo.file_key, tuple(current.choices().values()), uploads.get("kernel")
    if state.finished("planes", key) is None:
        task = Task("Sharpening every plane", recipe(repair).frames, (repair.photo.planes,))
        state.finish("planes", key, task)
    return state.finished("planes", key)
