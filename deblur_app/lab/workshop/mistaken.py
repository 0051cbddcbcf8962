"""Workshop: a kernel drawn by hand, and the cost of restoring with a slightly wrong one."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st
from skimage.measure import approximate_polygon

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import stages
from deblur_core.methods import Tikhonov

from ...serving import jobs
from ...visit import state
from ...visit.cache import digest
from ...visit.settings import MOST_CORNERS, STROKES
from ...widgets import pictures
from ...widgets.chart import Current, chart
from ...widgets.sliders import sliders
from ...widgets.text import decibels, explained
from ...widgets.viewer import Content, Figure, Layout, Mark, Panel, live_viewer, viewer
from .. import current, panels
from ..current import Trial
from ..experiment import LabExperiment

# The drawing pad stands for a square of this many pixels.
PAD = 41
TURNS = (-20, -15, -10, -5, -2.5, 0, 2.5, 5, 10, 15, 20)
METHOD = Tikhonov(penalty="h1")
BOUNDARY = {"boundary": "periodic", "assumed": "same"}
ACROSS = dc.plots.Axis("Angle wrong by (°)")


def in_pixels(stroke: Sequence[tuple[int, int]]) -> list[tuple[float, float]]:
    """Return a stroke's corners, which are in per cent of the pad, in pixels."""
    return [(x * PAD / 100, y * PAD / 100) for x, y in stroke]


def drawn(stroke: Sequence[tuple[int, int]], turn: float = 0, scale: float = 0) -> Array:
    """Return a stroke's kernel, turned by degrees and enlarged by per cent."""
    return dc.kernels.path(in_pixels(stroke), turn, 1 + scale / 100)


def drawn_experiment() -> LabExperiment:
    """Return the lab's image, blurred by the drawn stroke."""
    return current.experiment(
        state.settings() | BOUNDARY, "drawn", drawn(state.settings()["stroke"])
    )


def _right(experiment: LabExperiment) -> Trial:
    return current.trial(experiment, METHOD, "right kernel")


def restored_wrongly(experiment: LabExperiment, turn: float, slot: str) -> Trial:
    """Restore with the kernel turned and enlarged, at the weight that suited the right one."""
    kernel = drawn(state.settings()["stroke"], turn, state.settings()["scale"])
    return current.trial(experiment.assuming(kernel), _right(experiment).result.method, slot)


def content(_brief: bool = False) -> Content:
    """Return the blurred image, and its restorations by the right kernel and the wrong one."""
    experiment = drawn_experiment()
    right, wrong = (
        _right(experiment),
        restored_wrongly(experiment, state.settings()["turn"], "wrong kernel"),
    )
    shown = [panels.degraded(experiment), panels.restored(right, "Right kernel")]
    figures = [
        Figure("Right kernel", decibels(right.psnr), under=1),
        Figure("Wrong kernel", decibels(wrong.psnr), under=2),
        Figure("Cost", decibels(right.psnr - wrong.psnr if right.mse != wrong.mse else 0)),
    ]
    layout = Layout(columns=3, tall=36, wipe=(1, 2), pin=2)
    return Content([*shown, panels.restored(wrong, "Wrong kernel")], layout, figures)


def _picked(at: list[float]) -> None:
    points, tolerance = np.clip(np.reshape(at, (-1, 2)) * 100, 0, 99), 1.0
    while len(kept := approximate_polygon(points, tolerance)) > MOST_CORNERS:
        tolerance *= 1.5
    state.change({"stroke": tuple((round(x), round(y)) for x, y in kept)})


def _pad() -> None:
    stroke = state.settings()["stroke"]
    mark = Mark("path", tuple(at / 100 for point in stroke for at in point))
    blank = Panel("Draw here", "pad", np.full((PAD, PAD), 0.15), "one stroke", (mark,), True)
    kernel = drawn(stroke)
    result = Panel("Its kernel", digest(kernel), pictures.kernel(kernel), blocky=True)
    with st.container(horizontal=True, wrap=False):
        viewer("pad", [blank], Layout(tall=22, plain=True, pick="path"), picked=_picked)
        viewer("drawn", [result], Layout(tall=22, plain=True))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Or try:", width="content")
        for name, shape in STROKES.items():
            st.button(name, on_click=state.change, args=({"stroke": shape},))


def _curve(experiment: LabExperiment) -> None:
    def run(progress: jobs.Progress) -> list[float]:
        return [
            restored_wrongly(experiment, turn, "turned").psnr for turn, _ in stages(progress, TURNS)
        ]

    scores = jobs.compute("turns", (experiment.key, state.settings()["scale"]), "Turning it", run)
    table = pd.DataFrame({"turn": TURNS, "psnr": scores})
    chart(
        "angle-error",
        "PSNR against the error in the kernel's angle",
        dc.plots.lines(
            table, "turn", "psnr", across=ACROSS, levels={"Doing nothing": experiment.psnr}
        ),
        current=Current("turn", state.settings()["turn"]),
        on_click=lambda turn: state.change({"turn": turn}),
        height=240,
        reading="The score falls as the kernel is turned from the true one. It falls faster for a "
        "longer stroke, since each degree moves its ends further.",
    )


def view() -> None:
    """Draw the experiment."""
    experiment = None
    # The style sheet lays these four out, so that on a phone the pad comes first.
    with st.container(key="drawing"):
        with st.container(key="drawing-pad"):
            _pad()
        with st.container(key="drawing-pictures"), explained():
            live_viewer("mistaken", content)
            experiment = drawn_experiment()
        with st.container(key="strength"):
            sliders("turn", "scale", ladders=("turn", "scale"))
        with st.container(key="drawing-plot"), explained():
            if experiment:
                _curve(experiment)
