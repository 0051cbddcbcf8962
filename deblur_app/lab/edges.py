"""The views of Edges."""

from dataclasses import replace

import streamlit as st

from deblur_core import rules
from deblur_core.arrays.images import Array, from_planes, quantise, to_grey, to_planes
from deblur_core.methods import PeronaMalik
from deblur_core.metrics import psnr, sobel_magnitude
from deblur_core.operators import gradient
from deblur_core.solvers.history import History

from ..serving import jobs
from ..visit import state
from ..visit.settings import up_to
from ..widgets import inputs, pictures
from ..widgets.chart import Axis, Current, Series, chart
from ..widgets.sliders import sliders
from ..widgets.text import decibels, number
from ..widgets.viewer import Layout, Panel, viewer
from . import current, notation, panels, scoreboard
from .experiment import Scene, method_for

STEEP = 0.25


def _method() -> PeronaMalik:
    method = method_for(state.settings(), "pm")
    assert isinstance(method, PeronaMalik)
    return method


def _diffusivity(method: PeronaMalik, planes: Array) -> Array:
    return method.diffusivity(planes, wraps=False).mean(axis=0)


def maps(scene: Scene) -> None:
    """An image's gradients, and the diffusivity that they give."""
    picture, side = st.columns([4, 1], gap="medium")
    with side:
        sharp = inputs.select("edges_of") == "original"
        sliders("pm.threshold")
        notation.show(r"\gamma = e^{-|Df| / T}")
        st.caption(
            "Perona–Malik smooths fully where γ is white, and hardly at all where it is black. "
            "Lower T until the noise turns dark: from there on it is kept as if it were edges."
        )
    source, method = panels.original(scene) if sharp else panels.degraded(scene), _method()
    image = scene.original if sharp else scene.degraded
    both = gradient.forward(to_grey(image), wraps=False)
    around_grey, from_black = f"grey is 0, white +{STEEP}", f"black is 0, yellow {STEEP}"
    views = {
        "Horizontal gradient": (lambda: pictures.signed(both[1], STEEP), around_grey),
        "Vertical gradient": (lambda: pictures.signed(both[0], STEEP), around_grey),
        "Gradient magnitude": (
            lambda: pictures.coloured(gradient.magnitude(both) / STEEP),
            from_black,
        ),
        "Sobel map": (
            lambda: pictures.coloured(sobel_magnitude(image) / (8 * STEEP)),
            "the same, smoothed",
        ),
    }
    shown = [source, *(Panel(title, (title, source.key), *view) for title, view in views.items())]
    key, note = (source.key, method.threshold), f"T = {number(method.threshold)}"
    shown.append(Panel("Diffusivity γ", key, lambda: _diffusivity(method, to_planes(image)), note))
    with picture:
        viewer("maps", shown, Layout(columns=3, tall=35, pin=5))


def rounds(scene: Scene) -> None:
    """The image and γ after each round, beside the convergence plot."""
    asked, problem = _method(), scene.problem

    def run(progress: jobs.Progress) -> tuple[float, list[tuple[Array, Array, float]], History]:
        method, _ = rules.choose(problem, asked, progress)
        assert isinstance(method, PeronaMalik)

        def frame(planes: Array) -> tuple[Array, Array, float]:
            image = from_planes(planes)
            return (
                quantise(image),
                quantise(_diffusivity(method, planes)),
                psnr(scene.original, image),
            )

        frames, history = [frame(problem.observed)], History()
        for solution in method.rounds(problem, progress):
            frames.append(frame(problem.blur.frame(solution.scene)))
            history = solution.history or history
        return float(method.weight), frames, history

    weight, frames, history = jobs.compute("rounds", (scene.key, asked), "Running the rounds", run)
    count = min(state.settings()["round"], len(frames) - 1)
    (image, gamma, score), key = frames[count], (scene.key, asked, count)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        shown = [Panel(f"After round {count}", key, image, decibels(score))]
        shown.append(Panel("Its diffusivity γ", ("γ", key), gamma, "used by the next round"))
        viewer("rounds", shown, Layout(columns=2, tall=48, pin=0))
        sliders("round", fields={"round": up_to("round", len(frames) - 1)})
        st.caption(history.stopped)
    with right:
        chart(
            "convergence",
            "The change and the residual after each round",
            [
                Series("Relative change", history.steps, history.change, clicks=history.steps),
                Series("Relative residual", history.steps, history.residual, clicks=history.steps),
            ],
            Axis("Round"),
            Axis("Relative size", log=True),
            current=Current("round", count),
            on_click=lambda clicked: state.change({"round": clicked}),
            height=300,
            reading="Each round finds sharper edges in the last one's result. When the change is "
            "small, γ and the image agree.",
        )
        sliders("pm.weight", "pm.threshold", "pm.iterations", values={"pm.weight": weight})
    strip = [
        Panel(f"Round {n}", (scene.key, asked, n), picture, decibels(reached))
        for n, (picture, _, reached) in enumerate(frames)
    ]
    viewer("strip", strip, Layout(columns=min(len(strip), 7), tall=30))


def contest(scene: Scene) -> None:
    """Methods that smooth everywhere, beside methods that spare edges."""
    settings = state.settings()
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(width=380):
            sliders("pm.threshold")
        fair = inputs.toggle("fair")
    methods = {
        "Tikhonov L2": method_for(settings, "l2"),
        "Tikhonov H1": method_for(settings, "h1"),
        "Perona–Malik, one round": replace(_method(), iterations=1),
        "Perona–Malik, iterated": _method(),
        "Total variation": method_for(settings, "tv"),
    }
    trials = {title: current.trial(scene, method, title, fair) for title, method in methods.items()}
    viewer(
        "contest",
        [panels.restored(trial, title) for title, trial in trials.items()],
        Layout(columns=5, pin=3),
    )
    scoreboard.draw("edge-preservation", scene, trials)


def view(name: str) -> None:
    """Draw one of the page's views."""
    {"maps": maps, "rounds": rounds, "contest": contest}[name](current.scene())
