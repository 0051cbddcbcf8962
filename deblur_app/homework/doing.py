"""Doing homework: open the assignment, give a name, work on the bench, and save the hand-in."""

from functools import partial

import streamlit as st

from deblur_core import DeblurError
from deblur_core.homework import Assignment
from deblur_core.homework.formats.documents import MOST_NAME, MOST_WORDING

from ..lab.unknown import bench, ruler, spectrum
from ..serving import uploads
from ..visit import state
from ..visit.settings import MOST_SHEETS
from ..widgets import inputs
from ..widgets.download import download_button
from ..widgets.text import explained, file_stem, plain, show_notes
from . import answers, desk, readers

KEPT = (
    "Your work outlasts a reload, but not closing the tab. To stop for now, save the hand-in: you "
    "can carry on from it."
)


def view() -> None:
    """Draw the step that the student is at."""
    if not desk.assignment():
        with st.container(key="start"):
            _assignment_box("Open the assignment that your lecturer gave you")
        st.caption(
            "Its name ends in .deblur-assignment. You work on its images here, and save a small "
            "hand-in to give back. The server stores nothing."
        )
    elif not desk.student():
        _ask_the_name(desk.assignment())
    else:
        _work(desk.assignment())


def _assignment_box(label: str) -> None:
    told = "It stays in memory, and only you see it."
    uploads.box(desk.ASSIGNMENT, label, told, readers.assignment, desk.opened)


def _saved_box(label: str) -> None:
    told = "Its settings and reasons replace those that are here."
    uploads.box("saved hand-in", label, told, readers.hand_in, desk.carry_on)


def _question(assignment: Assignment) -> None:
    st.markdown("  \n".join(map(plain, assignment.question.splitlines())))


def _ask_the_name(assignment: Assignment) -> None:
    key, listed = f"name.{uploads.arrivals()}", assignment.students

    def start() -> None:
        try:
            desk.sign(st.session_state[key] or "")
            state.change({})
        except DeblurError as error:
            is_unchosen = listed and not st.session_state[key]
            state.visit().complaints = ["Choose your name first." if is_unchosen else str(error)]

    st.header(plain(assignment.title), anchor=False)
    with st.form("name", border=False, width=500):
        if listed:
            st.selectbox("Your name", listed, index=0 if len(listed) == 1 else None, key=key)
        else:
            st.text_input("Your name", max_chars=MOST_NAME, key=key)
        st.form_submit_button("Start", type="primary", on_click=start)
    _question(assignment)
    _saved_box("Or carry on from a hand-in that you saved")
    if (other := inputs.folded("Another assignment", "assignment")).open:
        with other:
            _assignment_box("Open an assignment")


def _work(assignment: Assignment) -> None:
    count = len(desk.puzzles())
    number = min(int(state.settings()["sheet"]), count)
    answers.put({"sheet": str(number)})
    desk.sit(number)
    desk.keep()
    puzzle = desk.puzzles()[number - 1]
    with st.container(key="sheets", horizontal=True, vertical_alignment="center"):
        absent = [str(n) for n in range(count + 1, MOST_SHEETS + 1)]
        inputs.buttons("sheet", wrap=True, labelled=False, without=absent)
        st.markdown(f"**{plain(desk.student())}.** {plain(answers.known(puzzle))}", width="stretch")
    exercise, trial = answers.exercise(puzzle, assignment.methods), None
    with st.container(), explained():
        _, trial = bench.pictures("homework", exercise)
        desk.keep(trial.result.method)
    assumed, undone, written = st.columns(3, gap="medium")
    with assumed:
        bench.blur(exercise)
        ruler.controls(exercise)
        st.caption(spectrum.READING)
    with undone:
        bench.method(exercise, trial)
        show_notes(trial.result.notes if trial else ())
    with written:
        _hand_in(assignment, number, count)
    with st.container(border=True):
        st.header(plain(assignment.title), anchor=False)
        _question(assignment)
    if (other := inputs.folded("Another assignment, name or saved hand-in", "assignment")).open:
        with other:
            _assignment_box("Open an assignment, or this one again to change your name")
            _saved_box("Carry on from a hand-in that you saved")


def _hand_in(assignment: Assignment, number: int, count: int) -> None:
    reasons = desk.work().reasons
    st.text_area(
        f"Your reason, for puzzle {number}",
        max_chars=MOST_WORDING,
        placeholder="What in the image or its spectrum led you to these settings?",
        **inputs.bound(
            f"reason.{number}", reasons.get(number, ""), partial(desk.give_reason, number)
        ),
    )
    made = desk.hand_in()
    stem = file_stem(f"{made.student} {assignment.title}".replace(".", " "))
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button("hand-in", "Save the hand-in", f"{stem}.json", made.encode, primary=True)
        gaps = [
            f"Puzzle {n} {'has no reason yet' if n in made.answers else 'is not started'}."
            for n in range(1, count + 1)
            if n not in made.answers or not made.answers[n].reason
        ]
        st.markdown(
            " ".join(gaps) or "Every puzzle has its settings and a reason.", width="stretch"
        )
    st.caption(f"One file holds all your puzzles. No score shows until it is marked. {KEPT}")
