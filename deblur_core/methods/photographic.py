"""A hand-made prior for photographs: total variation for a start, then shrinkage in DCT blocks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from .. import fourier
from ..images import Array
from ..operators.blur import Blur
from ..photos.recording import Recording
from ..photos.shrinkage import shrink
from ..running import Progress, stage, together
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
        self, recording: Recording, blur: Blur, allowed: Allowance, progress: Progress
    ) -> Iterator[Array]:
        noise, spread = math.hypot(allowed.noise, allowed.error), allowed.survey.spread
        lamps, rest = recording.apart(stage(progress, 0, 0.3))
        mixed, unmixed = recording.mixed, recording.unmixed
        # As for total variation's automatic weight, with the H1 weight taken from the model.
        smoothing = (noise**2 / allowed.survey.model.amplitude) ** (1 / 3)
        weight, outlier = 0.65 * smoothing * noise * len(rest) ** 0.5, max(3 * noise, 0.015)
        values = mixed(blur.frame(rest))
        run = TotalVariationSteps(blur, values, weight, True, spread, outlier)
        for step in range(PILOT_STEPS):
            run.step()
            progress(0.3 + 0.3 * step / PILOT_STEPS)
        scene = pilot = run.grid
        # What no blurred scene could give, such as a hot pixel, is replaced by the prediction.
        predicted = blur.frame(run.blurred)
        values = np.where(np.abs(values - predicted) > 2 * outlier, predicted, values)
        del run
        yield recording.to_values(unmixed(scene) + lamps)

        # ADMM with the shrinkage in the place of a penalty, at a level that falls to the noise's.
        levels = np.geomspace(max(FIRST_LEVEL * spread, 3 * noise), 2 * noise, ROUNDS).tolist()
        caution = np.geomspace(0.45, 0.8, ROUNDS).tolist()
        carried = np.zeros_like(scene)
        for count, level in enumerate(levels):
            carried *= (level / levels[max(count - 1, 0)]) ** 2
            predicted = blur.frame(fourier.filtered(scene - carried, blur.transfer))
            residual = mixed(recording.counted(unmixed(blur.embed(values - predicted))))
            step_back = blur.conjugate / (blur.gain + (noise / level) ** 2)
            noisy = scene + fourier.filtered(residual, step_back)
            variance = caution[count] * level**2
            jobs = [
                partial(shrink, *pair, variance, count) for pair in zip(noisy, pilot, strict=True)
            ]
            scene = np.array(together(*jobs))
            carried, pilot = noisy - scene, (pilot + scene) / 2
            progress(0.6 + 0.4 * (count + 1) / ROUNDS)
            yield recording.to_values(unmixed(scene) + lamps)
