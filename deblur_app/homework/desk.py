"""A student's work. It is kept with their files, and so outlasts a reload as those do.

The bench shows one answer at a time, in the lab's own settings. Another page, a link or Back can
change those, so they count as an answer only while the student is seated at that puzzle. On every
arrival, the answer that is kept here is put back on the bench.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from deblur_core import DeblurError
from deblur_core.homework import Answer, Assignment, HandIn, Puzzle
from deblur_core.methods import Method

from ..lab.experiment import fitted, method_for
from ..serving import uploads
from ..visit import state
from ..visit.settings import Settings
from . import answers

ASSIGNMENT, STUDENT = "assignment", "student"


@dataclass(frozen=True)
class Work:
    """By puzzle, from 1: the settings that were last on the bench, and the reason as typed."""

    answers: Mapping[int, Answer] = field(default_factory=dict)
    reasons: Mapping[int, str] = field(default_factory=dict)


class Seat(NamedTuple):
    """The puzzle whose answer is on the bench, and since which arrival of a page or a file."""

    slot: str
    number: int
    since: tuple[int, int]


def assignment() -> Assignment:
    """Return the assignment that is open, or None."""
    return uploads.get(ASSIGNMENT)


def student() -> str:
    """Return the student's name, or nothing until they have given it."""
    return uploads.get(STUDENT) or ""


def puzzles() -> tuple[Puzzle, ...]:
    """Return the student's own puzzles."""
    return assignment().puzzles(student())


def _slot() -> str:
    """Each draw has its own work, so that opening another assignment loses none."""
    return f"work {assignment().identifier} {assignment().listed_as(student())}"


def work() -> Work:
    """Return what has been done so far."""
    return uploads.get(_slot()) or Work()


def _change(**fields: Any) -> None:
    state.visit().uploads[_slot()] = replace(work(), **fields)


def opened(_assignment: Assignment) -> Settings:
    """Ask for the name again, now that an assignment has been dropped in."""
    state.visit().uploads.pop(STUDENT, None)
    return {"sheet": "1"}


def sign(name: str) -> None:
    """Take the student's name, and let go of the rest of the class's puzzles."""
    name = assignment().hand_in(name, []).student
    state.visit().uploads |= {ASSIGNMENT: assignment().only(name), STUDENT: name}


def carry_on(saved: HandIn) -> Settings:
    """Take up a hand-in that was saved earlier."""
    if saved.assignment != assignment().identifier:
        raise DeblurError(f"It is for another assignment, “{saved.title}”. Open that one first.")
    for number, answer in saved.answers.items():
        assignment().check(saved.student, number, answer)
        if answer.image is not None:
            raise DeblurError("It holds images, not settings. Go on with it in your notebook.")
    sign(saved.student)
    _change(answers=saved.answers, reasons={n: one.reason for n, one in saved.answers.items()})
    return {}


def _seat(number: int) -> Seat:
    return Seat(_slot(), number, (state.visit().arrivals, uploads.arrivals()))


def keep(method: Method | None = None) -> None:
    """Keep what is on the bench as the answer. `method` has the numbers that a rule has chosen."""
    seat = st.session_state.get("seat")
    if not (seat and student() and seat == _seat(seat.number)):
        return
    puzzle = puzzles()[seat.number - 1]
    method = method or fitted(method_for(state.settings()), puzzle.samples.shape[:2])
    if not (method.dials((1, 1)) and isinstance(method.strength, str)):
        answer = Answer(blur=answers.blur(puzzle), method=method)
        _change(answers={**work().answers, seat.number: answer})


def sit(number: int) -> None:
    """Put a puzzle's answer on the bench, unless it is there."""
    if st.session_state.get("seat") == (seat := _seat(number)):
        return
    stand()
    kept = work().answers.get(number)
    settings = answers.settings_of(kept) if kept else answers.START
    answers.put(settings | answers.allowed(settings, puzzles()[number - 1], assignment().methods))
    st.session_state["seat"] = seat


def stand() -> None:
    """Leave the bench to others."""
    st.session_state["seat"] = None


def give_reason(number: int, reason: str) -> None:
    """Keep a reason."""
    _change(reasons={**work().reasons, number: reason})
    # So that a download waits for this version.
    state.change({})


def hand_in() -> HandIn:
    """Return the work as it stands."""
    done = work()
    return assignment().hand_in(
        student(),
        [
            replace(done.answers[n], reason=done.reasons.get(n, "")) if n in done.answers else None
            for n in range(1, len(puzzles()) + 1)
        ],
    )
