"""The least and the greatest value in a square round each pixel: erosion and dilation.

They give what SciPy's `minimum_filter` and `maximum_filter` do, several times as fast, by doubling
the window with whole-array operations.
"""

import numpy as np

from .images import Array


def local_minimum(plane: Array, side: int) -> Array:
    """Return the least value in the square of this side round each pixel."""
    return _extreme(np.minimum, plane, side)


def local_maximum(plane: Array, side: int) -> Array:
    """Return the greatest value in the square of this side round each pixel."""
    return _extreme(np.maximum, plane, side)


def _extreme(of_two: np.ufunc, plane: Array, side: int) -> Array:
    result, covered = np.pad(plane, (side // 2, (side - 1) // 2), "symmetric"), 1
    while covered < side:
        step = min(covered, side - covered)
        result = of_two(result[:-step], result[step:])
        result = of_two(result[:, :-step], result[:, step:])
        covered += step
    return result
