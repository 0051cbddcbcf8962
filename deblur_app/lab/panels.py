"""The lab's images and metrics, as the viewer takes them."""

from ..widgets.text import decibels, number
from ..widgets.viewer import Figure, Panel
from . import current
from .current import Trial
from .experiment import Scene


def original(scene: Scene) -> Panel:
    """Return the sharp original."""
    height, width = scene.original.shape[:2]
    # An open blur trims the original by the kernel's size; nothing else in the key touches it.
    return Panel(
        "Original", (scene.key[0], height, width), scene.original, f"{width} × {height} px"
    )


def degraded(scene: Scene) -> Panel:
    """Return the blurred, noisy image."""
    return Panel("Degraded", scene.key, scene.degraded, decibels(scene.degraded_psnr))


def restored(trial: Trial, title: str = "Restored") -> Panel:
    """Return a restoration, with its strength and PSNR."""
    note = ", ".join(filter(None, [trial.setting, decibels(trial.psnr)]))
    return Panel(title, trial.key, trial.result.image, note)


def unscored(trial: Trial, title: str = "Restored") -> Panel:
    """Return a restoration with its strength alone, for where its score is hidden or under it."""
    return Panel(title, trial.key, trial.result.image, trial.setting)


def figures(scene: Scene, trial: Trial, brief: bool = False) -> list[Figure | None]:
    """Return the four live metrics, each beside the degraded image's.

    A `brief` list has gaps for the two slow ones.
    """
    psnr = Figure(
        "PSNR",
        decibels(trial.psnr),
        f"degraded: {decibels(scene.degraded_psnr)}",
        "Higher is closer to the original. Measured before clipping to black and white.",
    )
    mse = Figure(
        "MSE", number(trial.mse), f"degraded: {number(scene.degraded_mse)}", "Mean squared error."
    )
    if brief:
        return [psnr, None, mse, None]
    now, before = current.scores(scene, trial), scene.degraded_scores
    sharpness = Figure(
        "Sharpness",
        number(now.sharpness),
        f"degraded: {number(before.sharpness)}",
        "The variance of the Laplacian. Noise raises it too, so higher is not always better.",
    )
    ssim = Figure(
        "SSIM",
        f"{now.ssim:.3f}",
        f"degraded: {before.ssim:.3f}",
        "Structural similarity. 1 is identical.",
    )
    return [psnr, sharpness, mse, ssim]


METRICS_CAVEAT = (
    "Metrics are on unclipped values. Noise raises sharpness too, so a ruined image can score "
    "highest."
)
