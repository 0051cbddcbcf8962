"""Tikhonov regularisation.

References:
Hansen, Nagy and O'Leary, "Deblurring Images: Matrices, Spectra, and Filtering", 2006.
"""

from dataclasses import dataclass

from ..arrays.images import Array, energy
from ..arrays.running import Progress
from ..operators.penalty import ORDERS, Penalty
from ..solvers.krylov import LeastSquares
from ..solvers.problem import Problem
from .base import Choice, Dial, Solution, Strength
from .filtering import Filter, damped, damping_keys, filtered_inverse, invertible

SOLVERS = ("auto", "cg", "gmres", "lsqr")
UNEVEN = (
    "Under the reflect boundary this kernel sees some edge pixels less than others, and L2 "
    "darkens those. H1 does not."
)


@dataclass(frozen=True)
class Tikhonov(Filter):
    """Minimise ‖K f − g‖² + weight · ‖L f‖². A higher weight gives less noise and less detail.

    L is the identity ("l2"), forward differences D ("h1") or DᵀD ("h2"). Under the periodic
    boundary the "auto" solver is the filter conj(K) G / (|K|² + weight · P); under the others it
    is CG. "cg" and "gmres" solve the normal equations and "lsqr" the augmented system.
    Turn `precondition` off to watch them work unaided.
    """

    weight: Strength = "auto"
    penalty: str = "l2"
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

    def formula(self) -> str:
        weight = r"\lambda" if self.penalty == "l2" else r"\mu"
        operator = {"l2": "I", "h1": "D", "h2": r"D^\top D"}[self.penalty]
        return rf"\hat f = \arg\min_f \|Kf - g\|^2 + {weight} \|Lf\|^2,\ \ L = {operator}"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        symbol = "λ" if self.penalty == "l2" else "μ"
        return (Dial("weight", "Weight", symbol, 1e-6, 100, "Higher: less noise, less detail."),)

    def roughness(self, problem: Problem) -> Array:
        return Penalty(problem.blur, ORDERS[self.penalty]).symbol()

    def keys(self, problem: Problem) -> Array:
        return problem.once(
            ("keys", self.penalty), lambda: damping_keys(problem, self.roughness(problem)), True
        )

    def size(self, problem: Problem, scene: Array) -> float:
        return energy(Penalty(problem.blur, ORDERS[self.penalty]).forward(scene))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        if self.solver == "auto" and problem.boundary == "periodic":
            factors = self.factors if self.weight else invertible
            return filtered_inverse(problem, lambda: factors(problem), progress)
        system = LeastSquares(
            Penalty(problem.blur, ORDERS[self.penalty]),
            float(self.weight),
            problem.observed,
            precondition=self.precondition,
            progress=progress,
        )
        scene = {"gmres": system.gmres, "lsqr": system.lsqr}.get(self.solver, system.cg)()
        mirrored_l2 = problem.boundary == "reflect" and self.penalty == "l2"
        uneven = mirrored_l2 and problem.blur.coverage.min() < 0.95
        return Solution(scene, (UNEVEN,) if uneven else (), system.history)
