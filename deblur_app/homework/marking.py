"""Marking: the key and the hand-ins go in, and the marks come out."""

import streamlit as st

from deblur_core import DeblurError, homework
from deblur_core.homework.marks import CAVEAT, SHORTFALL

from ..serving import jobs, uploads
from ..visit import state
from ..widgets import inputs, saving
from ..widgets.chart import chart
from ..widgets.download import download_button
from ..widgets.text import file_stem, plain
from . import readers

KEY, PILE = "homework key", "hand-ins"


def _add(files: list[tuple[str, bytes]]) -> None:
    """Take files that were dropped in. Late hand-ins join the others, and a key may come along."""
    for name, data in files:
        if name.lower().endswith(".deblur-key"):
            uploads.open_later(KEY, readers.key, name, data)
    try:
        pile = (uploads.get(PILE) or homework.Pile()) + homework.gather(files)
    except DeblurError as error:
        state.visit().complaints = [f"The files were not used. {error}"]
        return
    if pile.hand_ins or pile.faults:
        state.visit().uploads[PILE] = pile
    state.change({})


def _clear() -> None:
    state.visit().uploads.pop(PILE, None)
    state.drop("marks")


def _boxes(key: homework.Key | None, pile: homework.Pile | None) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        told = "The file that ends in .deblur-key."
        uploads.box(KEY, "Another key" if key else "1. The key", told, readers.key)
        if key:
            st.caption(plain(f"The key to “{key.assignment.title}” is open."))
    with right:
        label = "More hand-ins" if pile else "2. The hand-ins: loose, or as one ZIP"
        told = "A ZIP can have folders, as a learning platform gives it."
        uploads.box(PILE, label, told, None, several=_add)
        if pile:
            count = len(pile.hand_ins) + len(pile.faults)
            st.button(f"Remove the {count} file{'s' * (count != 1)} given so far", on_click=_clear)


def view() -> None:
    """Draw the drop boxes, or the marks once there are any."""
    key, pile = uploads.get(KEY), uploads.get(PILE)
    if not (key and pile):
        _boxes(key, pile)
        st.caption(f"Scores are computed afresh from the key. The server stores nothing. {CAVEAT}")
        return
    given = key.assignment.identifier, pile.hand_ins, pile.faults
    if not (marks := state.finished("marks", given)):
        with jobs.working("Marking") as progress:
            marks = homework.mark(key, pile, progress)
        state.finish("marks", given, marks)
    _heading(marks)
    told = {"Assignment": marks.title}
    ranking, faults, spread = st.columns([2, 3, 3], gap="medium")
    with ranking:
        _listed("Mean shortfall, best first", marks.ranking_html())
    with faults:
        _listed(f"To look into: {len(marks.faults) or 'nothing'}", marks.faults_html())
    if marks.papers:
        with spread, saving.captioned(told):
            chart("shortfalls", "Hand-ins by mean shortfall", marks.histogram(), height=200)
    if (more := inputs.folded("Late hand-ins, or another key", "marking")).open:
        with more:
            _boxes(key, pile)
    if marks.papers:
        st.caption(f"{SHORTFALL} {CAVEAT}")
        st.html(marks.table_html())
        with saving.captioned(told):
            saving.menu("marks", "The marks", lambda: marks.table.round(2), saving.TABLE)


def _listed(title: str, items: str) -> None:
    """Draw a list. A long one scrolls, so that it does not bury the table."""
    box = f'role="region" aria-label="{title}" tabindex="0" style="max-height:14rem;overflow:auto"'
    st.html(f"<b>{title}</b><div {box}>{items}</div>")


def _heading(marks: homework.Marks) -> None:
    stem = file_stem(f"{marks.title.replace('.', ' ')} marks")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(
            plain(f"{marks.title}: {len(marks.papers)} marked"), anchor=False, width="content"
        )
        download_button("marks", "Save as CSV", f"{stem}.csv", marks.csv, primary=True)
        download_button("marks page", "Save as a page", f"{stem}.html", marks.html)
