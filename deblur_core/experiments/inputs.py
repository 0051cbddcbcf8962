"""What an experiment is given: an image or a 1-D signal, and a kernel that suits it."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.images import Array, as_image, as_numbers, to_grey
from ..arrays.scale import as_samples, as_unit_samples
from ..errors import DeblurError
from ..kernels import as_kernel


def as_data(values: ArrayLike, what: str, is_scored: bool) -> Array:
    """Return a float image, or a signal as one row. One that `is_scored` must have white at 1."""
    samples = as_samples(values, what, signal=True)
    if is_scored and np.ndim(values) > 1:
        as_unit_samples(samples, what)
    image = as_image(samples)
    # What is worked out from it is kept, so a later change by the caller must not reach it.
    return image.copy() if image.flags.writeable and np.may_share_memory(image, samples) else image


def kernel_for(kernel: ArrayLike, data: Array, is_signal: bool) -> Array:
    """Return the kernel in as few dimensions as the data: grey for grey, one row for a signal."""
    values = as_numbers(kernel, "kernel", signal=True)
    as_kernel(values)
    if values.ndim > data.ndim:
        values = to_grey(values)
    return values.sum(axis=0, keepdims=True) if is_signal else values


def as_strengths(values: ArrayLike) -> Array:
    """Return the strengths that a caller wants swept, as floats."""
    try:
        strengths = np.array(values, float, ndmin=1)
    except (TypeError, ValueError):
        strengths = np.empty(0)
    if strengths.ndim > 1 or not len(strengths):
        raise DeblurError(
            "Give the values as a list of numbers, such as numpy.geomspace(1e-4, 1, 30), "
            "or leave them out."
        )
    return strengths
