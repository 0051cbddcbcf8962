"""The bench: an exercise's pictures, and the controls by which its blur is worked out."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from ...offered import OFFERS
from ...visit import state
from ...visit.settings import FIELDS
from ...widgets import inputs
from ...widgets.text import explained, show_notes
from ...widgets.viewer import Content, Layout, live_viewer
from .. import controls, current, panels
from ..current import Trial
from ..experiment import LabExperiment
from . import ruler, spectrum
from .exercise import Exercise

# The settings that say how an exercise was restored.
ANSWER = (
    *("kernel", "length", "angle", "sigma", "radius", "side", "method"),
    *(name for name in FIELDS if name.partition(".")[0] in OFFERS and "." in name),
)
# Where the last restoration is kept, to stay on show while a blur's slider is dragged.
_LAST = "on the bench"


def _keep_to_the_offer(exercise: Exercise) -> None:
    """Replace a kind of kernel, or a method, that the exercise does not allow."""
    offers = {"kernel": exercise.kinds, "method": exercise.methods}
    changes = {
        name: allowed[0]
        for name, allowed in offers.items()
        if allowed and state.settings()[name] not in allowed
    }
    if changes:
        state.change(changes)


def restoration(exercise: Exercise) -> tuple[LabExperiment, Trial]:
    """Return the exercise as it is restored.

    While a blur's slider is dragged, a slow restoration waits, so that the zeros need not.
    """
    last, key = state.finished(_LAST, exercise.key), exercise.key_with(current.assumed(exercise))
    if last and state.visit().dragging and last[0].key != key and not last[1].is_quick:
        return last
    experiment = current.attempt(exercise)
    made = experiment, current.trial(experiment)
    state.finish(_LAST, exercise.key, made)
    return made


def content(exercise: Exercise, brief: bool = False) -> Content:
    """Return the blurred image, its restoration and its spectrum, or else the ruler on it."""
    kernel, (experiment, trial) = current.assumed(exercise), restoration(exercise)
    is_behind = experiment.key != exercise.key_with(kernel)
    blurred = replace(panels.degraded(experiment), title="Blurred", key=("blurred", exercise.key))
    restored = panels.restored(trial)
    if is_behind:
        restored = replace(restored, note="follows when you let go")
    if state.settings()["ruler"]:
        shown = [replace(blurred, note=ruler.words(exercise), marks=ruler.marks())]
        layout = Layout(columns=1, tall=45, pick="line", in_hand=True, pin=0)
    else:
        shown = [panels.original(experiment)] if experiment.has_original else []
        shown += [blurred, restored, spectrum.panel(exercise.degraded, exercise.key, kernel)]
        at = len(shown) - 2
        # A phone keeps the restoration in sight, or the zeros while that is waiting.
        pin = at + 1 if is_behind else at
        layout = Layout(columns=len(shown), tall=45, wipe=(at - 1, at), pin=pin)
    figures = panels.figures(experiment, trial, brief) if experiment.has_original else []
    return Content(shown, layout, figures, trial.is_quick or is_behind)


def pictures(
    name: str, exercise: Exercise, make: Callable[[Exercise, bool], Content] = content
) -> tuple[LabExperiment, Trial]:
    """Draw the page's live viewer, and return what it shows."""
    _keep_to_the_offer(exercise)
    live_viewer(name, lambda brief: make(exercise, brief), picked=ruler.lay)
    return restoration(exercise)


def blur(exercise: Exercise) -> None:
    """Draw the controls of the blur that is assumed."""
    if exercise.kernel is None:
        controls.assumed_blur(exercise)
    inputs.toggle("zeros")


def method(exercise: Exercise, trial: Trial | None) -> None:
    """Draw the choice among the exercise's methods, with the chosen one's controls."""
    controls.method(trial, set(OFFERS) - set(exercise.methods or OFFERS))


def show(name: str, exercise: Exercise) -> tuple[LabExperiment | None, Trial | None]:
    """Draw the whole bench, and return what it shows. A refusal is drawn, and gives neither."""
    experiment = trial = None
    with st.container(), explained():
        experiment, trial = pictures(name, exercise)
    assumed, measured, undone = st.columns(3, gap="medium")
    with assumed:
        blur(exercise)
    with measured:
        ruler.controls(exercise)
        st.caption(spectrum.READING)
    with undone:
        method(exercise, trial)
        show_notes(trial.result.notes if trial else ())
    return experiment, trial
