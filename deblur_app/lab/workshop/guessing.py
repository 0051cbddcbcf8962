"""Workshop: choosing the weight by eye with the original hidden, against the rules."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import streamlit as st

from deblur_core.methods import Tikhonov

from ...visit import state
from ...visit.settings import DEFAULTS, RULES, Settings
from ...widgets.sliders import sliders
from ...widgets.table import table
from ...widgets.text import decibels, show_notes
from ...widgets.viewer import Content, Figure, Layout, live_viewer
from .. import current, panels
from ..current import Trial
from ..experiment import LabExperiment

METHOD = Tikhonov(penalty="h1")
IMAGES, KERNELS = ("poster", "astronaut", "camera", "chart"), ("gaussian", "motion", "disk")
PUZZLES = 999
# A guess earns a point within this many dB of the best, since less is hard to see.
CLOSE_ENOUGH = 0.5


def puzzle(number: int) -> Settings:
    """Return a puzzle's image, blur and noise. Links name puzzles, so these must not change."""
    snr, angle, size = (np.array([0.618, 0.414, 0.732]) * number % 1).tolist()
    blur = {"angle": 180 * angle, "length": 11 + 14 * size, "radius": 3 + 3 * size}
    kinds = {"image": IMAGES[number % len(IMAGES)], "kernel": KERNELS[number % len(KERNELS)]}
    return kinds | blur | {"sigma": 1.5 + size, "snr": 22 + 26 * snr}


@dataclass(frozen=True)
class Guess:
    """A weight that was handed in, and by how many dB it and Auto fell short of the best."""

    weight: float
    short: float
    auto_short: float


def experiment() -> LabExperiment:
    """Return the current puzzle."""
    return current.staged(puzzle(state.settings()["puzzle"]), "puzzle")


def best(of: LabExperiment) -> Trial:
    """Return the restoration that comes closest to the original."""
    return current.trial(of, METHOD, "best guess", best=True)


def _handed_in() -> Guess | None:
    return state.visit().guesses.get(state.settings()["puzzle"])


def is_revealed() -> bool:
    """A guess stands once its score has been seen, even after a step Back."""
    return state.settings()["revealed"] or _handed_in() is not None


def weight() -> float:
    """Return the visitor's guess."""
    made = _handed_in()
    return made.weight if made else state.settings()["answer"]


def _guess(of: LabExperiment) -> Trial:
    return current.trial(of, METHOD.at(weight()), "guess")


def content(_brief: bool = False) -> Content:
    """Return the degraded image and the guess. Until it is revealed, no score goes with them."""
    on = experiment()
    guess, layout = _guess(on), Layout(tall=40, wipe=(0, 1), pin=1)
    shown = [replace(panels.degraded(on), note=""), panels.unscored(guess, "Your guess")]
    if not is_revealed():
        return Content(shown, layout)
    shown += [panels.unscored(best(on), "Best possible"), panels.original(on)]
    figures = [
        Figure(shown[at].title, decibels(score), under=at)
        for at, score in enumerate((on.psnr, guess.psnr, best(on).psnr))
    ]
    return Content(shown, layout, figures)


def _scores(on: LabExperiment) -> None:
    """Draw the guess among the rules' choices, and enter it in the running score."""
    trials = {"Best possible": best(on), "You": _guess(on)}
    trials |= {title: current.trial(on, METHOD.at(rule), rule) for rule, title in RULES.items()}
    top = max(one.psnr for one in trials.values())
    rows = [
        (title, one.result.method.strength, one.psnr, top - one.psnr)
        for title, one in sorted(trials.items(), key=lambda entry: entry[1].mse)
    ]
    made = Guess(state.settings()["answer"], top - trials["You"].psnr, top - trials["Auto"].psnr)
    state.visit().guesses.setdefault(state.settings()["puzzle"], made)
    columns = {"Chosen by": "", "Weight μ": "%.3g", "PSNR (dB)": "%.2f"}
    table("guesses", "Your guess among the rules", columns | {"Short by (dB)": "%.2f"}, rows)
    show_notes(f"{title}: {note}" for title, one in trials.items() for note in one.result.notes)


def running_score(guesses: Collection[Guess]) -> str:
    """Return how the visitor has fared so far, against Auto."""
    own, auto = np.mean([(one.short, one.auto_short) for one in guesses], axis=0)
    close = sum(one.short < CLOSE_ENOUGH for one in guesses)
    return (
        f"**Your score: {close} of {len(guesses)}** within {CLOSE_ENOUGH} dB of the best. "
        f"On average you fall {own:.2f} dB short, and Auto {auto:.2f} dB."
    )


def _open(number: int) -> None:
    state.change({name: DEFAULTS[name] for name in ("answer", "revealed")} | {"puzzle": number})


def _start_again() -> None:
    state.visit().guesses.clear()
    _open(1)


def view() -> None:
    """Draw the experiment."""
    number, guesses = state.settings()["puzzle"], state.visit().guesses
    live_viewer("guessing", content)
    controls, scores = st.columns([2, 3], gap="medium")
    with controls:
        sliders("answer", values={"answer": weight()}, ladders=("answer",), disabled=is_revealed())
        with st.container(horizontal=True):
            if is_revealed():
                following = (number % PUZZLES + 1,)
                st.button("Another puzzle", type="primary", on_click=_open, args=following)
                st.button("Start again", on_click=_start_again)
            else:
                reveal = ({"revealed": True},)
                st.button("That is my guess", type="primary", on_click=state.change, args=reveal)
    with scores:
        if is_revealed():
            _scores(experiment())
        else:
            st.caption(
                f"Puzzle {number}. The original is hidden, as it is for a real photo. "
                "Find the weight that you think comes closest to it. You have one guess."
            )
    if guesses:
        controls.markdown(running_score(guesses.values()))
