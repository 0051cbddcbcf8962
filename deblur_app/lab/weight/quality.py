"""Choose the weight: PSNR and sharpness, against the strength and against the blur."""

import numpy as np
import streamlit as st

from deblur_core import metrics
from deblur_core.arrays.images import Array, from_planes
from deblur_core.arrays.running import stages
from deblur_core.restoration import solve
from deblur_core.rules import sweep

from ...serving import jobs
from ...visit import state
from ...visit.cache import digest
from ...visit.settings import FIELDS
from ...widgets.chart import Axis, Current, Series, chart
from .. import current
from ..current import Trial
from ..experiment import Scene, formula_kernel
from .curves import against_strength, swept

# By kind of kernel, the setting that widens it and the values that are tried.
LENGTHS = (3, 7, 11, 15, 21, 27, 35, 45)
SIZES: dict[str, tuple[str, tuple[float, ...]]] = {
    "gaussian": ("sigma", (0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6)),
    "disk": ("radius", (1, 2, 3, 4, 5, 7, 9, 12)),
    "motion": ("length", LENGTHS),
    "composed": ("length", LENGTHS),
    "box": ("side", LENGTHS[:-1]),
    "seed": ("side", LENGTHS[:-1]),
}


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
    """PSNR and sharpness as the chosen kind of blur widens, with the method's numbers held."""
    settings, image, method = state.settings(), current.source().image, trial.result.method
    if settings["kernel"] not in SIZES:
        st.info("This kernel has no width to vary. Choose another kind under “Change the image”.")
        return
    name, sizes = SIZES[settings["kernel"]]
    blurs = {size: formula_kernel(settings | {name: size}) for size in sizes}
    widths = [size for size, blur in blurs.items() if max(blur.shape) <= min(image.shape[:2])]
    if not widths:
        st.info("The image is too small for this blur to widen. Choose a larger one.")
        return

    def run(progress: jobs.Progress) -> Array:
        rows = []
        for size, report in stages(progress, widths):
            other = Scene.build(image, blurs[size], settings)
            pair = solve(other.problem, method, report).image, other.degraded
            rows.append([_measure(other.original, one) for one in pair])
        return np.array(rows)

    # The kernel is the second part of a scene's key, and this sweep brings its own.
    key = scene.key[0], digest(blurs[widths[-1]]), scene.key[2:], method
    measured = jobs.compute("widths", key, "Widening the blur", run)
    plots = (
        (Axis("PSNR (dB)"), f"A wider blur drowns more frequencies. {trial.setting} is held."),
        (Axis("Sharpness", log=True), "What is drowned is lost. A click sets this blur."),
    )
    for index, (axis, reading) in enumerate(plots):
        chart(
            f"blur-width-{index + 1}",
            f"{axis.title} against the width of the blur",
            [
                Series(title, widths, measured[:, n, index], clicks=widths)
                for n, title in enumerate(("Restored", "Degraded"))
            ],
            Axis(FIELDS[name].label),
            axis,
            current=Current(name, settings[name]),
            on_click=lambda size: state.change({name: size}),
            height=265,
            reading=reading,
        )
