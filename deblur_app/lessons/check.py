"""The self-check that ends the course. Each question leads back to the lessons behind it."""

from dataclasses import dataclass

import streamlit as st

from ..visit import state
from ..visit.settings import LESSON_TITLES, LETTERS, SELF_CHECK
from ..widgets.text import plain
from . import course
from .catalogue import Choice


@dataclass(frozen=True)
class Question:
    """A new case for what some `lessons` showed."""

    text: str
    choices: tuple[Choice, ...]
    lessons: tuple[str, ...]


QUESTIONS = (
    Question(
        "A photo is a little out of focus. Which loses more of its contrast?",
        (
            Choice("A wide zebra crossing", "Slow stripes pass a small blur almost unchanged."),
            Choice("A finely striped shirt"),
        ),
        ("blur", "stripes"),
    ),
    Question(
        "The same blurred scene is taken again, with more noise. The best weight is now…",
        (
            Choice("Higher"),
            Choice(
                "The same", "The weight balances detail against noise, and the noise has grown."
            ),
            Choice("Lower", "A lower weight divides by smaller numbers, and lets more noise in."),
        ),
        ("inverse", "regularisation", "stopping"),
    ),
    Question(
        "Rings surround each edge after a spectral window. What would reduce them?",
        (
            Choice("A cleaner photo", "The rings come from the hard cut, even with no noise."),
            Choice("A filter that fades out gently, such as H1"),
        ),
        ("ringing", "penalties"),
    ),
    Question(
        "A truncated SVD restores one pattern after another. It should stop about where…",
        (
            Choice("The singular values reach zero", "The noise takes over long before that."),
            Choice("Half of them are used", "The best share depends on the blur and the noise."),
            Choice("The blurred patterns become weaker than the noise"),
        ),
        ("svd", "row"),
    ),
    Question(
        "With no original to look at, a rule picks twice the best weight. The result is…",
        (
            Choice("Nearly as good as the best"),
            Choice(
                "Twice as far from the truth", "Near the best weight, the error hardly changes."
            ),
        ),
        ("choosing", "guessing"),
    ),
    Question(
        "Stripes run in from all four sides of a restored photo. What do you suspect first?",
        (
            Choice("The noise", "Noise is spread evenly, and does not start at the frame."),
            Choice("The boundary, or a turn of the camera"),
        ),
        ("boundary", "turning"),
    ),
    Question(
        "A restored number plate has crisp edges and a high sharpness score. That proves…",
        (
            Choice("That the letters are right", "A method can draw crisp but wrong marks."),
            Choice("That the noise is gone", "Noise raises sharpness more than anything does."),
            Choice("Neither"),
        ),
        ("edges", "metrics", "learned"),
    ),
    Question(
        "You restore a streaked photo with the angle wrong by 5°. Is the picture then hidden?",
        (
            Choice("No: edges are doubled, but it can be seen"),
            Choice("Yes: it becomes noise", "The gain is lost, but the picture is still there."),
        ),
        ("keys", "mistaken"),
    ),
)


def _answer(code: str) -> None:
    state.change({"answers": (*state.settings()["answers"], code)})


def _ask(number: int, question: Question) -> Choice | None:
    """Draw one question, and return the choice that was made."""
    codes = {
        f"{number}{letter}": one for letter, one in zip(LETTERS, question.choices, strict=False)
    }
    chosen = next((codes[code] for code in state.settings()["answers"] if code in codes), None)
    st.markdown(f"**{plain(f'{number}. {question.text}')}**")
    with st.container(horizontal=True):
        if chosen is None:
            for code, one in codes.items():
                st.button(plain(one.text), key=f"check.{code}", on_click=_answer, args=(code,))
        else:
            course.verdict(chosen, question.choices, "Right.")
    with st.container(horizontal=True):
        for slug in question.lessons if chosen else ():
            label, icon = plain(LESSON_TITLES[slug]), ":material/school:"
            st.button(label, icon=icon, type="tertiary", on_click=course.go_to, args=(slug,))
    return chosen


def self_check() -> None:
    """Draw the questions, and the score so far."""
    course.heading(SELF_CHECK)
    made = []
    with st.container(key="check"):
        for number, question in enumerate(QUESTIONS, 1):
            with st.container(border=True):
                made.append(_ask(number, question))
    if answered := [one for one in made if one]:
        right, left = sum(not one.flaw for one in answered), len(QUESTIONS) - len(answered)
        with st.container(horizontal=True, vertical_alignment="center"):
            score = f"{right} of {len(answered)} right" + f", and {left} to go" * bool(left)
            st.markdown(f"**{score}.**", width="content")
            st.button("Start again", on_click=state.change, args=({"answers": ()},))
