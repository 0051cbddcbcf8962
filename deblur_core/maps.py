"""An image seen in other ways: its spectrum, its edges, and its values along a line.

All but `diffusivity` are of the grey image.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import metrics
from .arrays import fourier
from .arrays.images import Array, as_image, to_grey, to_planes
from .arrays.resample import along_line
from .arrays.scale import as_samples
from .errors import DeblurError
from .methods import PeronaMalik
from .metrics import laplacian
from .operators import gradient

__all__ = ["diffusivity", "grey", "laplacian", "profile", "slopes", "sobel", "spectrum"]

# Sobel's masks give this many times the slope.
SOBEL_GAIN = 8


def grey(image: ArrayLike) -> Array:
    """Return 0.299 R + 0.587 G + 0.114 B, in floats. A grey image stays as it is."""
    return to_grey(as_image(as_samples(image)))


def spectrum(image: ArrayLike) -> Array:
    """Return the Fourier magnitudes with zero frequency central, scaled so that noise has its σ."""
    values = grey(image)
    return fourier.centred(np.abs(fourier.forward(values)) / values.size**0.5, values.shape)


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
