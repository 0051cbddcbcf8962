"""Fix my photo: the whole frame before and after, with true pixels wherever one zooms in."""

from contextlib import suppress

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.regions import Region

from ..serving.readers import Photo
from ..visit import state
from ..widgets import local_blurs
from ..widgets.text import explained
from ..widgets.viewer import Content, Layout, Panel, live_viewer
from . import best_try, blur_map, by_hand, current, tapping, tools
from .repair import Repair, on_screen, overview

# True pixels are brought for a part of at most this side, in the middle of what is in view.
SPOT_SIDE = 1100
# The photo takes at most this per cent of the window's height, or less under a prompt or the clues.
TALL, UNDER_A_PROMPT, OVER_THE_CLUES = 68, 60, 38


def _spot(photo: Photo) -> Region | None:
    corners = current.places("spot")
    if len(corners) < 2 or not current.is_large(photo):
        return None

    def span(first: float, last: float, length: int) -> slice:
        side = min(max(round(abs(last - first) * length) + 32, 256), SPOT_SIDE, length)
        start = max(0, min(round((first + last) / 2 * length - side / 2), length - side))
        return slice(start, start + side)

    ((left, top), (right, bottom)), (height, width) = corners, photo.samples.shape[:2]
    return span(top, bottom, height), span(left, right, width)


def _content(restored: bool) -> Content:
    photo, settings = current.photo(), state.settings()
    if photo is None:
        raise dc.DeblurError("There is no photo. Drop one in.")
    copy, marks, spot = overview(photo), tools.marks(photo), _spot(photo)
    note = photo.name + ", reduced; zoom in for true pixels" * current.is_large(photo)
    panels = [Panel("Before", (photo.key, "whole"), lambda: on_screen(photo, copy), note, marks)]
    repair = Repair.current(photo) if restored else None
    if settings["blur_map"]:
        panels, spot = [blur_map.panel(photo, marks)], None
    elif repair and repair.estimate.is_usable:
        key, after = repair.overview()
        if (
            (turning := repair.estimate.turning)
            and settings["local_blurs"]
            and not settings["things"]
        ):
            marks += local_blurs.marks(turning, photo.samples.shape)
        panels.append(Panel("After", key, lambda: on_screen(photo, after), note, marks))
    elif repair and (doubtful := best_try.panel(repair)):
        panels.append(doubtful)
    wipe, (height, width) = (0, 1) if len(panels) > 1 else None, photo.samples.shape[:2]
    if spot:
        rows, columns = spot
        at = columns.start / width, rows.start / height, columns.stop / width, rows.stop / height
        before = Panel("", (photo.key, at), lambda: photo.on_screen(spot), inset=(0, at))
        panels.append(before)
        if repair and wipe and repair.estimate.is_usable:
            key, part = repair.spot(spot)
            panels.append(Panel("", key, lambda: photo.on_screen(spot, part), inset=(1, at)))
    pick = "line" if settings["fix"] == "motion" else "thing" if tapping.is_live(repair) else None
    in_hand = settings["tool"] != "none"
    layout = Layout(
        tall=OVER_THE_CLUES if settings["clues"] else UNDER_A_PROMPT if in_hand else TALL,
        wipe=wipe,
        wiped=True,
        pick="paint" if tools.brush() else settings["tool"] if in_hand else pick,
        in_hand=in_hand,
        brush=tools.brush(),
        worked_on=tools.left_edges(photo),
        alone=True,
        pin=0 if wipe else None,
        reduction=width / copy.shape[1],
        subject=photo.key[:12],
    )
    return Content(panels, layout, quick=False)


def _picked(at: list[float]) -> None:
    if (photo := current.photo()) is None:
        return
    # A tap is one point, and a streak has two ends.
    if state.settings()["tool"] == "none" and len(at) > 2:
        by_hand.set_streak(photo, at)
    else:
        tools.picked(photo, at)


def _looked(at: list[float]) -> None:
    state.change({"spot": current.as_places(at)})


def before_and_after(photo: Photo) -> Repair | None:
    """Draw the wipe, and return the repair. With a tool in hand or a refusal, draw the photo."""
    repair, tapped = None, (photo.key, state.settings()["things"])
    # A new outline is shown at once, and the page is drawn again when its result is ready.
    is_new = bool(tapped[1]) and not state.finished("outlined", tapped)
    with st.container(), explained():
        has_tool = tools.prompt()
        if is_new and not has_tool:
            # This takes the place of the last prompt, which would stay until the run ends.
            st.caption("Sharpening what is outlined…")
        elif not has_tool:
            # Whatever can be refused is tried first, so that the photo stays beneath a message.
            _content(restored=True)
            repair = Repair.current(photo)
    restored = repair is not None
    live_viewer("fix", lambda _brief: _content(restored), _picked, _looked)
    if is_new and not has_tool:
        # A refusal is met again, and shown, in the next run.
        with st.container(), suppress(dc.DeblurError):
            _content(restored=True)
        state.finish("outlined", tapped, True)
        st.rerun()
    return repair
