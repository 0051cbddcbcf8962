"""Choose the weight: PSNR and sharpness, against the strength and against the blur."""

import pandas as pd

import deblur_core as dc
from deblur_core.arrays.running import stages

from ...serving import jobs
from ...visit import state
from ...visit.cache import digest
from ...visit.settings import FIELDS
from ...widgets.chart import Current, chart
from .. import current
from ..current import Trial
from ..experiment import LabExperiment, build, formula_kernel
from .curves import against_strength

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
SCORES = "psnr", "sharpness"


def quality(experiment: LabExperiment, trial: Trial) -> None:
    """PSNR and sharpness of real restorations."""
    table = current.sweep(experiment, trial.result.method, SCORES)
    truth = {}
    if experiment.has_original:
        reading = "The peak is the best strength. PSNR needs the original, which real photos lack."
        against_strength("psnr", trial, dc.plots.lines(table, "strength", "psnr"), reading, 265)
        truth["Original"] = dc.metrics.sharpness(experiment.original)
    figure = dc.plots.lines(table, "strength", "sharpness", levels=truth)
    reading = "Sharpness needs no original, but it counts noise as detail, so it cannot choose."
    against_strength("sharpness", trial, figure, reading, 265)


def widths() -> tuple[str, list[float]]:
    """Return the setting that widens the lab's kernel, and its values that fit the image."""
    settings, side = state.settings(), min(current.source().image.shape[:2])
    if settings["kernel"] not in SIZES:
        raise dc.DeblurError(
            "This kernel has no width to vary. Choose another kind under “Change the image”."
        )
    name, sizes = SIZES[settings["kernel"]]
    fitting = [one for one in sizes if max(formula_kernel(settings | {name: one}).shape) <= side]
    if not fitting:
        raise dc.DeblurError("The image is too small for this blur to widen. Choose a larger one.")
    return name, fitting


def blur_width(experiment: LabExperiment, trial: Trial) -> None:
    """PSNR and sharpness as the chosen kind of blur widens, with the method's numbers held."""
    settings, image, method = state.settings(), current.source().image, trial.result.method
    name, sizes = widths()

    def run(progress: jobs.Progress) -> pd.DataFrame:
        rows = []
        for size, report in stages(progress, sizes):
            other = build(image, formula_kernel(settings | {name: size}), settings)
            result = other.restore(method, report)
            rows.append((size, "Restored", result.psnr, dc.metrics.sharpness(result.image)))
            rows.append((size, "Degraded", other.psnr, dc.metrics.sharpness(other.degraded)))
        return pd.DataFrame(rows, columns=[name, "image", *SCORES])

    # The kernel is the second part of an experiment's key, and this sweep brings its own.
    widest = digest(formula_kernel(settings | {name: sizes[-1]}))
    key = experiment.key[0], widest, experiment.key[2:], method
    table = jobs.compute("widths", key, "Widening the blur", run)
    readings = (
        f"A wider blur sinks more detail below the noise. The strength stays at {trial.setting}.",
        "Detail below the noise does not come back. Click a point to use that blur.",
    )
    for index, (score, reading) in enumerate(zip(SCORES, readings, strict=True)):
        figure = dc.plots.lines(
            table, name, score, by="image", across=dc.plots.Axis(FIELDS[name].label)
        )
        chart(
            f"blur-width-{index + 1}",
            f"{figure.layout.yaxis.title.text} against the width of the blur",
            figure,
            current=Current(name, settings[name]),
            on_click=lambda size: state.change({name: size}),
            height=265,
            reading=reading,
        )
