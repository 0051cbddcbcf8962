"""The blur as SciPy's `LinearOperator`, for solvers of other libraries."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import linalg

from .arrays.images import Array, as_numbers
from .degrade import inner
from .errors import DeblurError, check_choice, check_whole
from .kernels import as_kernel
from .operators.blur import BOUNDARIES, Blur


def operator(
    kernel: ArrayLike, shape: tuple[int, ...], boundary: str = "periodic"
) -> linalg.LinearOperator:
    """Return K, which blurs a flattened grey image of this `shape` as `blur` does, and its adjoint.

    Under the open boundary K has fewer rows than columns, since an open blur is smaller than its
    scene. A signal's `shape` is (length,).

    >>> K = operator([[1, 2, 1]], (1, 5), "open")
    >>> K.shape, (K @ np.arange(5.0)).round(9).tolist()
    ((3, 5), [1.0, 2.0, 3.0])
    """
    check_choice("boundary", boundary, BOUNDARIES)
    sides = [check_whole("shape's side", side, 1) for side in np.ravel(shape).tolist()]
    taps = as_kernel(as_numbers(kernel, "kernel", signal=True))
    if len(sides) not in (1, 2) or taps.ndim > 2:
        raise DeblurError(
            "The operator acts on one grey image. Give its shape as (height, width), and a grey "
            "kernel; for colour, apply it to each channel."
        )
    if len(sides) == 1:
        sides, taps = [1, *sides], taps.sum(axis=0, keepdims=True)
    blur = Blur(taps, (1, *sides), "zero" if boundary == "open" else boundary, np.float64)

    def seen(planes: Array) -> Array:
        return inner(planes[0], taps.shape) if boundary == "open" else planes[0]

    def forward(vector: Array) -> Array:
        return seen(blur.forward(np.reshape(vector, (1, *sides)).astype(float))).ravel()

    def adjoint(vector: Array) -> Array:
        planes = np.zeros((1, *sides))
        part = seen(planes)
        part[...] = np.reshape(vector, part.shape)
        return blur.adjoint(planes).ravel()

    size = seen(np.empty((1, *sides))).size, math.prod(sides)
    return linalg.LinearOperator(size, forward, adjoint, dtype=np.float64)
