"""The views of Edges."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

import deblur_core as dc
from deblur_core.arrays.images import Array, quantise
from deblur_core.arrays.running import stage
from deblur_core.methods import Method, PeronaMalik

from ..serving import jobs
from ..visit import state
from ..visit.settings import up_to
from ..widgets import inputs, pictures
from ..widgets.chart import Current, chart
from ..widgets.sliders import sliders
from ..widgets.stepping import off_slides
from ..widgets.text import decibels, number
from ..widgets.viewer import Layout, Panel, viewer
from . import controls, current, notation, panels, scoreboard
from .experiment import LabExperiment, method_for
from .script import Script, method_code

STEEP = 0.25
DIFFUSIVITY = pictures.grey_scale(0, 1)
BY_ROUND = "change", "residual"
ACROSS, UP = dc.plots.Axis("Round"), dc.plots.Axis("Size", log=True)


def _method() -> PeronaMalik:
    method = method_for(state.settings(), "pm")
    assert isinstance(method, PeronaMalik)
    return method


def maps(experiment: LabExperiment) -> None:
    """An image's gradients, and the diffusivity that they give."""
    picture, side = st.columns([4, 1], gap="medium")
    with side:
        sharp = experiment.has_original and inputs.select("edges_of") == "original"
        sliders("pm.threshold")
        with off_slides("formula"):
            notation.show(r"\gamma = e^{-|Df| / T}")
        st.caption(
            "The diffusivity γ says where to smooth: fully where it is white, and hardly at all "
            "on edges, where it is black. If T is too low, noise turns black too, and is kept."
        )
    source, method = (
        panels.original(experiment) if sharp else panels.degraded(experiment),
        _method(),
    )
    image = experiment.original if sharp else experiment.degraded
    both = dc.maps.slopes(image)
    either_way, size = pictures.grey_scale(-STEEP, STEEP), pictures.coloured_scale(STEEP)
    views = {
        "Horizontal gradient": (lambda: pictures.signed(both[1], STEEP), either_way),
        "Vertical gradient": (lambda: pictures.signed(both[0], STEEP), either_way),
        "Gradient magnitude": (lambda: pictures.coloured(np.hypot(*both) / STEEP), size),
        "Sobel map": (lambda: pictures.coloured(dc.maps.sobel(image) / STEEP), size),
    }
    shown = [source]
    shown += [
        Panel(title, (title, source.key), make, scale=scale)
        for title, (make, scale) in views.items()
    ]
    key, note = (source.key, method.threshold), f"T = {number(method.threshold)}"
    gamma = partial(dc.maps.diffusivity, image, method.threshold)
    shown.append(Panel("Diffusivity γ", key, gamma, note, scale=DIFFUSIVITY))
    with picture:
        viewer("maps", shown, Layout(columns=3, tall=35, pin=5))


def rounds(experiment: LabExperiment) -> None:
    """The image and γ after each round, beside the convergence plot."""
    asked = _method()
    trial = current.trial(experiment, asked, "rounds")
    method, history = trial.result.method, trial.result.history

    def frame(image: Array) -> tuple[Array, Array, str]:
        gamma = dc.maps.diffusivity(image, asked.threshold)
        score = decibels(experiment.psnr_of(image)) if experiment.has_original else ""
        return quantise(image), quantise(gamma), score

    def run(progress: jobs.Progress) -> tuple[list[tuple[Array, Array, str]], pd.DataFrame]:
        frames = [frame(experiment.degraded)]
        for image in experiment.iterates(method):
            progress(len(frames) / asked.iterations / 2)
            frames.append(frame(image))
        return frames, experiment.iterations(method, stage(progress, 0.5, 1))

    frames, table = jobs.compute("rounds", trial.key, "Running the rounds", run)
    count = min(state.settings()["round"], len(frames) - 1)
    (image, gamma, score), key = frames[count], (experiment.key, asked, count)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        shown = [Panel(f"After round {count}", key, image, score)]
        shown.append(
            Panel(
                "Its diffusivity γ", ("γ", key), gamma, "used by the next round", scale=DIFFUSIVITY
            )
        )
        viewer("rounds", shown, Layout(columns=2, tall=48, pin=0))
        sliders("round", fields={"round": up_to("round", len(frames) - 1)})
        st.caption(history.stopped if history else "")
    with right:
        chart(
            "convergence",
            "The change and the residual after each round",
            dc.plots.lines(table, "step", BY_ROUND, across=ACROSS, up=UP),
            current=Current("round", count),
            on_click=lambda clicked: state.change({"round": clicked}),
            height=300,
            reading="Each round finds the edges in the last result, and restores again without "
            "smoothing them. Once the change is small, more rounds do little.",
        )
        sliders("pm.weight", "pm.threshold", "pm.iterations", values={"pm.weight": method.strength})
    strip = [
        Panel(f"Round {n}", (experiment.key, asked, n), picture, reached)
        for n, (picture, _, reached) in enumerate(frames)
    ]
    viewer("strip", strip, Layout(columns=min(len(strip), 7), tall=30))


def _contestants() -> dict[str, Method]:
    settings = state.settings()
    methods = {
        "Tikhonov L2": method_for(settings, "l2"),
        "Tikhonov H1": method_for(settings, "h1"),
        "Perona–Malik, one round": replace(_method(), iterations=1),
        "Perona–Malik, iterated": _method(),
        "Total variation": method_for(settings, "tv"),
    }
    return {title: current.contestant(method) for title, method in methods.items()}


def contest(experiment: LabExperiment) -> None:
    """Methods that smooth everywhere, beside methods that spare edges."""
    place = st.container(key="pictures-first")
    with place, st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(width=380):
            sliders("pm.threshold")
        controls.fairness(experiment)
    trials = {
        title: current.trial(experiment, method, title) for title, method in _contestants().items()
    }
    shown = [panels.restored(trial, title) for title, trial in trials.items()]
    with place:
        viewer("contest", shown, Layout(columns=5, pin=3))
    scoreboard.draw("edge-preservation", experiment, trials)


def view(name: str) -> None:
    """Draw one of the page's views."""
    {"maps": maps, "rounds": rounds, "contest": contest}[name](current.experiment())


def write(script: Script) -> None:
    """Write the script for the view that is on show."""
    settings = state.settings()
    script.experiment()
    if settings["edges"] == "contest":
        script.contest({title: method_code(method) for title, method in _contestants().items()})
    elif settings["edges"] == "rounds":
        script.add(
            f"method = {method_code(_method())}",
            "table = experiment.iterations(method)",
            *['print(f"Round 0: {experiment.psnr:.2f} dB")'] * script.is_scored,
            'print(table.round({"psnr": 2}))',
            f"across, up = dc.plots.{ACROSS}, dc.plots.{UP}",
            'images = {f"Round {n}": one for n, one in enumerate(experiment.iterates(method), 1)}',
        )
        script.plot(
            "convergence", f'dc.plots.lines(table, "step", {BY_ROUND}, across=across, up=up)'
        )
        script.plot("rounds", "dc.plots.strip(images)")
    else:
        script.add(
            f"shown = experiment.{settings['edges_of'] if script.is_scored else 'degraded'}",
            "down, across = dc.maps.slopes(shown)",
            f"gamma = dc.maps.diffusivity(shown, {settings['pm.threshold']})",
            'print(f"Mean diffusivity: {gamma.mean():.3f}")',
            "maps = {",
            f'    "Horizontal gradient": 0.5 + across / {2 * STEEP},',
            f'    "Vertical gradient": 0.5 + down / {2 * STEEP},',
            f'    "Gradient magnitude": ((down**2 + across**2) ** 0.5 / {STEEP}).clip(0, 1),',
            f'    "Sobel map": (dc.maps.sobel(shown) / {STEEP}).clip(0, 1),',
            '    "Diffusivity γ": gamma,',
            "}",
        )
        script.plot("maps", "dc.plots.strip(maps)")
