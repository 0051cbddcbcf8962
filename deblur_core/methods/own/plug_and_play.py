"""Plug and play: any denoiser as the prior, by half-quadratic splitting.

References:
Venkatakrishnan, Bouman and Wohlberg, "Plug-and-play priors for model based reconstruction", 2013.
Zhang, Li, Zuo, Zhang, Van Gool and Timofte, "Plug-and-play image restoration with deep denoiser
    prior", 2021.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import skimage

from ...arrays import fourier
from ...arrays.images import Array, energy, from_planes, to_planes
from ...arrays.running import Progress
from ...operators.penalty import Penalty
from ...solvers.history import History, ratio, relative_change
from ...solvers.least_squares import LeastSquares
from ...solvers.problem import Problem
from ..base import Dial, Method, Solution, Strength
from ..stopped.early_stopping import asked_for
from .supplied import check_function, returned

# The noise level that the denoiser is first told, as a multiple of the weight, where it ends.
FIRST_LEVEL = 10
# The Tikhonov step's weight in the last round. Earlier ones fall as the level's square rises.
LAST_PULL = 0.23
# Each round starts from the last, so in float32 a few CG steps are enough.
STEPS_A_ROUND = 30


def total_variation(image: Array, sigma: float) -> Array:
    """Return scikit-image's total variation denoising."""
    axis = -1 if image.ndim == 3 else None
    return skimage.restoration.denoise_tv_chambolle(image, weight=sigma, channel_axis=axis)


@dataclass(frozen=True)
class PlugAndPlay(Method):
    """Alternate f = argmin ‖K f − g‖² + ρ ‖f − z‖² with z = `denoiser(f, σ)`, from z = g.

    The denoiser takes an image and a noise level, and returns an image. σ falls from round to
    round and ends at `weight`, the noise allowed for: a higher one is smoother. ρ rises as 1 / σ².
    """

    weight: Strength = "auto"
    denoiser: Callable[[Array, float], Array] = total_variation
    iterations: int = 12

    title = "Plug and play"
    summary = "Takes turns between fitting the data and running a denoiser."
    rules = ("auto", "discrepancy")
    in_image_units = ("weight",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_function("denoiser", self.denoiser, "image, sigma")

    def formula(self) -> str:
        step = r"f_n + (K^\top K + \rho_n)^{-1} K^\top (g - K f_n)"
        return rf"f_{{n+1}} = \operatorname{{denoise}}\big({step}\big)"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (
            Dial("weight", "Weight", "λ", 1e-4, 0.5, "The noise allowed for. Higher is smoother."),
            Dial("iterations", "Rounds", "n", 1, 50, "How often the denoiser is run.", True),
        )

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        level = max(problem.misfit_level, problem.noise_floor)
        return self.at(self.dial(problem.blur.shape).nearest(level))

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        scene = problem.blur.guess(problem.observed)
        for level in np.geomspace(1, FIRST_LEVEL, self.iterations)[::-1].tolist():
            fitted = from_planes(scene + _correction(problem, scene, LAST_PULL / level**2))
            denoised = self.denoiser(fitted, level * float(self.weight))
            scene = to_planes(returned("denoiser", denoised, fitted))
            yield scene

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        history, scale = History(), energy(problem.observed)
        last = problem.blur.guess(problem.observed)
        for count, scene in enumerate(self.iterates(problem, history), 1):
            history.record(count, ratio(problem.misfit(scene), scale), relative_change(scene, last))
            last = scene
            progress(count / self.iterations)
        history.stopped = asked_for(self.iterations)
        return Solution(last, history=history)


def _correction(problem: Problem, scene: Array, pull: float) -> Array:
    """Return L2 Tikhonov's restoration of what the scene leaves unexplained."""
    blur = problem.blur
    residual = problem.observed - blur.forward(scene)
    if blur.boundary == "periodic":
        return fourier.filtered(residual, blur.conjugate / (blur.gain + pull))
    start, limit = np.zeros_like(scene), STEPS_A_ROUND if scene.dtype == np.float32 else None
    return LeastSquares(Penalty(blur, 0), pull, residual, start, limit=limit).solve()
