"""Telling by a small network whether a blur mixed light or pixel values.

Where light was mixed, bright things spread further into dark ones than dark into bright. Undoing
that on pixel values leaves a dark band on one side of an edge, and the opposite mistake a bright
one. So the network is shown a Wiener restoration under each curve. `training/curve.py` teaches it.
"""

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, to_grey
from ...arrays.moments import reach
from ...arrays.regions import busiest
from ...arrays.resample import reduced, shrunk
from ..quick import quickly_restored
from .runtime import session

# Contrast is averaged over a square of this side, and has this floor, which keeps noise small.
NEARBY, LEAST_CONTRAST = 21, 0.015
# It sees the busiest part of this side, in a copy where the blur reaches at most this many pixels.
SIDE, WIDEST = 448, 32


def shown(photo: Array, kernel: Array) -> Array:
    """Return the network's input planes: both restorations, in units of the local contrast."""
    values = to_grey(photo)
    plain, linear = (quickly_restored(photo, kernel, is_linear) for is_linear in (False, True))
    smooth = ndimage.uniform_filter(values, NEARBY)
    contrast = np.sqrt(ndimage.uniform_filter((plain - smooth) ** 2, NEARBY) + LEAST_CONTRAST**2)
    details = np.array([values - smooth, plain - values, linear - values, 2 * (linear - plain)])
    marks = 3 * np.sqrt(values.clip(0)) - 2, np.log(10 * contrast), np.atleast_3d(photo).max(2) ** 8
    return np.concatenate([np.arcsinh(details / contrast), marks], dtype=np.float32)


def odds_of_light(photo: Array, kernel: Array) -> float:
    """Return the log of the odds that the blur mixed light."""
    factor = max(1, min(reach(kernel) / WIDEST, min(photo.shape[:2]) / WIDEST))
    part = reduced(photo[busiest(photo, round(SIDE * factor))], factor).clip(0, 1)
    planes = shown(part, shrunk(kernel, factor))
    return session("curve").run(None, {"planes": planes[None]})[0].item()
