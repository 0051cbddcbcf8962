"""Spreading values over an image without crossing its edges, by weighted least squares.

It minimises Σ w (x − v)² + Σ a (xᵢ − xⱼ)² over neighbours i and j, whose affinity a falls as their
colours differ. Where the weight w is small, a value comes from round about.

References:
Farbman, Fattal, Lischinski and Szeliski, "Edge-preserving decompositions for multi-scale tone and
    detail manipulation", 2008.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...arrays.images import Array

# Neighbours of one colour have the first affinity, and it halves where they differ by the second.
# The pair ranked blurred pixels above sharp ones best in simulated layered scenes.
AFFINITY, COLOUR_STEP = 40, 0.01


class Smoother:
    """The system for one `guide` image and one set of positive `weights`, factorised once."""

    def __init__(self, guide: Array, weights: Array) -> None:
        self._weights = weights.astype(float)
        index = np.arange(weights.size).reshape(weights.shape)
        first = np.r_[index[:-1].ravel(), index[:, :-1].ravel()]
        second = np.r_[index[1:].ravel(), index[:, 1:].ravel()]
        colours = guide.reshape(weights.size, -1).astype(float)
        steps = np.mean((colours[first] - colours[second]) ** 2, axis=1) / COLOUR_STEP**2
        links = sparse.coo_array((AFFINITY / (1 + steps), (first, second)), (weights.size,) * 2)
        links = links + links.T
        system = sparse.diags_array(links.sum(axis=1) + self._weights.ravel()) - links
        self._factors = splu(system.tocsc(), permc_spec="MMD_AT_PLUS_A")

    def __call__(self, values: Array) -> Array:
        """Return the values, smoothed."""
        return self._factors.solve((self._weights * values).ravel()).reshape(values.shape)
