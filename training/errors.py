"""How far an image is from the truth, allowing for a shift: a blind kernel fixes no position."""

from collections.abc import Callable

import numpy as np

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, Shape, to_grey
from deblur_core.arrays.resample import resize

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


def gain_by_blend(images: Array, cells: Shape) -> Callable[[Array], float]:
    """Return a quick stand-in for `gain`, as a function of the share kept in each of these cells.

    `images` are the truth, the photo and its restoration. The last two are seldom quite in line, so
    a blend is scored with the truth lined up with each, and the better score counts.
    """
    truth, before, after = images.astype(np.float32).clip(0, 1)
    change, inner = after - before, np.zeros(before.shape[:2], np.float32)
    inner[RIM:-RIM, RIM:-RIM] = 1

    def means(values: Array) -> Array:
        return resize(inner * np.atleast_3d(values).mean(axis=2), cells)

    # A blend's squared error is a parabola in the share kept.
    misses = [before - lined_up(truth, one) for one in (before, after)]
    terms = np.array([[means(one**2), means(2 * one * change), means(change**2)] for one in misses])

    def gain_of(kept: Array) -> float:
        errors = (terms[:, 0] + kept * (terms[:, 1] + kept * terms[:, 2])).sum(axis=(1, 2))
        return float(10 * np.log10(terms[0, 0].sum() / errors.min()))

    return gain_of
