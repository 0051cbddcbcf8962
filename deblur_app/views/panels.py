"""The lab's images and metrics, as the viewer takes them."""

from ..experiment import Scene
from ..lab import Trial
from ..text import decibels, number
from ..widgets.viewer import Figure, Panel


def original(scene: Scene) -> Panel:
    """Return the sharp original."""
    height, width = scene.original.shape[:2]
    # An open blur trims the original by the kernel's size; nothing else in the key touches it.
    return Panel(
        "Original", (scene.key[0], height, width), scene.original, f"{width} × {height} px"
    )


def degraded(scene: Scene) -> Panel:
    """Return the blurred, noisy image."""
    return Panel("Degraded", scene.key, scene.degraded, decibels(scene.degraded_scores.psnr))


def restored(trial: Trial, title: str = "Restored") -> Panel:
    """Return a restoration, with its strength and PSNR."""
    note = ", ".join(filter(None, [trial.setting, decibels(trial.scores.psnr)]))
    return Panel(title, trial.key, trial.result.image, note)


def figures(scene: Scene, trial: Trial) -> list[Figure]:
    """Return the four live metrics, each beside the degraded image's."""
    now, before = trial.scores, scene.degraded_scores
    return [
        Figure(
            "PSNR",
            decibels(now.psnr),
            f"degraded: {decibels(before.psnr)}",
            "Higher is closer to the original. Measured before clipping to black and white.",
        ),
        Figure(
            "Sharpness",
            number(now.sharpness),
            f"degraded: {number(before.sharpness)}",
            "The variance of the Laplacian. Noise raises it too, so higher is not always better.",
        ),
        Figure("MSE", number(now.mse), f"degraded: {number(before.mse)}", "Mean squared error."),
        Figure(
            "SSIM",
            f"{now.ssim:.3f}",
            f"degraded: {before.ssim:.3f}",
            "Structural similarity. 1 is identical.",
        ),
    ]


METRICS_CAVEAT = (
    "Metrics are on unclipped values. Noise raises sharpness too, so a ruined image can score "
    "highest."
)
