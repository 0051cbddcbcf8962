"""Perona–Malik regularisation: H1 that lets go at edges.

References:
Perona and Malik, "Scale-space and edge detection using anisotropic diffusion", 1990.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays.images import Array, energy
from ..arrays.running import Progress, in_threads, silent, stage
from ..operators import gradient
from ..operators.penalty import Penalty
from ..solvers.history import History, ratio, relative_change
from ..solvers.least_squares import LeastSquares
from ..solvers.problem import Problem
from .base import Dial, Method, Solution, Strength
from .tikhonov import Tikhonov

SETTLED = 5e-4
# Each round starts from the last, so in float32 a few CG steps are enough.
STEPS_A_ROUND = 8
# Keeps the system solvable where a very low threshold would make γ vanish.
LEAST_DIFFUSIVITY = 1e-6


@dataclass(frozen=True)
class PeronaMalik(Method):
    """Minimise ‖K f − g‖² + weight · ‖L f‖², with L = √γ D and γ = exp(−|D f| / threshold).

    γ comes first from g, then from each result, for at most `iterations` rounds. A higher weight
    smooths more. A lower threshold keeps fainter edges, and too low a one keeps noise as edges.
    """

    weight: Strength = "auto"
    threshold: float = 0.2
    iterations: int = 6

    title = "Perona–Malik"
    summary = "Smooths like H1 in flat areas, but eases off where it finds an edge."
    rules = ("auto", "discrepancy")
    in_image_units = ("threshold",)

    def formula(self) -> str:
        return (
            r"\begin{gathered} \hat f = \arg\min_f \|Kf - g\|^2 + \mu \|Lf\|^2 \\"
            r" L = \sqrt{\gamma}\, D,\ \ \gamma = e^{-|Df| / T} \end{gathered}"
        )

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (
            Dial("weight", "Weight", "μ", 1e-6, 100, "Higher: less noise, less detail."),
            Dial("threshold", "Edge threshold", "T", 0.01, 2, "Steeper gradients count as edges."),
            Dial("iterations", "Rounds", "n", 1, 20, "How often γ is worked out afresh.", True),
        )

    def size(self, problem: Problem, scene: Array) -> float:
        return energy(gradient.forward(scene, problem.blur.wraps))

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        # γ averages below 1 where it matters, which a somewhat higher weight makes up for.
        plain = float(Tikhonov(penalty="h1").automatic(problem, progress).weight)
        dial = self.dials(problem.blur.shape)[0]
        return self.at(dial.nearest(plain * (1 + 0.1 / max(self.threshold, 0.01))))

    def diffusivity(self, planes: Array, wraps: bool) -> Array:
        """Return γ: near 1 in flat areas and near 0 on edges."""
        steepness = gradient.magnitude(gradient.forward(planes, wraps))
        return np.maximum(np.exp(-steepness / max(self.threshold, 1e-9)), LEAST_DIFFUSIVITY)

    def rounds(self, problem: Problem, progress: Progress) -> Iterator[Solution]:
        """Yield the solution after each round. All share one history, which grows."""
        blur, history = problem.blur, History()
        scene = blur.guess(problem.observed)
        quick = problem.observed.dtype == np.float32
        # With a single round there is no later one to finish the job.
        limit = STEPS_A_ROUND * max(1, 6 // self.iterations) if quick else None

        def one_round(channel: int) -> Array:
            plane = slice(channel, channel + 1)
            root = np.sqrt(self.diffusivity(scene[plane], blur.wraps))
            penalty = Penalty(blur.channel(channel), 1, root)
            # Only the calling thread, which takes the first plane, may report.
            report = silent if channel else stage(progress, start, start + 1 / self.iterations)
            weight, observed = float(self.weight), problem.observed[plane]
            return LeastSquares(
                penalty, weight, observed, scene[plane], True, limit, report
            ).solve()

        for count in range(1, self.iterations + 1):
            start = (count - 1) / self.iterations
            scene, last = np.concatenate(in_threads(one_round, range(len(scene)))), scene
            change = relative_change(blur.frame(scene), blur.frame(last))
            history.record(count, ratio(problem.misfit(scene), energy(problem.observed)), change)
            history.finish(True, "round")
            if change >= SETTLED:
                history.stopped = f"Stopped after the {count} round{'s' * (count > 1)} asked for."
            yield Solution(scene, history=history)
            if change < SETTLED:
                return

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        return (solution.scene for solution in self.rounds(problem, silent))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        return deque(self.rounds(problem, progress), maxlen=1)[0]
