"""The worked study of a blur that is read off the picture."""

import numpy as np
import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.handout import Handout, picture, shaded


def by_eye(
    handout: Handout,
    photo: Array,
    sharp: Array | None = None,
    *,
    length: float = 31,
    angle: float = 20,
    softness: float = 1,
    noise_to_signal: float | str = "auto",
    slope: float = 0,
    progress: Progress | None = None,
) -> None:
    """By eye: a blurred photo with no kernel

    Read a streak's `length` in pixels and its `angle` in degrees off the `photo`. The kernel is
    that motion composed with a Gaussian of σ `softness`, and Wiener's filter undoes it. A `sharp`
    copy, or None, gives the PSNR.
    """
    # A streak of length L leaves dark stripes in the spectrum. They lie at right angles to it, and
    # 1 / L cycles a pixel apart.
    ripples = dc.maps.ripples(photo)
    low, high = np.quantile(ripples, [0.01, 0.99])
    ends = round(low - 0.1, 1), round(high + 0.1, 1)
    spectrum = shaded("Spectrum", ripples, *ends, "log power", is_spectrum=True)
    handout.strip("photo", "The photo and its spectrum", [picture("Photo", photo), spectrum])

    # The kernel, and what Wiener's filter makes of the photo with it.
    kernel = dc.kernels.compose(dc.kernels.motion(length, angle), dc.kernels.gaussian(softness))
    experiment = dc.Experiment.from_degraded(photo, kernel, sharp, allow_shift=True)
    result = experiment.restore(dc.methods.Wiener(noise_to_signal, slope), progress)
    handout.settings |= {
        "Assumed blur": f"motion {length:g} px at {angle:g}° with Gaussian σ {softness:g} px",
        "Noise to signal": f"{result.method.strength:.3g}",
        "Its rise with frequency": round(getattr(result.method, "slope", slope), 2),
        "Boundary": experiment.boundary,
    }
    handout.notes += result.notes
    shown = [picture("Kernel", kernel / kernel.max()), picture("Wiener", result)]
    shown += [] if sharp is None else [picture("Sharp copy", sharp)]
    handout.strip("result", "The kernel and the result", shown)

    # The scores. PSNR needs the sharp copy, and allows for a shift between the two.
    scores = pd.DataFrame({"Picture": ["Photo", "Wiener"]})
    if sharp is not None:
        scores["PSNR (dB)"] = [experiment.psnr, result.psnr]
    scores["Sharpness"] = [dc.metrics.sharpness(one) for one in (photo, result.image)]
    handout.table("scores", "Before and after", scores, {"Sharpness": "%.3g"})
