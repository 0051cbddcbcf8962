"""Total variation regularisation.

References:
Rudin, Osher and Fatemi, "Nonlinear total variation based noise removal algorithms", 1992.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays.images import Array, energy
from ..arrays.running import Progress, in_threads
from ..operators import gradient
from ..solvers.admm import TotalVariationSteps
from ..solvers.history import History, ratio
from ..solvers.problem import Problem
from .base import Dial, Method, Solution, Strength
from .tikhonov import Tikhonov

STEPS_A_CHECK = 5


@dataclass(frozen=True)
class TotalVariation(Method):
    """Minimise ½‖K f − g‖² + weight · Σ |D f|, isotropic, in each channel.

    Edges stay sharp. A higher weight flattens more, until shading breaks into steps.
    """

    weight: Strength = "auto"

    title = "Total variation"
    summary = "Charges a sharp edge no more than a gentle one, so edges survive; texture flattens."
    rules = ("auto", "discrepancy")
    in_image_units = ("weight",)

    def formula(self) -> str:
        return r"\hat f = \arg\min_f \tfrac12 \|Kf - g\|^2 + \lambda \|Lf\|_1,\ \ L = D"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (Dial("weight", "Weight", "λ", 1e-6, 1, "Higher: less noise, flatter shading."),)

    def size(self, problem: Problem, scene: Array) -> float:
        return float(gradient.magnitude(gradient.forward(scene, problem.blur.wraps)).sum()) ** 2

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        plain = float(Tikhonov(penalty="h1").automatic(problem, progress).weight)
        # A fit to the best weights of 150 simulated photographs, JPEG files among them.
        weight = 0.35 * plain ** (1 / 3) * problem.misfit_level
        return self.at(self.dials(problem.blur.shape)[0].nearest(weight))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        blur, observed, history = problem.blur, problem.observed, History()
        settled, limit = (1e-7, 2000) if observed.dtype == np.float64 else (2e-4, 60)
        runs = [
            TotalVariationSteps(blur.channel(c), observed[c : c + 1], float(self.weight))
            for c in range(len(observed))
        ]

        def advance(run: TotalVariationSteps) -> tuple[float, float, float]:
            for _ in range(STEPS_A_CHECK):
                last = blur.frame(run.scene)
                run.step()
            now = blur.frame(run.scene)
            return run.misfit(), energy(now - last), energy(now)

        scale = energy(observed)
        for count in range(STEPS_A_CHECK, limit + 1, STEPS_A_CHECK):
            misfit, moved, size = np.sum(in_threads(advance, runs), axis=0)
            history.record(count, ratio(misfit, scale), ratio(moved, size))
            progress(count / limit)
            if history.change[-1] < settled:
                break
        history.finish(history.change[-1] < settled)
        return Solution(np.concatenate([run.scene for run in runs]), history=history)
