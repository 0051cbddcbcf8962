"""The lab's images and metrics, as the viewer takes them."""

import math

from ..widgets.text import decibels, number
from ..widgets.viewer import Figure, Panel
from . import current
from .current import Trial
from .experiment import LabExperiment


def original(experiment: LabExperiment) -> Panel:
    """Return the sharp original."""
    height, width = experiment.original.shape[:2]
    # An open blur trims the original by the kernel's size; nothing else in the key touches it.
    return Panel(
        "Original",
        (experiment.key[0], height, width),
        experiment.original,
        f"{width} × {height} px",
    )


def degraded(experiment: LabExperiment) -> Panel:
    """Return the blurred, noisy image."""
    note = decibels(experiment.psnr) if experiment.has_original else ""
    return Panel("Degraded", experiment.key, experiment.degraded, note)


def given(experiment: LabExperiment) -> list[Panel]:
    """Return the original, if there is one, and the degraded image."""
    return ([original(experiment)] if experiment.has_original else []) + [degraded(experiment)]


def restored(trial: Trial, title: str = "Restored") -> Panel:
    """Return a restoration, with its strength and any PSNR."""
    if math.isnan(trial.psnr):
        return unscored(trial, title)
    note = ", ".join(filter(None, [trial.setting, decibels(trial.psnr)]))
    return Panel(title, trial.key, trial.result.image, note)


def unscored(trial: Trial, title: str = "Restored") -> Panel:
    """Return a restoration with its strength alone, for where its score is hidden or under it."""
    return Panel(title, trial.key, trial.result.image, trial.setting)


def figures(experiment: LabExperiment, trial: Trial, brief: bool = False) -> list[Figure | None]:
    """Return the four live metrics, each beside the degraded image's.

    A `brief` list has gaps for the two slow ones.
    """
    psnr = Figure(
        "PSNR",
        decibels(trial.psnr),
        f"degraded: {decibels(experiment.psnr)}",
        "Higher is closer to the original. Measured before clipping to black and white.",
    )
    mse = Figure(
        "MSE", number(trial.mse), f"degraded: {number(experiment.mse)}", "Mean squared error."
    )
    if brief:
        return [psnr, None, mse, None]
    (similar, sharp), (was_similar, was_sharp) = (
        current.scores(experiment, trial),
        experiment.scores,
    )
    sharpness = Figure(
        "Sharpness",
        number(sharp),
        f"degraded: {number(was_sharp)}",
        "The variance of the Laplacian. Noise raises it too, so higher is not always better.",
    )
    ssim = Figure(
        "SSIM",
        f"{similar:.3f}",
        f"degraded: {was_similar:.3f}",
        "Structural similarity. 1 is identical.",
    )
    return [psnr, sharpness, mse, ssim]


METRICS_CAVEAT = (
    "Scores are measured before the picture is clipped to black and white. Noise raises sharpness "
    "too, so a ruined image can score highest."
)
