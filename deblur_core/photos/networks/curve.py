"""Telling by a small network whether a blur mixed light or pixel values.

Where light was mixed, bright things spread further into dark ones than dark into bright. Undoing
that on pixel values leaves a dark band on one side of an edge, and the opposite mistake a bright
one. So the network is shown a Wiener restoration under each curve. `training/curve.py` teaches it.
"""

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array, from_linear, to_grey, to_linear
from ...arrays.moments import reach
from ...arrays.regions import busiest
from ...arrays.resample import reduced, shrunk
from .runtime import session

# The filters' H1 weight, which forgives a kernel that is only estimated.
SMOOTHING = 0.015
# Beyond the frame, the image is continued in so many rounds by one that the kernel could have made.
FILL_ROUNDS = 2
# Contrast is averaged over a square of this side, and has this floor, which keeps noise small.
NEARBY, LEAST_CONTRAST = 21, 0.015
# It sees the busiest part of this side, in a copy where the blur reaches at most this many pixels.
SIDE, WIDEST = 448, 32


def shown(photo: Array, kernel: Array) -> Array:
    """Return the network's input planes: both restorations, in units of the local contrast."""
    values, light = to_grey(photo), to_grey(to_linear(photo))
    plain, linear = _restored(np.array([values, light], np.float32), kernel)
    linear = from_linear(linear.clip(0, None))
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


def _restored(greys: Array, kernel: Array) -> Array:
    height, width = greys.shape[1:]
    grid = fourier.fast_grid(height + kernel.shape[0], width + kernel.shape[1])
    transfer = fourier.transfer(kernel.astype(np.float32), grid)
    rough = fourier.difference_symbol(grid, np.float32)
    undoing = transfer.conj() / (fourier.power(transfer) + SMOOTHING * rough)
    extended = fourier.bridge(greys, grid)
    for _ in range(FILL_ROUNDS):
        extended = fourier.filtered(extended, undoing * transfer)
        extended[:, :height, :width] = greys
    return fourier.filtered(extended, undoing)[:, :height, :width]
