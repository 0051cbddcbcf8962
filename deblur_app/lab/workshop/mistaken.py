"""Workshop: a kernel drawn by hand, and the cost of restoring with a slightly wrong one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st
from skimage.measure import approximate_polygon

from deblur_core.arrays.images import Array
from deblur_core.arrays.running import stages
from deblur_core.methods import Tikhonov
from deblur_core.solvers.problem import Problem

from ...serving import jobs
from ...visit import state
from ...visit.cache import digest
from ...visit.settings import MOST_CORNERS, STROKES, Settings
from ...widgets import pictures
from ...widgets.chart import Axis, Current, Series, chart
from ...widgets.sliders import sliders
from ...widgets.text import decibels, explained
from ...widgets.viewer import Content, Figure, Layout, Mark, Panel, live_viewer, viewer
from .. import current, panels
from ..current import Trial
from ..experiment import Scene

# The drawing pad stands for a square of this many pixels.
PAD = 41
INSTANTS = 400
TURNS = (-20, -15, -10, -5, -2.5, 0, 2.5, 5, 10, 15, 20)


def drawn(stroke: Sequence[tuple[int, int]], turn: float = 0, scale: float = 0) -> Array:
    """Return a stroke's kernel at an even pace, turned by degrees and enlarged by per cent."""
    points = np.array([complex(x, y) for x, y in stroke]) * PAD / 100
    along = np.append(0, np.cumsum(np.abs(np.diff(points))))
    path = np.interp(np.linspace(0, along[-1], INSTANTS), along, points)
    path = (path - path.mean()) * np.exp(-1j * np.radians(turn)) * (1 + scale / 100)
    reach = int(max(np.abs(path.real).max(), np.abs(path.imag).max())) + 1
    down, across = (
        np.maximum(1 - np.abs(np.arange(-reach, reach + 1) - at[:, None]), 0)
        for at in (path.imag, path.real)
    )
    return (down.T @ across / INSTANTS).astype(np.float32)


def drawn_scene() -> Scene:
    """Return the lab's image, blurred by the drawn stroke."""
    settings: Settings = state.settings() | {"boundary": "periodic", "assumed": "same"}
    return current.scene(settings, "drawn", drawn(settings["stroke"]))


def _right(scene: Scene) -> Trial:
    return current.trial(scene, Tikhonov(penalty="h1"), "right kernel")


def restored_wrongly(scene: Scene, turn: float, slot: str) -> Trial:
    """Restore with the kernel turned and enlarged, at the weight that suited the right one."""
    kernel = drawn(state.settings()["stroke"], turn, state.settings()["scale"])
    problem = Problem(scene.degraded, kernel, "periodic")
    misled = replace(scene, key=(scene.key, digest(kernel)), problem=problem)
    return current.trial(misled, _right(scene).result.method, slot)


def content(_brief: bool = False) -> Content:
    """Return the blurred image, and its restorations by the right kernel and the wrong one."""
    scene = drawn_scene()
    right, wrong = _right(scene), restored_wrongly(scene, state.settings()["turn"], "wrong kernel")
    shown = [panels.degraded(scene), panels.restored(right, "Right kernel")]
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
        st.caption("Draw in the left square, or:", width="content")
        for name, shape in STROKES.items():
            st.button(name, on_click=state.change, args=({"stroke": shape},))


def _curve(scene: Scene) -> None:
    def run(progress: jobs.Progress) -> list[float]:
        return [restored_wrongly(scene, turn, "turned").psnr for turn, _ in stages(progress, TURNS)]

    scores = jobs.compute("turns", (scene.key, state.settings()["scale"]), "Turning it", run)
    chart(
        "angle-error",
        "PSNR against the error in the kernel's angle",
        [
            Series("Restored", TURNS, scores, clicks=TURNS),
            Series("Doing nothing", TURNS[:: len(TURNS) - 1], [scene.degraded_psnr] * 2),
        ],
        Axis("Angle wrong by (°)"),
        Axis("PSNR (dB)"),
        current=Current("turn", state.settings()["turn"]),
        on_click=lambda turn: state.change({"turn": turn}),
        height=240,
        reading="A longer stroke has a narrower peak, since each degree moves its ends further.",
    )


def view() -> None:
    """Draw the experiment."""
    scene = None
    with st.container(), explained():
        live_viewer("mistaken", content)
        scene = drawn_scene()
    wrong, pad, plot = st.columns([4, 5, 6], gap="medium")
    with wrong:
        sliders("turn", "scale", ladders=("turn", "scale"))
    with pad:
        _pad()
    with plot, explained():
        if scene:
            _curve(scene)
