"""A filter whose factor is a function of the caller's."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays.images import Array
from ...solvers.problem import Problem
from ..base import Dial, Strength
from ..filtering import Filter
from ..frequency_bins import Factor
from .supplied import check_function, returned


def tikhonov_factor(s: Array, weight: float) -> Array:
    """Return s² / (s² + weight)."""
    return s**2 / (s**2 + weight)


@dataclass(frozen=True)
class FilterFactor(Filter):
    """F = φ G / K, with φ = `function(s, weight)` for an array of singular values s = |K|.

    The rules take a higher weight to be smoother, and search from 1e-6 to 100.
    """

    weight: Strength = "auto"
    function: Callable[[Array, float], Array] = tikhonov_factor

    title = "Filter factor"
    summary = "Keeps a share φ of each component of the plain inverse."

    def __post_init__(self) -> None:
        super().__post_init__()
        check_function("filter factor", self.function, "s, weight")

    def formula(self) -> str:
        return r"\hat F = \varphi(|K|, \lambda)\, G / K"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (Dial("weight", "Weight", "λ", 1e-6, 100, "Higher: less noise, less detail."),)

    def keys(self, problem: Problem) -> Array:
        return problem.blur.gain

    def factor_function(self) -> Factor:
        def at(keys: Array, weight: float) -> Array:
            return returned("filter factor", self.function(np.sqrt(keys), weight), keys)

        def factor(keys: Array, weights: Array | float) -> Array:
            if np.ndim(weights):
                return np.array([at(keys, weight) for weight in np.ravel(weights).tolist()])
            return at(keys, float(weights))

        return factor
