"""How much fine detail each place has lost, in the direction where it has lost most.

The scorer's cells are coarse, and it takes the crisp lines that run along a streak for sharpness.
This measure is finer and sees a streak, but it is fooled by noise and cannot tell wide blurs apart.
"""

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, Shape
from ...arrays.resample import resize

# Second differences across, down and along both diagonals.
BENDS = [[1, -2, 1]], [[1], [-2], [1]], np.diag([0.5, -1, 0.5]), np.diag([0.5, -1, 0.5])[::-1]
# The Gaussian σs of the fine and the coarse copy, in pixels.
SCALES = 0.7, 2.0
# An energy below this is 8-bit rounding.
FLOOR = 1e-6


def crispness(grey: Array, grid: Shape) -> Array:
    """Return the log of the fine detail's energy over the coarse detail's, on a grid."""

    def energy(image: Array, bend: Array) -> Array:
        squares = resize(ndimage.convolve(image, bend) ** 2, grid)
        return ndimage.gaussian_filter(squares, 1) + FLOOR

    fine, coarse = (ndimage.gaussian_filter(grey, sigma) for sigma in SCALES)
    ratios = [energy(fine, bend) / energy(coarse, bend) for bend in map(np.asarray, BENDS)]
    return np.log(np.min(ratios, axis=0))
