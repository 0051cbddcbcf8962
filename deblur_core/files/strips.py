"""Working on a large image a few rows at a time, so that no whole float copy is made."""

from collections.abc import Callable

import numpy as np

from ..arrays.images import Array, quantise, strips

DTYPES = {8: np.uint8, 16: np.uint16, 32: np.float32}


def by_strips(image: Array, convert: Callable[[slice], Array], depth: int) -> Array:
    """Return what `convert` gives for each strip's rows, clipped to 0..1 and stored at a depth."""
    result = None
    for rows in strips(image):
        part = convert(rows)
        if result is None:
            result = np.empty((len(image), *part.shape[1:]), DTYPES[depth])
        result[rows] = np.clip(part, 0, 1) if depth == 32 else quantise(part, depth)
    assert result is not None
    return result


def scaled(samples: Array, bits: int | None = None) -> Array:
    """Return a float32 copy, with the top code of `bits`, or of the integer type, as 1."""
    with np.errstate(over="ignore", invalid="ignore"):
        image = np.array(samples, np.float32, order="C")
    if samples.dtype.kind in "iu":
        image /= 2**bits - 1 if bits else np.iinfo(samples.dtype).max
    return image


def at_depth(image: Array, depth: int, bits: int | None = None) -> Array:
    """Return the image as contiguous samples of 8 or 16 bits, or for 32 as float32 in 0..1."""
    if depth < 32 and image.dtype == DTYPES[depth] and bits in (None, depth):
        return np.ascontiguousarray(image)
    exact = image.dtype == np.float64
    return by_strips(image, lambda rows: image[rows] if exact else scaled(image[rows], bits), depth)
