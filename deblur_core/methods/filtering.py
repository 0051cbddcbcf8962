"""Linear methods, which keep a fraction φ of each singular component of the plain inverse.

References:
Hansen, Nagy and O'Leary, "Deblurring Images: Matrices, Spectra, and Filtering", 2006.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.running import Progress, together
from ..solvers import completion
from ..solvers.problem import Problem
from .base import Method, Solution
from .expected_error import least_expected_error
from .frequency_bins import Factor, FrequencyBins

# The inverse leaves out frequencies where |K| is no more than this.
WEAKEST = 1e-5


@dataclass(frozen=True)
class Filter(Method):
    """A method whose filter factors φ depend on the strength and on one key for each frequency."""

    rules: ClassVar[tuple[str, ...]] = ("auto", "discrepancy", "lcurve", "gcv")
    # φ from key and strength. None is a hard cut: 1 where the key is at most the strength.
    factor: ClassVar[Factor | None] = None

    @abstractmethod
    def keys(self, problem: Problem) -> Array:
        """Return the key of each frequency of the blur's grid."""

    def factor_function(self) -> Factor | None:
        """Return the `factor`."""
        return type(self).factor

    def roughness(self, problem: Problem) -> Array | float:
        """Return P, by which the L-curve weighs each frequency of the solution."""
        return 1.0

    def is_diagonal(self, problem: Problem) -> bool:
        """Return whether the Fourier transform describes this method on this problem exactly."""
        return problem.boundary == "periodic"

    def bins(self, problem: Problem) -> FrequencyBins:
        """Return the frequencies binned by key, for summing filter factors at any strength."""
        return problem.once(
            ("bins", self.at(1)),
            lambda: FrequencyBins(self.keys(problem), self.factor_function()),
            shared=True,
        )

    def factors(self, problem: Problem) -> Array:
        """Return φ at each frequency."""
        keys, factor = self.keys(problem), self.factor_function()
        return keys <= self.strength if factor is None else factor(keys, float(self.strength))

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        dial = self.dials(problem.blur.shape)[0]
        return self.at(least_expected_error(problem, self.bins(problem), dial))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        return filtered_inverse(problem, lambda: self.factors(problem), progress)


def invertible(problem: Problem) -> Array:
    """Return where the blur is strong enough to divide by."""
    return problem.blur.gain > WEAKEST**2


def filtered_inverse(
    problem: Problem, factors: Callable[[], Array], progress: Progress
) -> Solution:
    """Return the scene whose spectrum is φ G / K: one multiply and one inverse transform."""
    blur = problem.blur
    spectra, response = together(
        lambda: completion.spectra(problem, progress), lambda: factors() * blur.reciprocal
    )
    planes = fourier.inverse_interleaved(spectra * response, blur.grid)
    return Solution(planes if blur.wraps else blur.frame(planes), completion.notes(problem))


def damped(keys: Array, weight: Array | float) -> Array:
    """Return Tikhonov's φ = |K|² / (|K|² + weight · P), given keys |K|² / P."""
    return keys / (keys + weight)


def damping_keys(problem: Problem, roughness: Array) -> Array:
    """Return |K|² / P, kept finite and above zero."""
    return problem.blur.gain / np.maximum(roughness, 1e-20)
