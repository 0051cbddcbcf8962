"""One step of blind deconvolution by two small networks: sharp edges first, then the kernel.

1. The image is deconvolved with the kernel so far, by Wiener filters and under an L0 prior.
2. The *edge network* turns that into the gradients of the latent image, and a weight for each
   pixel, so that clipped lights, dust and parts with another blur can be left out.
3. Least squares gives the kernel that takes those gradients to the image's.
4. The *kernel network* removes that estimate's noise.

Both were trained through the least squares, on their own earlier steps (`training/search.py`). So
they have learned to leave the "no blur" solution that holds a hand-made prior. The layout follows
Schuler, Hirsch, Harmeling and Schölkopf, "Learning to deblur", 2016.
"""

from functools import partial

import numpy as np
from scipy import ndimage, special

from ...arrays import fourier
from ...arrays.images import Array, Shape
from ...photos.networks import runtime
from ..deconvolved import Deconvolved
from ..pyramid import Level

# The edge network halves the size three times.
MULTIPLE = 8
# The ridges of the two least-squares fits, relative to the mean power of the edges.
RIDGES = 0.03, 0.3
# The kernel network sees values on a log scale above this, which is a long trail's faintest.
FAINT = 0.004


def correlations(level: Level, kernel: Array) -> tuple[Array, Shape]:
    """Return two spectra and their grid: the latent edges' power, and that with the misfit."""
    seen = Deconvolved(level, kernel)
    planes = seen.planes_with_edges()[None]
    (change,), (weight,) = runtime.session("edges").run(None, {"planes": planes})
    return seen.correlations(change, weight), seen.grid


def lag_windows(side: int) -> tuple[Array, Array, Array]:
    """Return the lags of a square kernel in FFT order, and tapers for its two correlations."""
    lags = fourier.lags(side)
    triangle = 1 - np.abs(lags, dtype=np.float32) / (side / 2)
    rim = np.minimum(triangle * side / 8, 1)
    return lags, np.outer(triangle, triangle), np.outer(rim, rim)


def oriented(image: Array, orientation: int) -> Array:
    """Return an image in one of its eight orientations: a quarter turn each, then mirrored."""
    turned = np.rot90(image, orientation % 4, (-2, -1))
    return np.ascontiguousarray(turned.swapaxes(-2, -1) if orientation % 8 > 3 else turned)


def stepped(level: Level, kernel: Array, side: int, orientation: int) -> Array:
    """Return a better kernel, in a square of this side, from the image in one orientation.

    The networks err a little differently in each. So a search that changes it at every step does
    not pile up one error, and is jolted out of a wrong answer more often.
    """
    turn = partial(oriented, orientation=orientation)
    better = _stepped(level.mapped(turn), centred(turn(kernel), side))
    # A mirroring is its own inverse.
    return centred(oriented(better, orientation if orientation % 8 > 3 else -orientation % 4), side)


def _stepped(level: Level, kernel: Array) -> Array:
    lags, triangle, rim = lag_windows(len(kernel))
    auto, cross = fourier.inverse(*correlations(level, kernel))[:, lags[:, None], lags]
    unit = auto[0, 0] + 1e-6
    power, wanted = (
        fourier.forward(auto * triangle / unit).real,
        fourier.forward(cross * rim / unit),
    )
    fits = fourier.inverse(np.array([wanted / (power + ridge) for ridge in RIDGES]), kernel.shape)
    planes = np.array([kernel, *(kernel + np.fft.fftshift(fits, axes=(1, 2)))], np.float32)
    (logits,) = runtime.session("kernel").run(None, {"planes": np.arcsinh(planes / FAINT)[None]})
    return special.softmax(logits[0, 0])


def centred(kernel: Array, side: int) -> Array:
    """Return the kernel about its centre of mass, in a square of this side, less its faint haze."""
    kernel = kernel * (kernel > min(0.02 * kernel.max(), FAINT / 10))
    row, column = np.round(ndimage.center_of_mass(kernel)).astype(int) + side - side // 2
    square = np.pad(kernel, side)[row : row + side, column : column + side]
    # Two far-apart spots can leave the square round their centre empty.
    square[side // 2, side // 2] += 1e-9
    return (square / square.sum()).astype(np.float32)
