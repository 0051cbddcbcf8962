"""Tikhonov regularisation.

References:
Hansen, Nagy and O'Leary, "Deblurring Images: Matrices, Spectra, and Filtering", 2006.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays.images import Array, as_numbers, energy
from ..arrays.running import Progress, silent
from ..errors import DeblurError
from ..operators.penalty import ORDERS, Penalty, StencilPenalty, darkened
from ..solvers.history import History
from ..solvers.least_squares import LeastSquares
from ..solvers.problem import Problem
from .base import Choice, Dial, Solution, Strength
from .filtering import Filter, damped, damping_keys, filtered_inverse, invertible

SOLVERS = ("auto", "cg", "gmres", "lsqr")


@dataclass(frozen=True)
class Tikhonov(Filter):
    """Minimise ‖K f − g‖² + weight · ‖L f‖². A higher weight gives less noise and less detail.

    L is the identity ("l2"), forward differences D ("h1"), DᵀD ("h2"), or convolution with a
    stencil: a small 2-D array. Under the periodic boundary the "auto" solver is the filter
    conj(K) G / (|K|² + weight · P); under the others it is CG. "cg" and "gmres" solve the normal
    equations and "lsqr" the augmented system. Turn `precondition` off to watch them work unaided.
    """

    weight: Strength = "auto"
    # A name, or a stencil, which is kept as a tuple of rows so that the method stays hashable.
    penalty: Any = "l2"
    solver: str = "auto"
    precondition: bool = True

    title = "Tikhonov"
    summary = "Trades fit to the data against the size (L2), slope (H1) or curvature (H2) of f."
    choices = (
        Choice(
            "penalty", "Penalty", tuple(ORDERS), "What is kept small: size, slope or curvature."
        ),
        Choice(
            "solver", "Solver", SOLVERS, "The direct filter, or an iterative route to it.", True
        ),
        Choice(
            "precondition",
            "Precondition",
            (True, False),
            "Help an iterative solver with a Fourier approximation of the inverse.",
            True,
        ),
    )
    factor = damped

    def __post_init__(self) -> None:
        if not isinstance(self.penalty, str):
            object.__setattr__(self, "penalty", _as_stencil(self.penalty))
        super().__post_init__()

    def _check(self, choice: Choice) -> None:
        if isinstance(self.penalty, str) or choice.field != "penalty":
            super()._check(choice)

    def formula(self) -> str:
        weight = r"\lambda" if self.penalty == "l2" else r"\mu"
        operators = {"l2": "I", "h1": "D", "h2": r"D^\top D"}
        operator = operators.get(self.penalty, r"\text{a stencil}")
        return rf"\hat f = \arg\min_f \|Kf - g\|^2 + {weight} \|Lf\|^2,\ \ L = {operator}"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        symbol = "λ" if self.penalty == "l2" else "μ"
        return (Dial("weight", "Weight", symbol, 1e-6, 100, "Higher: less noise, less detail."),)

    def operator(self, problem: Problem) -> Penalty:
        """Return L."""
        if isinstance(self.penalty, str):
            return Penalty(problem.blur, ORDERS[self.penalty])
        return StencilPenalty(problem.blur, np.array(self.penalty))

    def roughness(self, problem: Problem) -> Array:
        return self.operator(problem).symbol()

    def keys(self, problem: Problem) -> Array:
        return problem.once(
            ("keys", self.penalty), lambda: damping_keys(problem, self.roughness(problem)), True
        )

    def size(self, problem: Problem, scene: Array) -> float:
        return energy(self.operator(problem).forward(scene))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        if self._is_direct(problem):
            factors = self.factors if self.weight else invertible
            return filtered_inverse(problem, lambda: factors(problem), progress)
        system = self._system(problem, progress)
        scene = system.solve(self._route)
        notes = darkened(problem.blur) if self.penalty == "l2" else ()
        return Solution(scene, notes, system.history)

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        if self._is_direct(problem):
            return super().iterates(problem, history)
        system = self._system(problem, silent)
        system.history = history
        return system.iterates(self._route)

    @property
    def _route(self) -> str:
        return "cg" if self.solver == "auto" else self.solver

    def _is_direct(self, problem: Problem) -> bool:
        return self.solver == "auto" and problem.boundary == "periodic"

    def _system(self, problem: Problem, progress: Progress) -> LeastSquares:
        return LeastSquares(
            self.operator(problem),
            float(self.weight),
            problem.observed,
            precondition=self.precondition,
            progress=progress,
        )


def _as_stencil(values: Any) -> tuple[tuple[float, ...], ...]:
    stencil = as_numbers(values, "penalty's stencil", signal=True)
    if stencil.ndim > 2 or not stencil.any():
        raise DeblurError(
            "A penalty's stencil is a small 2-D array with some value that is not zero, such as "
            "[[0, 1, 0], [1, -4, 1], [0, 1, 0]]."
        )
    return tuple(map(tuple, stencil.astype(float).tolist()))
