"""Workshop: the learned prior beside the classical ones, where it wins and where it misleads."""

from dataclasses import dataclass

import streamlit as st

from deblur_core.methods import Learned, Method, Tikhonov, TotalVariation
from deblur_core.photos import networks

from ...visit import state
from ...visit.settings import Settings
from ...widgets import inputs
from ...widgets.text import plain
from ...widgets.viewer import Layout, viewer
from .. import current, panels, scoreboard
from ..current import Trial
from ..experiment import LabExperiment

METHODS = {
    "Tikhonov H1": Tikhonov(penalty="h1"),
    "Total variation": TotalVariation(),
    "Learned": Learned(linear_light=False),
}


@dataclass(frozen=True)
class Case:
    """An image with its blur and noise, the zoom and centre to look at, and what is seen there."""

    settings: Settings
    look: tuple[float, float, float]
    reading: str


NOISE = {"noise": "sigma", "noise_sigma": 0.01}
CASES = {
    "photo": Case(
        NOISE | {"image": "camera"},
        (2.6, 0.47, 0.33),
        "The network has learned that photos are mostly smooth, with sharp edges between. Here "
        "that is true, so it removes noise and ringing that the others have to leave.",
    ),
    "grain": Case(
        NOISE | {"image": "ink", "kernel": "gaussian", "sigma": 1.5, "grey": True},
        (4, 0.5, 0.5),
        "The paper's grain is weaker than the noise once blurred. The network shows smooth paper "
        "with crisp lines on it, and nothing in its picture hints that anything is missing.",
    ),
    "print": Case(
        NOISE | {"image": "poster", "kernel": "gaussian", "sigma": 2, "grey": True},
        (3.2, 0.2, 0.88),
        "The last lines are lost for good. H1 shows that by staying blurred. The network draws "
        "crisper marks on clean ground, but they are not the letters: do not read a plate so.",
    ),
}


def usable() -> dict[str, Method]:
    """Return the methods that can run here."""
    return {name: one for name, one in METHODS.items() if name != "Learned" or networks.available()}


def results() -> tuple[Case, LabExperiment, dict[str, Trial]]:
    """Return the chosen case, and its restoration by each method that can run here."""
    case = CASES[state.settings()["case"]]
    experiment = current.staged(case.settings, "case")
    return (
        case,
        experiment,
        {title: current.trial(experiment, one, title) for title, one in usable().items()},
    )


def view() -> None:
    """Draw the experiment."""
    inputs.buttons("case", labelled=False)
    case, experiment, trials = results()
    shown = [panels.original(experiment), panels.degraded(experiment)]
    shown += [panels.restored(trial, title) for title, trial in trials.items()]
    last = len(shown) - 1
    viewer("learned", shown, Layout(columns=len(shown), wipe=(2, last), look=case.look, pin=last))
    if networks.available():
        st.markdown(case.reading)
    else:
        st.info(plain(networks.MISSING))
    scoreboard.draw("learned-and-classical", experiment, trials)
