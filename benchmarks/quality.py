"""How well photographs are restored: two of scikit-image's samples, blurred as a camera would."""

import io

import numpy as np
from PIL import Image
from scipy import ndimage
from skimage import data, registration, restoration

import deblur_core as dc
from assets.make_samples import shake
from deblur_core import rules
from deblur_core.arrays.images import Array, quantise, to_grey, to_planes
from deblur_core.degrade import inner
from deblur_core.restoration import solve
from deblur_core.solvers.problem import Problem

from .figures import report

KERNELS = {
    "shake": shake(),
    "motion": dc.kernels.motion(19, 60),
    "defocus": dc.kernels.disk(5),
    "Gaussian": dc.kernels.gaussian(2),
}


def photograph(scene: Array, kernel: Array) -> Array:
    """Return the scene blurred with no wrap-around, with 1 % noise, through JPEG at quality 90."""
    file = io.BytesIO()
    Image.fromarray(quantise(dc.add_noise(dc.blur(scene, kernel, "open"), 0.01))).save(
        file, "JPEG", quality=90
    )
    return dc.load_image(file.getvalue())


def score(truth: Array, image: Array) -> float:
    return dc.metrics.psnr(truth, np.clip(image, 0, 1))


def aligned_score(truth: Array, image: Array) -> float:
    """Return the PSNR once shifted into place, since an unknown kernel fixes no position."""
    shift, *_ = registration.phase_cross_correlation(
        to_grey(truth), to_grey(image), upsample_factor=8, normalization=None
    )
    moved = ndimage.shift(image, (*shift, 0)[: image.ndim], mode="nearest")
    return score(truth[15:-15, 15:-15], moved[15:-15, 15:-15])


def peer_score(truth: Array, photo: Array, kernel: Array) -> float:
    """Return scikit-image's best: edges padded for it, and its weight tuned against the truth."""
    pad, unit = max(kernel.shape), kernel / kernel.sum()
    padded = np.pad(to_planes(photo), ((0, 0), (pad, pad), (pad, pad)), "edge")
    results = (
        np.dstack([restoration.wiener(plane, unit, weight)[pad:-pad, pad:-pad] for plane in padded])
        for weight in np.geomspace(1e-3, 1, 10)
    )
    return max(score(truth, result.squeeze()) for result in results)


def main() -> None:
    scenes = [load() / np.float32(255) for load in (data.camera, data.chelsea)]
    for name, kernel in KERNELS.items():
        rows = []
        for scene in scenes:
            truth, photo = inner(scene, kernel.shape), photograph(scene, kernel)
            known, blind = dc.restore(photo, kernel).image, dc.restore(photo).image
            problem, h1 = Problem(photo, kernel), dc.methods.Tikhonov(penalty="h1")
            best = rules.best_possible(problem, h1, to_planes(truth))
            rows.append(
                (
                    score(truth, known) - score(truth, photo),
                    score(truth, known) - peer_score(truth, photo, kernel),
                    aligned_score(truth, known) - aligned_score(truth, blind),
                    score(truth, solve(problem, best).image)
                    - score(truth, solve(problem, h1).image),
                )
            )
        labels = (
            "gain over the input",
            "lead over scikit-image",
            "loss when blind",
            'loss of "auto" for H1',
        )
        for label, value in zip(labels, np.mean(rows, axis=0), strict=True):
            report(f"{name}: {label}, dB", value)


if __name__ == "__main__":
    main()
