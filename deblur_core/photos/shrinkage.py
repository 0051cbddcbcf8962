"""Wiener shrinkage in sliding DCT blocks, which keeps texture that total variation flattens."""

import numpy as np
from scipy import fft

from ..images import Array

SIZE = 8
# Where the blocks start, as (row, column): a skewed lattice that meets every row and column.
OFFSETS = [(row, 3 * row % SIZE) for row in range(SIZE)]
# Block rows handled at once: few enough to stay in the processor's cache.
STRIP = 8

_ONE_WAY = fft.dct(np.eye(SIZE), axis=0, norm="ortho")
_BASIS = np.kron(_ONE_WAY, _ONE_WAY)


def shrink(noisy: Array, pilot: Array, variance: float, shift: int = 0) -> Array:
    """Scale each coefficient of `noisy` by p² / (p² + variance), p being the pilot's.

    Both are periodic planes. Where blocks overlap, those that let least noise through count most.
    `shift` moves the lattice, so that repeated calls leave no pattern.
    """
    height, width = noisy.shape
    rows, columns = -(-height // SIZE) + 1, -(-width // SIZE) + 1
    padding = (SIZE, rows * SIZE - height), (SIZE, columns * SIZE - width)
    both = np.pad([noisy, pilot], ((0, 0), *padding), "wrap")
    total, weights = np.zeros((2, *both.shape[1:]), noisy.dtype)
    synthesis = _BASIS.astype(noisy.dtype)
    analysis = np.ascontiguousarray(synthesis.T)
    for first in range(0, rows, STRIP):
        count = min(STRIP, rows - first)
        for top, left in OFFSETS:
            top, left = top + first * SIZE, (left + shift) % SIZE
            area = slice(top, top + count * SIZE), slice(left, left + columns * SIZE)
            blocks = both[:, *area].reshape(2, count, SIZE, columns, SIZE).swapaxes(2, 3)
            values, gain = blocks.reshape(2, count, columns, -1) @ analysis
            gain *= gain
            gain /= gain + variance
            gain[..., 0] = 1
            weight = 1 / (np.einsum("...i,...i->...", gain, gain) + 1)
            values *= gain
            values *= weight[..., None]
            restored = (values @ synthesis).reshape(count, columns, SIZE, SIZE).swapaxes(1, 2)
            total[area] += restored.reshape(count * SIZE, -1)
            weights[area] += weight.repeat(SIZE, 1).repeat(SIZE, 0)
    frame = slice(SIZE, SIZE + height), slice(SIZE, SIZE + width)
    return total[frame] / weights[frame]
