"""A state of the lab as a slide: what the room is given, the result, and the formulas."""

from dataclasses import replace

import streamlit as st

from deblur_core.methods import Tikhonov

from ...keys import current as keys
from ...keys import views as key_views
from ...lab import controls, current, edges, explore, panels, sources
from ...lab.compare import views as compare
from ...lab.experiment import method_for
from ...lab.unknown import bench
from ...lab.weight import views as weight
from ...lab.weight.picture import picture
from ...lab.workshop import guessing, learned, mistaken, row, turning
from ...lab.workshop import views as workshop
from ...visit import state
from ...visit.settings import DEFAULTS
from ...widgets.text import decibels
from ...widgets.viewer import Content, Figure, Layout, Panel, live_viewer, viewer
from ..catalogue import LESSONS
from .model import VIEW_SETTINGS

# More than this many do not fit above the pictures.
MOST_FORMULAS = 2


def _given(page: str) -> list[Panel]:
    if page == "key":
        on = keys.locked()
        return [Panel("Original", on.key[0], on.original), Panel("Locked", on.key, on.degraded)]
    view = state.settings()["workshop"] if page == "workshop" else ""
    if view == "learned":
        experiment = current.staged(learned.CASES[state.settings()["case"]].settings, "case")
    elif view:
        made = {"mistaken": mistaken, "row": row, "guessing": guessing, "turning": turning}[view]
        return [made.content().panels[0]]
    else:
        experiment = current.experiment()
    return panels.given(experiment)


def given(page: str) -> None:
    """Draw the problem without its result."""
    shown = [replace(panel, note="") for panel in _given(page)]
    with st.container(key="stage"):
        viewer("given", shown, Layout(columns=len(shown)))


def _restoration(_brief: bool) -> Content:
    """Return Explore's result. Its fourth panel comes too, if the lecturer chose what it shows."""
    if sources.is_given():
        made = bench.content(sources.exercise())
        return Content(made.panels, Layout(columns=len(made.panels)), quick=made.quick)
    experiment, settings = current.experiment(), state.settings()
    trial = current.trial(experiment)
    shown = [replace(panels.degraded(experiment), note=""), panels.unscored(trial)]
    if any(settings[name] != DEFAULTS[name] for name in ("errors", "spectrum")):
        shown.append(explore.fourth_panel(experiment, trial))
    scores = experiment.psnr, trial.psnr
    figures = [Figure("PSNR", decibels(score), under=at) for at, score in enumerate(scores)]
    return Content(shown, Layout(columns=len(shown)), figures, trial.is_quick)


def _weight() -> None:
    left, right = st.columns([1, 2], gap="medium")
    with left:
        experiment, trial = picture()
        controls.dials(trial, state.settings()["method"])
    with right:
        weight.view(state.settings()["plot"], experiment, trial)


def result(page: str) -> None:
    """Draw the view that was added, with its controls."""
    settings = state.settings()
    if page == "explore":
        with st.container(key="stage"):
            live_viewer("slide", _restoration)
        with st.container(key="control"):
            controls.dials(current.trial(current.experiment()), settings["method"])
    elif page == "weight":
        _weight()
    else:
        draw = {"compare": compare, "edges": edges, "workshop": workshop, "key": key_views}[page]
        draw.view(settings[VIEW_SETTINGS[page]])


def formulas(page: str) -> list[str]:
    """Return the formulas behind the view, in LaTeX."""
    settings = state.settings()
    view = settings[VIEW_SETTINGS[page]]
    if page == "workshop":
        return [LESSONS[view].formula]
    if page == "key":
        return [Tikhonov().formula() if view in ("experiment", "grid") else LESSONS["keys"].formula]
    names = [settings["method"]]
    if page == "edges":
        names = ["pm", "tv"] if view == "contest" else ["pm"]
    elif page == "compare" and view != "strengths":
        own = {"difference": [settings["first"], settings["second"]], "solvers": ["tikhonov"]}
        names = own.get(view) or list(settings["contestants"])
    found = dict.fromkeys(method_for(settings, name).formula() for name in names)
    # The last to be chosen are the likeliest to be what the slide is about.
    found.pop("", None)
    return list(found)[-MOST_FORMULAS:] or ["g = Kf + n"]
