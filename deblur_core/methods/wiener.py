"""The Wiener filter.

References:
Wiener, "Extrapolation, Interpolation, and Smoothing of Stationary Time Series", 1949.
"""

from dataclasses import dataclass, replace
from typing import Self

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.periodogram import PIVOT
from ..arrays.running import Progress
from ..errors import check_number
from ..solvers.problem import Problem
from .base import Dial, Solution, Strength
from .filtering import Filter, damped, damping_keys
from .tikhonov import Tikhonov


@dataclass(frozen=True)
class Wiener(Filter):
    """F = conj(K) G / (|K|² + ratio), with ratio = noise_to_signal · (ν / 0.1)^slope.

    ν is in cycles a pixel. With a slope of 0 the ratio is constant, and this is L2 Tikhonov.
    "auto" fits both numbers to the image. A higher ratio gives less noise and less detail.
    """

    noise_to_signal: Strength = "auto"
    slope: float = 0.0

    title = "Wiener"
    summary = "Damps each frequency by its noise-to-signal ratio. A constant ratio is L2 Tikhonov."
    factor = damped

    def formula(self) -> str:
        ratio = r"\lambda" + (rf"\,(\nu / {PIVOT})^{{{self.slope:.2g}}}" if self.slope else "")
        return rf"\hat F = \bar K G \,/\, (|K|^2 + {ratio})"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (
            Dial("noise_to_signal", "Noise to signal", "λ", 1e-6, 100, "Higher: less of both."),
            Dial(
                "slope", "Rise with frequency", "β", 0, 5, "0 is constant; photos want about 2.5."
            ),
        )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("slope", self.slope, 0, 10)

    def keys(self, problem: Problem) -> Array:
        rise = (fourier.radius(problem.blur.grid) / PIVOT) ** self.slope
        return damping_keys(problem, rise.astype(problem.blur.kernel.dtype))

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        return Filter.automatic(replace(self, slope=problem.model.slope), problem, progress)

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        if self.slope and self.noise_to_signal:
            return super().solve(problem, progress)
        return Tikhonov(self.noise_to_signal).solve(problem, progress)
