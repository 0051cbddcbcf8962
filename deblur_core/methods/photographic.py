"""The best method for photographs: total variation for a start, then shrinkage in DCT blocks."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from .. import fourier, tiles
from ..images import Array, energy
from ..operators import gradient
from ..operators.blur import Blur
from ..problem import Problem
from ..running import Progress, stage, together
from ..solvers.admm import TotalVariationSteps
from ..solvers.history import History, ratio, relative_change
from ..solvers.shrinkage import shrink
from .base import Choice, Dial, Method, Solution, Strength
from .photo_data import PhotoData

PILOT_STEPS, ROUNDS = 14, 7
MOST_UNTILED = 1_100_000
# The shrinkage level starts at this fraction of the image's spread, and ends at twice the noise.
FIRST_LEVEL = 0.6


@dataclass(frozen=True)
class Photographic(Method):
    """Alternate a Fourier step towards the data with Wiener shrinkage in sliding 8 × 8 DCT blocks.

    It starts from total variation, treats the colours together, and lets clipped highlights be
    brighter than white. `weight` is the noise level that it allows for: a higher one is smoother.
    `linear_light` undoes the sRGB curve first, since a real blur mixes light, not pixel values.
    """

    weight: Strength = "auto"
    linear_light: bool = False

    title = "Photographic"
    summary = "The best here: keeps edges as TV does, and texture too. Fix my photo uses it."
    choices = (
        Choice(
            "linear_light", "Linear light", (False, True), "For real blur; the lab's is not.", True
        ),
    )

    def formula(self) -> str:
        step = r"(K^\top K + \rho)^{-1} K^\top (g - Kf)"
        return rf"f \leftarrow \operatorname{{shrink}}\big(f + {step}\big)"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (
            Dial("weight", "Weight", "λ", 1e-4, 0.5, "The noise allowed for. Higher is smoother."),
        )

    def size(self, problem: Problem, scene: Array) -> float:
        return energy(gradient.forward(problem.blur.frame(scene), False))

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        return self.at(self.dials(problem.blur.shape)[0].nearest(problem.misfit_level))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        planes = problem.strided
        if problem.boundary == "open" and planes[0].size > MOST_UNTILED:
            side = max(problem.kernel.shape[:2])
            return Solution(tiles.tiled(partial(self._restore, problem), planes, side, progress))
        history = History()
        scene = self._restore(problem, planes, progress, history)
        history.stopped = f"Stopped after its fixed {ROUNDS} rounds."
        if problem.blur.wraps:
            return Solution(scene, history=history)
        note = f"The {problem.boundary} boundary is held only at the start, so this is approximate."
        return Solution(problem.blur.frame(scene), (note,), history)

    def _restore(
        self, whole: Problem, planes: Array, progress: Progress, history: History | None = None
    ) -> Array:
        """Restore some of a problem's planes, by figures taken from the whole image."""
        blur = Blur(whole.kernel, planes.shape, whole.boundary, planes.dtype)
        noise, spread = max(float(self.weight), 1e-5), whole.spread
        data = PhotoData(
            planes, blur, whole.ends_at_white, self.linear_light, stage(progress, 0, 0.3)
        )
        # As for total variation's automatic weight, with the H1 weight taken from the model.
        weight = 0.65 * (noise**2 / whole.model.amplitude) ** (1 / 3) * noise * len(planes) ** 0.5
        outlier = max(3 * noise, 0.015)
        run = TotalVariationSteps(blur, data.values, weight, True, spread, outlier)
        for step in range(PILOT_STEPS):
            run.step()
            progress(0.3 + 0.3 * step / PILOT_STEPS)
        scene = pilot = run.grid
        data.disregard(blur.frame(run.blurred), 2 * outlier)
        del run

        # ADMM with the shrinkage in the place of a penalty, at a level that falls to the noise's.
        levels = np.geomspace(max(FIRST_LEVEL * spread, 3 * noise), 2 * noise, ROUNDS).tolist()
        caution = np.geomspace(0.45, 0.8, ROUNDS).tolist()
        carried = np.zeros_like(scene)
        for count, level in enumerate(levels):
            carried *= (level / levels[max(count - 1, 0)]) ** 2
            predicted = blur.frame(fourier.filtered(scene - carried, blur.transfer))
            residual = data.values - predicted
            step_back = blur.conjugate / (blur.gain + (noise / level) ** 2)
            noisy = scene + fourier.filtered(blur.embed(residual), step_back)
            variance = caution[count] * level**2
            jobs = [
                partial(shrink, *pair, variance, count) for pair in zip(noisy, pilot, strict=True)
            ]
            scene, before = np.array(together(*jobs)), scene
            carried, pilot = noisy - scene, (pilot + scene) / 2
            if history is not None:
                history.record(
                    count + 1,
                    ratio(energy(residual), energy(data.values)),
                    relative_change(scene, before),
                )
            progress(0.6 + 0.4 * (count + 1) / ROUNDS)
        return data.to_image(scene)
