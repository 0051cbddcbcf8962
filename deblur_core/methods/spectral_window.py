"""The inverse filter with a hard cut-off."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from ..solvers.problem import Problem
from .base import Dial, Strength
from .filtering import Filter, invertible


@dataclass(frozen=True)
class SpectralWindow(Filter):
    """F = G / K inside the radius `cutoff`, and 0 outside it.

    The cut-off Ω is in cycles across the image's longer side. A higher one gives more detail and
    more noise; its hard edge rings at any setting.
    """

    cutoff: Strength = "auto"

    title = "Spectral window"
    summary = "Inverts the frequencies up to Ω and drops the rest. The hard cut causes ringing."

    def formula(self) -> str:
        return r"\hat F = G / K \ \text{ if } |\omega| \le \Omega, \text{ else } 0"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        corner = max(2, math.ceil(max(shape) / math.sqrt(2)))
        told = "Cycles across the longer side. Higher: more detail, more noise."
        return (Dial("cutoff", "Cut-off", "Ω", 1, corner, told, smooths=False),)

    def keys(self, problem: Problem) -> Array:
        def cycles() -> Array:
            # Rounding keeps a frequency that lies exactly on the circle inside it.
            radius = np.round(fourier.radius(problem.blur.grid) * max(problem.blur.shape), 9)
            return np.where(invertible(problem), radius, np.inf)

        return problem.once("cycles", cycles, shared=True)
