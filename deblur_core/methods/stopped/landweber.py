"""Landweber's iteration: gradient descent on the residual, stopped early.

References:
Landweber, "An iteration formula for Fredholm integral equations of the first kind", 1951.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import linalg

from ...arrays import fourier
from ...arrays.images import Array, dot, energy
from ...arrays.running import Progress
from ...operators.blur import Blur
from ...solvers import completion
from ...solvers.history import History, ratio
from ...solvers.problem import Problem
from ..base import Solution
from ..filtering import Filter, filtered_inverse
from .early_stopping import EarlyStopping, asked_for, step_weights

# The residual at which the search for ‖K‖² stops. The norm itself is then far closer than this.
NORM_TOLERANCE = 1e-3


def landweber_factor(keys: Array, iterations: Array | float) -> Array:
    """Return φ = 1 − (1 − τ s²)ⁿ, given keys τ s²."""
    return -np.expm1(iterations * np.log1p(-np.minimum(keys, 1 - np.finfo(keys.dtype).eps)))


@dataclass(frozen=True)
class Landweber(EarlyStopping, Filter):
    """f ← f + τ Kᵀ(g − K f) from zero, with τ = 1 / ‖K‖².

    More iterations give more detail and more noise. It is linear: under the periodic boundary its
    filter factors give any iterate at once.
    """

    title = "Landweber"
    summary = "Takes small steps downhill on the residual. Stopping early smooths."
    most_iterations = 2000
    factor = landweber_factor

    def formula(self) -> str:
        return r"f_{n+1} = f_n + \tau K^\top (g - K f_n),\ \ \tau = 1 / \|K\|^2"

    def keys(self, problem: Problem) -> Array:
        return problem.blur.gain / problem.blur.gain.max()

    def steps(self, problem: Problem) -> Iterator[tuple[Array, float]]:
        blur, residual = problem.blur, problem.observed
        length = step_weights(blur) / problem.once("norm", lambda: _squared_norm(blur), shared=True)
        scene = np.zeros((len(residual), *blur.scene_shape), residual.dtype)
        while True:
            scene = scene + length * blur.adjoint(residual)
            residual = problem.observed - blur.forward(scene)
            yield scene, energy(residual)

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        if not self.is_diagonal(problem):
            return super().solve(problem, progress)
        scene = filtered_inverse(problem, lambda: self.factors(problem), progress).scene
        return Solution(scene, history=self._history(problem, progress))

    def _history(self, problem: Problem, progress: Progress) -> History:
        """Return the history of the steps, by taking them on the spectrum's histogram."""
        bins, history, total = self.bins(problem), History(), int(self.iterations)

        def gathered() -> Array:
            power = fourier.power(completion.spectra(problem))
            return bins.gather(power * fourier.multiplicity(problem.blur.grid))

        power = problem.once("landweber power", gathered)
        keys = np.minimum(bins.levels, 1)
        kept, inverted, scale = np.zeros(len(keys)), power / keys, float(power.sum())
        for count in range(1, total + 1):
            step = keys * (1 - kept)
            kept += step
            change = ratio(dot(inverted, step**2), dot(inverted, kept**2))
            history.record(count, ratio(dot(power, (1 - kept) ** 2), scale), change)
            progress(count / total)
        history.stopped = asked_for(total)
        return history


def _squared_norm(blur: Blur) -> float:
    """Return ‖K‖², the largest eigenvalue of KᵀK, with the scene weighted as its steps are."""
    shape = len(blur.kernel), *blur.scene_shape
    if blur.boundary == "periodic" or (size := int(np.prod(shape))) < 3:
        return float(blur.gain.max())
    root = np.sqrt(step_weights(blur))

    def normal(vector: Array) -> Array:
        return (root * blur.normal(root * vector.reshape(shape))).ravel()

    product = linalg.LinearOperator((size, size), normal, dtype=float)
    start = (np.ones(shape) / root).ravel()
    return float(linalg.eigsh(product, 1, v0=start, tol=NORM_TOLERANCE)[0][0])
