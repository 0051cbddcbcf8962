"""Levelling a photo, so that its dim parts say as much about the blur as its lamps do.

Bright, thin trails look sharp, and they outweigh everything else in both the spectrum and the
search. So gradients near clipped pixels are dropped, the strongest of the rest are turned down to
the size of the usual ones, and the image is integrated back from them.
"""

import numpy as np
from scipy import fft, ndimage

from ..images import Array
from ..operators import gradient

# A photo that is bright nearly everywhere, such as a page, has nothing else to go by.
MOST_DROPPED = 0.75


def levelled(grey: Array, bright: Array, reach: float) -> Array:
    """Return the image levelled for a blur of about `reach` pixels. `bright` marks clipping."""
    side = max(5, round(reach)) | 1
    slopes = gradient.forward(grey, False)
    strength = _spread(slopes[0] ** 2 + slopes[1] ** 2, side)
    dropped = _spread(bright.astype(np.float32), side)
    if dropped.mean() > MOST_DROPPED:
        dropped = np.zeros_like(dropped)
    usual = np.median(strength[::3, ::3][dropped[::3, ::3] < 0.99]) + 1e-12
    slopes *= (1 - dropped) / np.sqrt(1 + strength / usual)
    return _integrated(slopes)


def _spread(values: Array, side: int) -> Array:
    """Return the greatest value nearby, feathered."""
    return np.maximum(
        ndimage.uniform_filter(ndimage.maximum_filter(values, side), side // 2 | 1), 0
    )


def _integrated(slopes: Array) -> Array:
    """Return the image whose gradients are nearest to these: a Poisson solve, by the DCT."""
    down, across = (
        4 * np.sin(np.pi * np.arange(n, dtype=np.float32) / (2 * n)) ** 2 for n in slopes.shape[1:]
    )
    symbol = down[:, None] + across
    symbol[0, 0] = np.inf
    return fft.idctn(fft.dctn(gradient.adjoint(slopes, False)) / symbol)
