"""A quick restoration of grey images: one Wiener filter, with the frame's edges allowed for."""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, from_linear, to_grey, to_linear

# The filter's H1 weight, which forgives a kernel that is only estimated.
SMOOTHING = 0.015
# Beyond the frame, the image is continued in so many rounds by one that the kernel could have made.
FILL_ROUNDS = 2


def quickly_restored(photo: Array, kernel: Array, linear: bool) -> Array:
    """Return a photo in grey with a blur undone. If `linear`, the blur mixed light."""
    grey = to_grey(to_linear(photo) if linear else photo).astype(np.float32)
    height, width = grey.shape
    grid = fourier.fast_grid(height + kernel.shape[0], width + kernel.shape[1])
    transfer = fourier.transfer(kernel.astype(np.float32), grid)
    rough = fourier.difference_symbol(grid, np.float32)
    undoing = transfer.conj() / (fourier.power(transfer) + SMOOTHING * rough)
    extended = fourier.bridge(grey, grid)
    for _ in range(FILL_ROUNDS):
        extended = fourier.filtered(extended, undoing * transfer)
        extended[:height, :width] = grey
    restored = fourier.filtered(extended, undoing)[:height, :width]
    return from_linear(restored.clip(0, None)) if linear else restored
