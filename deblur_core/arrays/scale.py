"""Refusing an array whose scale would be misread. Most often it holds 0 to 255 in another type."""

import numpy as np
from numpy.typing import ArrayLike

from ..errors import DeblurError
from .images import Array, as_numbers

# Noise, or a restoration's overshoot, leaves the mean of an image on 0..1 below this.
HIGHEST_MEAN = 1.5
REMEDY = "Pass image.astype(np.uint8) for values of 0 to 255, or else floats from 0 to 1."


def as_samples(values: ArrayLike, what: str = "image", signal: bool = False) -> Array:
    """Return a caller's image as `as_numbers` does, unless its integer type hides its white.

    A list or `astype(int)` gives 64 bits, or on some systems 32, whatever the values stand for.
    """
    array = as_numbers(values, what, signal)
    if _is_wide(array) and np.ndim(values) == 1:
        # A signal has no white, so its whole numbers stand for themselves.
        return array.astype(float)
    if _is_wide(array) and array.any() and (array.itemsize == 8 or array.max() <= 255):
        raise _refusal(array, what)
    return array


def as_unit_samples(values: ArrayLike, what: str = "image", signal: bool = False) -> Array:
    """Return `as_samples` of an image that has to be on the scale where white is 1."""
    array = as_samples(values, what, signal)
    if is_beyond_white(array) or (_is_wide(array) and 0 < array.max() < 2**16):
        raise _refusal(array, what)
    return array


def is_beyond_white(array: Array) -> bool:
    """Return whether floats are on a larger scale than 0..1, and do not merely overshoot it.

    A ruined restoration swings as far below zero as above it. A dark image is told by its values
    all being whole numbers.
    """
    if array.dtype.kind != "f" or (top := array.max()) <= HIGHEST_MEAN or array.min() < -top / 4:
        return False
    return bool(array.mean() > HIGHEST_MEAN or np.array_equal(array, np.rint(array)))


def _is_wide(array: Array) -> bool:
    return array.dtype.kind in "iu" and array.itemsize >= 4


def _refusal(array: Array, what: str) -> DeblurError:
    white = "1" if array.dtype.kind == "f" else f"{np.iinfo(array.dtype).max:.3g}"
    return DeblurError(
        f"The {what} holds {array.min():g} to {array.max():g} as {array.dtype}, in which white is "
        f"{white}. {REMEDY}"
    )
