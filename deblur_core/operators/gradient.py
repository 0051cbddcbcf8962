"""Forward differences D. Unless they wrap, the last one in each direction is zero."""

import numpy as np

from ..arrays.images import Array


def forward(planes: Array, wraps: bool) -> Array:
    """Return D f: the vertical and the horizontal differences, stacked on a new first axis."""
    both = np.empty((2, *planes.shape), planes.dtype)
    down, across = both
    np.subtract(planes[..., 1:, :], planes[..., :-1, :], out=down[..., :-1, :])
    np.subtract(planes[..., 1:], planes[..., :-1], out=across[..., :-1])
    down[..., -1, :] = planes[..., 0, :] - planes[..., -1, :] if wraps else 0
    across[..., -1] = planes[..., 0] - planes[..., -1] if wraps else 0
    return both


def adjoint(both: Array, wraps: bool) -> Array:
    """Return Dᵀ z, which is minus the divergence."""
    down, across = both
    total = np.add(down, across)
    np.negative(total, out=total)
    total[..., 1:, :] += down[..., :-1, :]
    total[..., 1:] += across[..., :-1]
    end = 0 if wraps else -1
    total[..., end, :] += down[..., -1, :]
    total[..., end] += across[..., -1]
    return total


def magnitude(both: Array) -> Array:
    """Return the length of the gradient at each pixel."""
    squared = np.square(both[0])
    squared += np.square(both[1])
    return np.sqrt(squared, out=squared)
