"""A kernel's size and direction, from its second moments."""

import math

import numpy as np

from .images import Array, to_grey


def spreads(kernel: Array) -> tuple[Array, Array]:
    """Return the kernel's variances across and along it, and those two directions as (x, y)."""
    weights = np.maximum(to_grey(kernel), 0).ravel()
    rows, columns = np.indices(kernel.shape[:2]).reshape(2, -1)
    return np.linalg.eigh(np.cov([columns, -rows], aweights=weights, bias=True))


def reach(kernel: Array) -> float:
    """Return four standard deviations along the kernel, which for a disk is its diameter."""
    return 4 * math.sqrt(max(spreads(kernel)[0][1], 0))
