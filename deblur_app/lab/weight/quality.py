"""Choose the weight: PSNR and sharpness, against the strength and against the blur."""

import numpy as np
import streamlit as st

from deblur_core import kernels, metrics
from deblur_core.images import Array, from_planes
from deblur_core.restoration import solve
from deblur_core.rules import sweep
from deblur_core.running import stages

from ...serving import jobs
from ...visit import state
from ...widgets.chart import Axis, Series, chart
from .. import current
from ..current import Trial
from ..experiment import Scene
from .curves import against_strength, swept

BLUR_WIDTHS = (0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6)


def _measure(original: Array, image: Array) -> tuple[float, float]:
    return metrics.psnr(original, image), metrics.sharpness(image)


def quality(scene: Scene, trial: Trial) -> None:
    """PSNR and sharpness of real restorations."""
    method, problem = trial.result.method, scene.problem
    strengths = sweep.grid(problem, method)
    strengths = strengths[:: 1 + len(strengths) // 40]

    def measure(planes: Array) -> tuple[float, float]:
        return _measure(scene.original, from_planes(problem.blur.frame(planes)))

    psnr, sharpness = swept(
        scene,
        method,
        "quality",
        lambda progress: sweep.each_scene(problem, method, strengths, measure, progress),
    ).T
    against_strength(
        "psnr",
        scene,
        trial,
        strengths,
        {"PSNR": psnr},
        Axis("PSNR (dB)"),
        height=265,
        reading="PSNR has a peak, but finding it takes the original.",
    )
    truth = np.full(len(strengths), metrics.sharpness(scene.original))
    against_strength(
        "sharpness",
        scene,
        trial,
        strengths,
        {"Restored": sharpness, "Original": truth},
        Axis("Sharpness", log=True),
        height=265,
        reading="Sharpness needs no original, but has no peak: it takes noise for detail.",
    )


def blur_width(scene: Scene, trial: Trial) -> None:
    """PSNR and sharpness as a Gaussian blur widens, with the method's numbers held."""
    settings, image, method = state.settings(), current.source().image, trial.result.method
    widths = [sigma for sigma in BLUR_WIDTHS if 8 * sigma + 1 <= min(image.shape[:2])]
    if not widths:
        st.info("The image is too small for a Gaussian blur. Choose one at least 5 px a side.")
        return

    def run(progress: jobs.Progress) -> Array:
        rows = []
        for sigma, report in stages(progress, widths):
            other = Scene.build(image, kernels.gaussian(sigma), settings)
            pair = solve(other.problem, method, report).image, other.degraded
            rows.append([_measure(other.original, one) for one in pair])
        return np.array(rows)

    # The kernel is the second part of a scene's key, and this sweep brings its own.
    measured = jobs.compute(
        "widths", (scene.key[0], scene.key[2:], method), "Widening the blur", run
    )
    plots = (
        (Axis("PSNR (dB)"), f"A wider blur drowns more frequencies. {trial.setting} is held."),
        (Axis("Sharpness", log=True), "What is drowned is lost. A click sets this blur."),
    )
    for index, (axis, reading) in enumerate(plots):
        chart(
            f"blur-width-{index + 1}",
            f"{axis.title} against the width of a Gaussian blur",
            [
                Series(name, widths, measured[:, n, index], clicks=widths)
                for n, name in enumerate(("Restored", "Degraded"))
            ],
            Axis("Blur width σ (px)"),
            axis,
            current=settings["sigma"] if settings["kernel"] == "gaussian" else None,
            on_click=lambda sigma: state.change({"kernel": "gaussian", "sigma": sigma}),
            height=265,
            reading=reading,
        )
