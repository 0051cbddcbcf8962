"""Pictures of things that are not images: spectra, kernels, errors and gradients."""

from functools import cache

import numpy as np
from plotly import colors
from scipy import ndimage

from deblur_core import maps
from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, quantise, to_grey
from deblur_core.arrays.periodogram import Periodogram
from deblur_core.display import kernel_picture as kernel  # noqa: F401  (pages take it from here)
from deblur_core.estimation import around_origin

from .text import number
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


def coloured_scale(high: float) -> Scale:
    """Return the colour bar of a `coloured` picture whose brightest stands for `high`."""
    return Scale(colors.sequential.Inferno, "0", number(high), axes=False)


def grey_scale(low: float, high: float) -> Scale:
    """Return the colour bar of a picture that runs from black to white, as a `signed` one does."""
    return Scale(("#000000", "#ffffff"), number(low).replace("-", "−"), number(high), axes=False)


def reach_of(values: Array) -> float:
    """Return a round size that nearly all the values stay within."""
    return float(f"{max(float(np.quantile(np.abs(values[::2, ::2]), 0.995)), 1e-4):.1g}")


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


def logarithmic(values: Array, ends: tuple[float, float]) -> Array:
    """Return magnitudes in colours, on a log scale between these powers of ten."""
    low, high = ends
    return coloured((np.log10(np.maximum(values, 1e-12)) - low) / (high - low), "Viridis")


def spectrum(image: Array) -> Array:
    """Return the grey image's log magnitude, on one fixed scale so that images can be compared."""
    return logarithmic(maps.spectrum(image), IMAGE_ENDS)


def clues(image: Array, reach: int) -> tuple[Array, Array]:
    """Return a photo's spectrum with its general fall taken out, and its cepstrum's middle."""
    seen = Periodogram(to_grey(image)[None], 384)
    level = np.log(seen.power + 1e-12)
    ripple = level - ndimage.gaussian_filter(level, 12, mode=("wrap", "mirror"))
    dips = -around_origin(fourier.inverse(ripple, seen.tile), (2 * reach + 1,) * 2)
    dips[reach - 2 : reach + 3, reach - 2 : reach + 3] = 0
    shown = coloured(fourier.centred(0.6 + ripple / 5, seen.tile), "Viridis")
    return shown, coloured(dips / max(float(dips.max()), 1e-12))
