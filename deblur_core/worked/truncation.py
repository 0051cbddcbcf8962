"""The worked study of the truncated SVD."""

import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.handout import Handout, picture, shaded


def truncation(
    handout: Handout,
    image: Array,
    *,
    width: float = 2,
    noise: float = 0.005,
    progress: Progress | None = None,
) -> None:
    """Truncation: the truncated SVD against Tikhonov

    A Gaussian blur of the grey `image` is separable. Under the zero boundary it is the Kronecker
    product of two small Toeplitz matrices, whose SVDs give its own.
    """
    # The naive inverse keeps every singular value.
    grey = dc.maps.grey(image)
    experiment = dc.Experiment(grey, dc.kernels.gaussian(width), sigma=noise, boundary="zero")
    handout.settings |= {"Blur": f"Gaussian σ {width:g} px", "Noise σ": noise, "Boundary": "zero"}
    naive = experiment.restore(dc.methods.TruncatedSVD(grey.size), progress)
    degraded = picture("Degraded", experiment.degraded, f"{experiment.psnr:.2f} dB")
    shown = [picture("Original", grey), degraded, picture("Naive inverse", naive)]
    handout.strip("naive", "The naive inverse", shown)

    # Four ranks, about the one that comes closest to the original.
    best = experiment.restore(dc.methods.TruncatedSVD("best"), progress).method.strength
    ranks = [min(max(round(float(best) * times), 1), grey.size) for times in (1 / 16, 1 / 4, 1, 2)]
    by_rank = {f"k = {k}": experiment.restore(dc.methods.TruncatedSVD(k), progress) for k in ranks}
    handout.strip("ranks", "Truncated SVD by rank", map(picture, by_rank, by_rank.values()), 4)

    # Four weights.
    by_weight = {
        f"λ = {weight:g}": experiment.restore(dc.methods.Tikhonov(weight), progress)
        for weight in (0.1, 0.01, 0.001, 0.0001)
    }
    handout.strip("weights", "Tikhonov by weight", map(picture, by_weight, by_weight.values()), 4)

    # The Laplacian of each. Its variance is the sharpness, which noise raises too.
    images = {"Original": grey, "Degraded": experiment.degraded, "Naive inverse": naive.image}
    images |= {name: result.image for name, result in (by_rank | by_weight).items()}
    maps = [shaded(name, dc.maps.laplacian(one), -0.2, 0.2) for name, one in images.items()]
    handout.strip("laplacians", "The Laplacian of each", maps[3:] + maps[:3], 4)

    # Their scores.
    psnr = {"Degraded": experiment.psnr, "Naive inverse": naive.psnr}
    psnr |= {name: result.psnr for name, result in (by_rank | by_weight).items()}
    rows = [(name, psnr.get(name), dc.metrics.sharpness(one)) for name, one in images.items()]
    scores = pd.DataFrame(rows, columns=["Picture", "PSNR (dB)", "Sharpness"])
    handout.table("sharpness", "PSNR and sharpness", scores, {"Sharpness": "%.3g"})
