"""How far an image is from the truth, allowing for a shift: a blind kernel fixes no position."""

import numpy as np

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.resample import resize
from deblur_core.photos.networks.judge import FAINT, Judgement

# The frame's rim is left out of a score, in pixels, since a shift moves other things into it.
RIM = 12


def lined_up(truth: Array, image: Array) -> Array:
    """Return the truth, shifted by the fraction of pixels that makes it most like the image."""
    height, width = image.shape[:2]
    grid = fourier.fast_grid(height + 2 * RIM, width + 2 * RIM)
    planes = np.moveaxis(np.atleast_3d(truth), 2, 0).astype(np.float32)
    first, second = (
        fourier.forward(fourier.bridge(to_grey(one).astype(np.float32), grid))
        for one in (truth, image)
    )
    cross = second * first.conj()
    cross[0, 0] = 0
    peak = np.array(np.unravel_index(fourier.inverse(cross, grid).argmax(), grid), float)
    weighted = cross * fourier.multiplicity(grid)
    for step in 0.4, 0.15:
        places = peak + step * (np.indices((3, 3)).reshape(2, -1).T - 1)
        peak = places[(fourier.shifting(-places, grid) * weighted).real.sum((1, 2)).argmax()]
    moved = fourier.filtered(fourier.bridge(planes, grid), fourier.shifting(peak[None], grid))
    return np.moveaxis(moved[:, :height, :width], 0, 2).reshape(truth.shape)


def squared_error(truth: Array, image: Array) -> Array:
    """Return each pixel's squared error, with the image clipped as a saved one is."""
    image = image.clip(0, 1)
    return (lined_up(truth, image) - image) ** 2


def gain(truth: Array, before: Array, after: Array) -> float:
    """Return the rise in PSNR from one image to the other, in decibels."""
    first, second = (
        squared_error(truth, one)[RIM:-RIM, RIM:-RIM].mean() for one in (before, after)
    )
    return float(10 * np.log10((first + 1e-9) / (second + 1e-9)))


def true_judgement(truth: Array, before: Array, after: Array, told: Judgement) -> Judgement:
    """Return what the judge should have said, in the same cells as it `told` of."""
    truth, before, after = (to_grey(one.clip(0, 1)) for one in (truth, before, after))
    squares = squared_error(truth, before), squared_error(truth, after), (after - before) ** 2
    cells = len(told.change), told.change.shape[1]
    first, last, change = (resize(one, cells) + FAINT for one in squares)
    right = 0.5 + (first - last) / (2 * change)
    return Judgement(change, last, 10 * np.log10(first / last), right)
