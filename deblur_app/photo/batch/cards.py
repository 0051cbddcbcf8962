"""A batch on the page: a card for each file, filled in as its copy is made."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from ...serving import jobs
from ...visit import state
from ...visit.cache import digest
from ...widgets.download import download_button
from ...widgets.reveal import reveal
from ...widgets.text import plain
from ...widgets.viewer import Layout, Panel, viewer
from .. import album, verdict
from ..copying import Outcome
from . import work
from .work import Batch, File

# The work is looked at this often, in seconds.
LOOK_EVERY = 0.1


def way_back() -> None:
    """Draw the way to the list, if there is one."""
    if work.is_held():
        label, icon = "Back to all your photos", ":material/arrow_back:"
        st.button(label, icon=icon, on_click=album.show, args=("batch",))


def _card(file: File) -> Any:
    """Draw a file's name and the way to remove it, and return the place for its outcome."""
    with st.container(border=True, width=670, key=f"card-{file.number}"):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.markdown(f"**{plain(file.name)}**", width="stretch")
            st.button(
                "Remove",
                f"remove.{file.number}",
                icon=":material/close:",
                type="tertiary",
                on_click=work.remove,
                args=(file.number,),
            )
        return st.empty()


def _fill(place: Any, file: File, outcome: Outcome) -> None:
    with place.container():
        if outcome.content:
            panels = [
                Panel(title, digest(picture), picture)
                for title, picture in zip(("Before", "After"), outcome.pictures, strict=False)
            ]
            viewer(f"batch {file.number}", panels, Layout(columns=2, tall=34, plain=True))
            st.markdown(plain(outcome.verdict))
        else:
            st.error(plain(outcome.verdict))
        if file.unaided.peek():
            key = f"open.{file.number}"
            st.button("Look closer", key, on_click=work.look_closer, args=(file.number,))


def _summary(batch: Batch) -> str:
    outcomes, count = list(filter(None, (file.outcome for file in batch.files))), len(batch.files)
    if len(outcomes) < count:
        return f"{len(outcomes)} of {count} done."
    copies = sum(bool(outcome.content) for outcome in outcomes)
    changed = sum(len(outcome.pictures) > 1 for outcome in outcomes)
    return f"{changed} sharpened, {copies - changed} left unchanged, {count - copies} not read."


def show(batch: Batch, below: Callable[[], object]) -> None:
    """Draw the whole list and what comes `below` it at once, and then each outcome as it comes."""
    work.take_corrections(batch)
    with st.container(horizontal=True, vertical_alignment="center"):
        if any(not file.outcome or file.outcome.content for file in batch.files):
            label, name = "Download them as a ZIP", "fixed-photos.zip"
            download_button(
                "zip", label, name, lambda: work.zipped(batch), primary=True, pending=batch.step
            )
        summary = st.empty()
    with st.container(horizontal=True):
        waiting = {file: _card(file) for file in batch.files}
    st.caption(verdict.NO_PROOF)
    with st.container():
        below()
    last = album.bookmark().last
    reveal("list", f"card-{last}" if last in [file.number for file in batch.files] else "")
    while True:
        for file, place in list(waiting.items()):
            if outcome := file.outcome:
                _fill(waiting.pop(file), file, outcome)
            else:
                place.caption("Applying your corrections…" if file.corrected else "To be done…")
        summary.markdown(_summary(batch))
        if not waiting:
            return
        _wait_for(next(iter(waiting)), batch)


def _wait_for(file: File, batch: Batch) -> None:
    with jobs.watching() as tell:
        while step := file.task.step():
            place = f"Photo {batch.files.index(file) + 1} of {len(batch.files)}"
            tell(state.Step(f"{place}. {step.words}", step.fraction))
            time.sleep(LOOK_EVERY)
