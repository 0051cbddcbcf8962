"""Total variation regularisation.

References:
Rudin, Osher and Fatemi, "Nonlinear total variation based noise removal algorithms", 1992.
"""

from collections.abc import Iterator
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
        history = History()
        for planes in self._run(problem, history, STEPS_A_CHECK):  # noqa: B007
            progress(history.steps[-1] / _limits(problem)[1])
        return Solution(np.concatenate(planes), history=history)

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        return map(np.concatenate, self._run(problem, history, 1))

    def _run(self, problem: Problem, history: History, batch: int) -> Iterator[list[Array]]:
        """Yield the planes after each batch of steps, through which each has a thread to itself."""
        blur, observed, (settled, limit) = problem.blur, problem.observed, _limits(problem)
        runs = [
            TotalVariationSteps(blur.channel(c), observed[c : c + 1], float(self.weight))
            for c in range(len(observed))
        ]

        def step(run: TotalVariationSteps) -> tuple[float, float, float]:
            last = blur.frame(run.scene)
            run.step()
            now = blur.frame(run.scene)
            return run.misfit(), energy(now - last), energy(now)

        scale, is_settled = energy(observed), False
        while not is_settled and len(history.steps) < limit:
            squares = in_threads(lambda run: [step(run) for _ in range(batch)], runs)
            for misfit, moved, size in np.sum(squares, axis=0):
                history.record(len(history.steps) + 1, ratio(misfit, scale), ratio(moved, size))
            is_settled = len(history.steps) % STEPS_A_CHECK == 0 and history.change[-1] < settled
            yield [run.scene for run in runs]
        history.finish(is_settled)


def _limits(problem: Problem) -> tuple[float, int]:
    """Return the relative change at which a run has settled, and the most steps that it takes."""
    return (1e-7, 2000) if problem.observed.dtype == np.float64 else (2e-4, 60)
