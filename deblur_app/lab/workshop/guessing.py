"""Workshop: choosing the weight by eye with the original hidden, against the rules."""

from dataclasses import replace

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
from ..experiment import Scene

METHOD = Tikhonov(penalty="h1")
IMAGES, KERNELS = ("poster", "astronaut", "camera", "chart"), ("gaussian", "motion", "disk")
PUZZLES = 999


def puzzle(number: int) -> Settings:
    """Return a puzzle's image, blur and noise. Links name puzzles, so these must not change."""
    snr, angle, size = (np.array([0.618, 0.414, 0.732]) * number % 1).tolist()
    blur = {"angle": 180 * angle, "length": 11 + 14 * size, "radius": 3 + 3 * size}
    kinds = {"image": IMAGES[number % len(IMAGES)], "kernel": KERNELS[number % len(KERNELS)]}
    return kinds | blur | {"sigma": 1.5 + size, "snr": 22 + 26 * snr}


def _scene() -> Scene:
    return current.staged(puzzle(state.settings()["puzzle"]), "puzzle")


def _guess(scene: Scene) -> Trial:
    return current.trial(scene, METHOD.at(state.settings()["answer"]), "guess")


def _best(scene: Scene) -> Trial:
    return current.trial(scene, METHOD, "best guess", best=True)


def content(_brief: bool = False) -> Content:
    """Return the degraded image and the guess. Until it is revealed, no score goes with them."""
    scene = _scene()
    guess, layout = _guess(scene), Layout(tall=46, wipe=(0, 1), pin=1)
    shown = [panels.degraded(scene), panels.restored(guess, "Your guess")]
    if not state.settings()["revealed"]:
        hidden = [replace(shown[0], note=""), replace(shown[1], note=guess.setting)]
        return Content(hidden, layout)
    best = _best(scene)
    figures = [
        Figure("Best possible", decibels(best.psnr)),
        Figure("Your guess", decibels(guess.psnr)),
    ]
    return Content([*shown, panels.restored(best, "Best"), panels.original(scene)], layout, figures)


def _scores(scene: Scene) -> None:
    trials = {"Best possible": _best(scene), "You": _guess(scene)}
    trials |= {title: current.trial(scene, METHOD.at(rule), rule) for rule, title in RULES.items()}
    best = max(one.psnr for one in trials.values())
    rows = [
        (title, one.result.method.strength, one.psnr, best - one.psnr)
        for title, one in sorted(trials.items(), key=lambda entry: entry[1].mse)
    ]
    columns = {"Chosen by": "", "Weight μ": "%.3g", "PSNR (dB)": "%.2f"}
    table("guesses", "Your guess among the rules", columns | {"Short by (dB)": "%.2f"}, rows)
    show_notes(f"{title}: {note}" for title, one in trials.items() for note in one.result.notes)


def view() -> None:
    """Draw the experiment."""
    settings = state.settings()
    live_viewer("guessing", content)
    controls, scores = st.columns([2, 3], gap="medium")
    with controls:
        sliders("answer", ladders=("answer",))
        fresh = {name: DEFAULTS[name] for name in ("answer", "revealed")}
        fresh["puzzle"] = settings["puzzle"] % PUZZLES + 1
        label, change = "That is my guess", {"revealed": True}
        if settings["revealed"]:
            label, change = "Another puzzle", fresh
        st.button(label, type="primary", on_click=state.change, args=(change,))
    with scores:
        if settings["revealed"]:
            _scores(_scene())
        else:
            st.caption(
                f"Puzzle {settings['puzzle']}. The original is hidden, as it is for a real photo. "
                "Find the weight that you think comes closest to it."
            )
