"""How much fine detail each place has lost, in the direction where it has lost most.

The scorer's cells are coarse, and it takes the crisp lines that run along a streak for sharpness.
This measure is finer and sees a streak, but it is fooled by noise and cannot tell wide blurs apart.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, Shape
from ...arrays.resample import resize

# Second differences across, down and along both diagonals.
BENDS = [[1, -2, 1]], [[1], [-2], [1]], np.diag([0.5, -1, 0.5]), np.diag([0.5, -1, 0.5])[::-1]
# The Gaussian σs of the finest, the fine and the coarse copy, in pixels.
SCALES = 0, 0.7, 2.0
# An energy below this is 8-bit rounding.
FLOOR = 1e-6


class Detail(NamedTuple):
    """Logs of energies: the finest over the fine, the fine over the coarse, and the fine alone."""

    finest_share: Array
    fine_share: Array
    fine_energy: Array


def detail_in(grey: Array, grid: Shape) -> Detail:
    """Return the detail that is left at each place of a grid, in its worst direction."""

    def energy(image: Array, bend: Array) -> Array:
        squares = resize(ndimage.convolve(image, bend) ** 2, grid)
        return ndimage.gaussian_filter(squares, 1) + FLOOR

    copies = (ndimage.gaussian_filter(grey, sigma) for sigma in SCALES)
    finest, fine, coarse = np.log([[energy(one, np.asarray(b)) for b in BENDS] for one in copies])
    return Detail(*np.min([finest - fine, fine - coarse, fine], axis=1))
