"""The inverse filter."""

from dataclasses import dataclass

from ..arrays.running import Progress
from ..solvers.problem import Problem
from .base import Method, Solution
from .filtering import filtered_inverse, invertible


@dataclass(frozen=True)
class Inverse(Method):
    """F = G / K where |K| exceeds 1e-5, else 0. Exact without noise, and ruined by any."""

    title = "Inverse"
    summary = "Divides by the blur, and so multiplies the noise where the blur lets little through."

    def formula(self) -> str:
        return r"\hat F = G / K \quad \text{where } |K| > 10^{-5}"

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        return filtered_inverse(problem, lambda: invertible(problem), progress)
