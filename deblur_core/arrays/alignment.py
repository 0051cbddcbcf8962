"""The whole-pixel shift that brings an image closest to a reference.

A kernel that is off its centre only moves the picture, so an unknown blur fixes no position.
"""

import numpy as np

from . import fourier
from .images import Array

# A shift is sought up to this share of each side, so that most of the picture is always compared.
MOST_SHIFT = 1 / 8


class Alignment:
    """Shifts against one reference, whose spectrum is computed once. All arrays are planes."""

    def __init__(self, reference: Array) -> None:
        self.reference = reference
        height, width = reference.shape[1:]
        down, across = int(height * MOST_SHIFT), int(width * MOST_SHIFT)
        self.downs, self.rights = np.arange(-down, down + 1), np.arange(-across, across + 1)
        self.grid = fourier.fast_grid(height + down, width + across)
        # Without the common level, the sums below lose less to rounding.
        self.level = float(reference.mean())
        self.spectrum = fourier.forward(reference - self.level, self.grid).conj()
        self.squares = self._sums_of_squares(reference - self.level)[::-1, ::-1]
        self.counts = np.outer(height - np.abs(self.downs), width - np.abs(self.rights))

    def shift(self, planes: Array) -> tuple[int, int]:
        """Return how far down and right the planes lie: where the overlap differs least."""
        values = planes - self.level
        products = (fourier.forward(values, self.grid) * self.spectrum).sum(axis=0)
        cross = fourier.inverse(products, self.grid)[np.ix_(self.downs, self.rights)]
        errors = (self.squares + self._sums_of_squares(values) - 2 * cross) / self.counts
        row, column = np.unravel_index(errors.argmin(), errors.shape)
        found = int(self.downs[row]), int(self.rights[column])
        # Rounding must not choose a shift that is no better than none, as along a stripe.
        return min((0, 0), found, key=lambda shift: self._error_at(planes, shift))

    def overlap(self, planes: Array, shift: tuple[int, int] | None = None) -> tuple[Array, Array]:
        """Return the parts of the reference and of the planes that show the same scene."""
        down, right = shift or self.shift(planes)
        return _shown(self.reference, -down, -right), _shown(planes, down, right)

    def error(self, planes: Array) -> float:
        """Return the mean squared error of the overlap."""
        return self._error_at(planes, self.shift(planes))

    def _error_at(self, planes: Array, shift: tuple[int, int]) -> float:
        return float(np.square(np.subtract(*self.overlap(planes, shift))).mean(dtype=np.float64))

    def _sums_of_squares(self, planes: Array) -> Array:
        """Return the sum of squares of `_shown` at every shift."""
        sums = np.square(planes).sum(axis=0)
        for shifts in self.downs, self.rights:
            running = np.pad(sums.cumsum(axis=0, dtype=np.float64), ((1, 0), (0, 0)))
            sums = (running[len(sums) + np.minimum(shifts, 0)] - running[np.maximum(shifts, 0)]).T
        return sums


def _shown(planes: Array, down: int, right: int) -> Array:
    """Return what stays in the frame when planes that lie so far down and right are moved back."""
    height, width = planes.shape[1:]
    return planes[:, max(down, 0) : height + min(down, 0), max(right, 0) : width + min(right, 0)]
