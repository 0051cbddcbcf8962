"""CGLS: conjugate gradients on the least-squares problem, stopped early.

References:
Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems", 1952.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Self

import numpy as np

from ...arrays.images import Array, energy
from ...arrays.running import Progress
from ...solvers import krylov
from ...solvers.problem import Problem
from ..expected_error import expected_errors
from ..frequency_bins import FrequencyBins
from .early_stopping import EarlyStopping, step_weights
from .landweber import landweber_factor


@dataclass(frozen=True)
class CGLS(EarlyStopping):
    """Conjugate gradients on KᵀK f = Kᵀg from zero, with no penalty. Its iterates are LSQR's.

    More iterations give more detail and more noise. It needs far fewer than Landweber does.
    """

    title = "CGLS"
    summary = "Fits the data by conjugate gradients, with no penalty. Stopping early smooths."
    most_iterations = 500

    def formula(self) -> str:
        return (
            r"\begin{gathered} f_n = \arg\min_f \|Kf - g\| \\"
            r" \text{among sums of } (K^\top K)^j K^\top g,\ \ j < \text{steps} \end{gathered}"
        )

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        """Take the steps on the spectrum's histogram, where each shows its filter factors."""
        bins = FrequencyBins(problem.blur.gain, landweber_factor)
        scene, noise = expected_errors(problem, bins)
        values = np.sqrt(bins.levels)
        data = values * np.sqrt(scene + noise)
        run = krylov.cgls(lambda x: values * x, lambda r: values * r, data, 1.0)
        errors = []
        for _, (_, residual) in zip(range(self.most_iterations), run, strict=False):
            lost = np.divide(residual, data, out=np.ones(len(data)), where=data > 0)
            errors.append(scene @ lost**2 + noise @ (1 - lost) ** 2)
        return self.at(1 + int(np.argmin(errors or [0])))

    def steps(self, problem: Problem) -> Iterator[tuple[Array, float]]:
        blur, residual = problem.blur, problem.observed
        scene = np.zeros((len(residual), *blur.scene_shape), residual.dtype)
        run = krylov.cgls(blur.forward, blur.adjoint, problem.observed, step_weights(blur))
        for scene, residual in run:
            yield scene, energy(residual)
        # It has reached the least-squares solution, where further steps stay.
        yield from repeat((scene, energy(residual)))
