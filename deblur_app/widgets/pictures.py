"""Pictures of things that are not images: spectra, kernels, errors and gradients."""

from functools import cache

import numpy as np
from plotly import colors
from scipy import ndimage

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, quantise, to_grey
from deblur_core.arrays.periodogram import Periodogram
from deblur_core.estimation import around_origin
from deblur_core.methods import Method
from deblur_core.methods.filtering import Filter
from deblur_core.solvers.problem import Problem

from .viewer import Scale


@cache
def _palette(name: str) -> Array:
    anchors = np.array([colors.hex_to_rgb(code) for code in getattr(colors.sequential, name)])
    at = np.linspace(0, len(anchors) - 1, 256)
    return np.array([np.interp(at, range(len(anchors)), c) for c in anchors.T]).T.astype(np.uint8)


def coloured(values: Array, palette: str = "Inferno") -> Array:
    """Return values from 0 to 1 in a palette that rises evenly in lightness."""
    return _palette(palette).take(quantise(values), axis=0)


def signed(values: Array, reach: float) -> Array:
    """Return zero as mid-grey, and ±`reach` as white and black."""
    return 0.5 + values / (2 * reach)


def reach_of(values: Array) -> float:
    """Return a round size that nearly all the values stay within."""
    return float(f"{max(float(np.quantile(np.abs(values[::2, ::2]), 0.995)), 1e-4):.1g}")


def kernel(values: Array) -> Array:
    """Return a kernel on a black square, with its largest value white."""
    side = max(*values.shape[:2], 5) + 2
    spare = [side - length for length in values.shape[:2]]
    padding = [(gap // 2, gap - gap // 2) for gap in spare] + [(0, 0)] * (values.ndim - 2)
    return np.pad(values / values.max(), padding)


def error_map(original: Array, image: Array, reach: float) -> Array:
    """Return the size of the error at each pixel, `reach` or more being brightest."""
    error = np.abs(image - original)
    return coloured((error if error.ndim == 2 else error @ np.full(3, 1 / 3, error.dtype)) / reach)


def _scale(ends: tuple[float, float]) -> Scale:
    low, high = (f"{10**end:.1g}".replace("1e+02", "100") for end in ends)
    return Scale(colors.sequential.Viridis, low, high)


# The powers of ten at the ends of each kind of spectrum's colours.
IMAGE_ENDS, KERNEL_ENDS, FILTER_ENDS = (-3, 0.5), (-3, 0), (-1, 2)
IMAGE_SCALE, KERNEL_SCALE, FILTER_SCALE = map(_scale, (IMAGE_ENDS, KERNEL_ENDS, FILTER_ENDS))
RIPPLE_SCALE = Scale(colors.sequential.Viridis, "lost", "kept")


def _log_picture(half: Array, grid: tuple[int, int], low: float, high: float) -> Array:
    level = (np.log10(np.maximum(half, 1e-12)) - low) / (high - low)
    return coloured(fourier.centred(level, grid), "Viridis")


def spectrum(image: Array) -> Array:
    """Return the grey image's log magnitude, on one fixed scale so that images can be compared."""
    grey = to_grey(image)
    return _log_picture(np.abs(fourier.forward(grey)) / grey.size**0.5, grey.shape, *IMAGE_ENDS)


def clues(image: Array, reach: int) -> tuple[Array, Array]:
    """Return a photo's spectrum with its general fall taken out, and its cepstrum's middle."""
    seen = Periodogram(to_grey(image)[None], 384)
    level = np.log(seen.power + 1e-12)
    ripple = level - ndimage.gaussian_filter(level, 12, mode=("wrap", "mirror"))
    dips = -around_origin(fourier.inverse(ripple, seen.tile), (2 * reach + 1,) * 2)
    dips[reach - 2 : reach + 3, reach - 2 : reach + 3] = 0
    shown = coloured(fourier.centred(0.6 + ripple / 5, seen.tile), "Viridis")
    return shown, coloured(dips / max(float(dips.max()), 1e-12))


def kernel_spectrum(problem: Problem) -> Array:
    """Return |K|."""
    return _log_picture(problem.blur.gain.mean(axis=0) ** 0.5, problem.blur.grid, *KERNEL_ENDS)


def filter_spectrum(problem: Problem, method: Method, degraded: Array, restored: Array) -> Array:
    """Return the restorer's gain. With no fixed filter, it is measured."""
    if isinstance(method, Filter) and method.is_diagonal(problem):
        gain = (method.factors(problem) / problem.blur.gain**0.5).mean(axis=0)
        return _log_picture(gain, problem.blur.grid, *FILTER_ENDS)
    before, after = (np.abs(fourier.forward(to_grey(image))) for image in (degraded, restored))
    return _log_picture(after / np.maximum(before, 1e-9), degraded.shape[:2], *FILTER_ENDS)
