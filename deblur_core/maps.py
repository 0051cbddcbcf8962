"""An image seen in other ways: its spectrum, its edges, and its values along a line.

All but `diffusivity` and `ripples` are of the grey image.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage
from skimage import measure

from . import metrics
from .arrays import fourier
from .arrays.images import Array, as_image, to_grey, to_planes
from .arrays.periodogram import Periodogram
from .arrays.resample import along_line
from .arrays.scale import as_samples
from .errors import DeblurError
from .kernels import as_kernel
from .methods import PeronaMalik
from .metrics import laplacian
from .operators import gradient

__all__ = [
    "diffusivity",
    "grey",
    "laplacian",
    "profile",
    "ripples",
    "ruler",
    "slopes",
    "sobel",
    "spectrum",
    "zeros",
]

# Sobel's masks give this many times the slope.
SOBEL_GAIN = 8
# The side of `ripples`, and of the tiles that it averages. It resolves a streak of 100 px.
RIPPLES_SIDE = 384
# Speckle is smoothed over this many of a tile's frequencies, which leaves such a streak's zeros.
SPECKLE = 0.9
# The general fall is what is left after smoothing over this many cycles a pixel.
FALL_WIDTH = 0.03
# This share of the fall is kept, since it is all that shows of a blur with no zeros.
FALL_KEPT = 0.25
# `zeros` samples K at this many frequencies each way for each pixel of the kernel, and no fewer.
SAMPLES_A_PIXEL = 4
LEAST_SAMPLES = 128
# A zero is where |K| is under this share of the highest |K| nearby.
ZERO_DEPTH = 0.15
# Where nothing nearby passes more than this, noise hides a zero, and rounding makes false ones.
LEAST_GAIN = 1e-3


def grey(image: ArrayLike) -> Array:
    """Return 0.299 R + 0.587 G + 0.114 B, in floats. A grey image stays as it is."""
    return to_grey(as_image(as_samples(image)))


def spectrum(image: ArrayLike) -> Array:
    """Return the Fourier magnitudes with zero frequency central, scaled so that noise has its σ."""
    values = grey(image)
    return fourier.centred(np.abs(fourier.forward(values)) / values.size**0.5, values.shape)


def ripples(image: ArrayLike) -> Array:
    """Return a log spectrum in which a blur's zeros can be seen, whether or not the image wraps.

    A window keeps the frame's edges out, and most of the general fall is taken away. It is square
    and spans one cycle a pixel each way, with zero frequency central, so its angles are true.
    """
    seen = Periodogram(to_planes(as_image(as_samples(image))), RIPPLES_SIDE)
    power = ndimage.gaussian_filter(fourier.centred(seen.power, seen.tile), SPECKLE, mode="wrap")
    frequencies = (np.arange(RIPPLES_SIDE) - RIPPLES_SIDE // 2) / RIPPLES_SIDE
    places = np.meshgrid(*(frequencies * side + side // 2 for side in seen.tile), indexing="ij")
    level = ndimage.map_coordinates(np.log(power + 1e-12), places, order=1, mode="grid-wrap")
    fall = ndimage.gaussian_filter(level, FALL_WIDTH * RIPPLES_SIDE, mode="wrap")
    return level - (1 - FALL_KEPT) * fall


def zeros(kernel: ArrayLike, half: bool = False) -> list[Array]:
    """Return the curves along which a kernel wipes frequencies out.

    Each has rows of (across, down) in cycles a pixel, from −0.5 to 0.5. A Gaussian has none, and a
    crooked path only short pieces, where |K| nearly vanishes. With `half`, only what lies to one
    side of the kernel's long axis is given; the rest is the same, turned by 180°.

    >>> sorted(round(float(curve[0, 0]), 2) for curve in zeros(np.ones((1, 5))))
    [-0.4, -0.2, 0.2, 0.4]
    """
    taps = to_grey(as_kernel(kernel))
    count = max(LEAST_SAMPLES, SAMPLES_A_PIXEL * max(taps.shape))
    frequencies = np.linspace(-0.5, 0.5, count + 1)
    places = np.indices(taps.shape).reshape(2, -1)
    centre = np.average(places, axis=1, weights=np.abs(taps).ravel())
    # About its centre, a symmetric kernel's K is real, so it changes sign at each zero.
    down, across = (
        np.exp(-2j * np.pi * np.outer(frequencies, np.arange(side) - middle))
        for side, middle in zip(taps.shape, centre, strict=True)
    )
    transfer = down @ taps @ across.T
    nearby = ndimage.maximum_filter(np.abs(transfer), 1 + 2 * (count // max(taps.shape)))
    wanted = (nearby > LEAST_GAIN) & (np.abs(transfer.imag) < ZERO_DEPTH * nearby)
    if half:
        turn = _long_axis(np.cov(places, aweights=np.abs(taps).ravel(), ddof=0))
        wanted &= math.sin(turn) * frequencies + math.cos(turn) * frequencies[:, None] >= 0
    curves = measure.find_contours(transfer.real, 0, mask=wanted)
    kept = (curve for curve in curves if len(curve) > SAMPLES_A_PIXEL)
    return [measure.approximate_polygon(curve, 0.1)[:, ::-1] / count - 0.5 for curve in kept]


def _long_axis(spread: Array) -> float:
    """Return the angle in radians of a kernel with this covariance. A round one lies level."""
    (down, both), (_, across) = spread.round(3)
    return math.atan2(0.0 - 2 * both, across - down) / 2 % math.pi


def ruler(
    shape: tuple[int, ...], start: tuple[float, float], end: tuple[float, float]
) -> tuple[float, float]:
    """Return a line's length in pixels and its angle, as `kernels.motion` takes them.

    Its ends are (x, y), as shares of the width and the height of an image of this `shape`.

    >>> ruler((100, 200), (0.5, 0.5), (0.5, 0.25))
    (25.0, 90.0)
    """
    right, down = (end[0] - start[0]) * shape[1], (end[1] - start[1]) * shape[0]
    return math.hypot(right, down), math.degrees(math.atan2(-down, right)) % 180


def slopes(image: ArrayLike) -> Array:
    """Return D f: the forward differences down and across, as (2, H, W).

    >>> slopes([[0.0, 0.5, 1.0]])[1].tolist()
    [[0.5, 0.5, 0.0]]
    """
    return gradient.forward(grey(image), wraps=False)


def sobel(image: ArrayLike) -> Array:
    """Return the gradient's length by Sobel's smoothing masks, on the scale of `slopes`."""
    return metrics.sobel_magnitude(grey(image)) / SOBEL_GAIN


def diffusivity(image: ArrayLike, threshold: float) -> Array:
    """Return Perona–Malik's γ = exp(−|D f| / threshold), as a mean over the channels."""
    planes = to_planes(as_image(as_samples(image)))
    return PeronaMalik(threshold=threshold).diffusivity(planes, wraps=False).mean(axis=0)


def profile(
    image: ArrayLike, start: tuple[float, float], end: tuple[float, float]
) -> tuple[Array, Array]:
    """Return distances in pixels, and the values there, along a line.

    Its ends are (x, y), as shares of the width and the height from the top left.
    """
    if (
        np.shape([start, end]) != (2, 2)
        or not 0 <= np.min([start, end]) <= np.max([start, end]) <= 1
    ):
        raise DeblurError("Give each end of the line as (x, y), from 0 to 1, such as (0.2, 0.5).")
    return along_line(grey(image), start, end)
