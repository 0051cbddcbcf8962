"""A photo in grey, as pixel values or as light: a blur may have mixed either."""

import numpy as np

from ..arrays.images import Array, to_grey, to_linear

# Pixel values rise about as this power of the light.
GAMMA = 2.2


def grey_in(photo: Array, linear: bool, like: Array | None = None) -> Array:
    """Return grey pixel values, or light that is scaled to about the same contrast.

    The scale is taken from `like`, if another photo has to share it.
    """
    if not linear:
        return to_grey(photo).astype(np.float32)
    sample = (photo if like is None else like)[::4, ::4]
    scale = (np.abs(sample).mean() + 0.02) / (GAMMA * np.abs(to_linear(sample)).mean() + 0.004)
    return (to_grey(to_linear(photo)) * scale).astype(np.float32)


def brightest(photo: Array) -> Array:
    """Return each pixel's greatest channel, which is the first to clip."""
    return photo if photo.ndim == 2 else np.maximum.reduce(np.moveaxis(photo, 2, 0))
