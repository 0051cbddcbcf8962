"""Make the saved figures that the manual shows: `python -m assets.make_figures`."""

from pathlib import Path

import deblur_core as dc
from deblur_app import samples
from deblur_core.arrays.resample import shrink_to

DOCS = Path(__file__).parents[1] / "docs"
# A small image keeps the README quick to load.
SIDE = 256
LENGTH, ANGLE, SNR = 11, 30, 35
FACE_AND_CAMERA = 0.3, 0.14, 0.66, 0.44


def main() -> None:
    """Save a strip with its close-ups, and a plot."""
    image = shrink_to(samples.load("camera"), SIDE)
    experiment = dc.Experiment(image, dc.kernels.motion(LENGTH, ANGLE), snr_db=SNR)
    settings = {"Image": f"camera, {SIDE} px", "Kernel": f"motion, {LENGTH} px at {ANGLE}°"}
    settings |= {"SNR": f"{SNR} dB", "Boundary": experiment.boundary}
    h1, total_variation = dc.methods.Tikhonov("best", "h1"), dc.methods.TotalVariation("best")
    strip = dc.report.Strip(
        {
            "Original": experiment.original,
            "Degraded": experiment.degraded,
            "Tikhonov H1": experiment.restore(h1),
            "Total variation": experiment.restore(total_variation),
        },
        close_up=FACE_AND_CAMERA,
    )
    title = "Two methods, each at its best weight"
    dc.report.save(DOCS / "saved-strip.png", strip, title, settings, dc.report.PAGE_CM)
    plot = dc.plots.bias_variance(experiment.sweep(h1))
    dc.report.save(DOCS / "saved-plot.png", plot, "The error of Tikhonov H1", settings)


if __name__ == "__main__":
    main()
