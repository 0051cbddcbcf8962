"""A hand-made prior for photographs: total variation for a start, then shrinkage in DCT blocks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array
from ..arrays.running import Progress, stage
from ..operators.blur import Blur
from ..photos.camera.forward_model import ForwardModel
from ..photos.shrinkage import rounds
from ..solvers.admm import TotalVariationSteps
from .photo_method import Allowance, PhotoMethod

PILOT_STEPS, ROUNDS = 14, 7
# The shrinkage level starts at this fraction of the image's spread, and ends at twice the noise.
FIRST_LEVEL = 0.6


@dataclass(frozen=True)
class Photographic(PhotoMethod):
    """Alternate a Fourier step towards the data with Wiener shrinkage in sliding 8 × 8 DCT blocks.

    It starts from total variation, and treats the colours together. Lamps are set aside first.
    """

    title = "Photographic"
    summary = "The best without learning: keeps edges as TV does, and texture too."

    def formula(self) -> str:
        step = r"(K^\top K + \rho)^{-1} K^\top (g - Kf)"
        return rf"f \leftarrow \operatorname{{shrink}}\big(f + {step}\big)"

    def scenes(
        self, camera: ForwardModel, blur: Blur, allowed: Allowance, progress: Progress
    ) -> Iterator[Array]:
        noise, spread = math.hypot(allowed.noise, allowed.error), allowed.analysis.spread
        lamps, rest = camera.lights_and_rest(stage(progress, 0, 0.3))
        mixed, unmixed = camera.mixed, camera.unmixed
        # As for total variation's automatic weight, with the H1 weight taken from the model.
        smoothing = (noise**2 / allowed.analysis.model.amplitude) ** (1 / 3)
        weight, outlier = 0.65 * smoothing * noise * len(rest) ** 0.5, max(3 * noise, 0.015)
        values = mixed(blur.frame(rest))
        run = TotalVariationSteps(blur, values, weight, True, spread, outlier)
        for step in range(PILOT_STEPS):
            run.step()
            progress(0.3 + 0.3 * step / PILOT_STEPS)
        scene = run.grid
        # What no blurred scene could give, such as a hot pixel, is replaced by the prediction.
        predicted = blur.frame(run.blurred)
        values = np.where(np.abs(values - predicted) > 2 * outlier, predicted, values)
        del run
        yield camera.to_values(unmixed(scene) + lamps)

        levels = np.geomspace(max(FIRST_LEVEL * spread, 3 * noise), 2 * noise, ROUNDS)
        schedule = list(zip(levels.tolist(), np.geomspace(0.45, 0.8, ROUNDS).tolist(), strict=True))
        for better in rounds(camera, blur, values, scene, noise, schedule, stage(progress, 0.6, 1)):
            yield camera.to_values(unmixed(better) + lamps)
