"""Refinement for an exact kernel, where the data hold more detail than the unrolled stages recover.

Their result is the pilot estimate for a few iterations of DCT shrinkage. Then a small residual
network at full resolution, the finisher, restores the luminance detail that shrinkage removed as
noise. `training/finisher.py` trains it.
"""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.running import Progress, stage
from ...operators.blur import Blur
from ..camera.forward_model import ForwardModel
from ..shrinkage import rounds
from .runtime import session
from .unrolled import TRAINED_NOISE

# For each iteration: its noise level in units of σ, and the share of that variance to shrink by.
SCHEDULE = (8, 0.3), (4, 0.4), (3, 0.5)
# A noiseless image still needs a level above rounding error.
LEAST_LEVEL = 1e-4
# The finisher's inputs include a Wiener step on the residual at each of these levels, in σ.
STEP_LEVELS = 2.5, 9


def polished(
    camera: ForwardModel, blur: Blur, start: Array, noise: float, progress: Progress
) -> Iterator[Array]:
    """Yield the scene after each iteration of shrinkage, and after the finisher."""
    for scene in shrunk(camera, blur, start, noise, stage(progress, 0, 0.7)):
        yield scene
    planes, unit = finisher_inputs(camera, blur, start, scene, noise)
    (change,) = session("finisher").run(None, {"planes": planes[None]})
    yield scene + unit * blur.embed(change[0])


def shrunk(
    camera: ForwardModel, blur: Blur, start: Array, noise: float, progress: Progress
) -> Iterator[Array]:
    """Yield the scene after each round of shrinkage."""
    schedule = [(max(level * noise, LEAST_LEVEL), share) for level, share in SCHEDULE]
    values, scene = camera.mixed(blur.frame(camera.values)), camera.mixed(start)
    return map(camera.unmixed, rounds(camera, blur, values, scene, noise, schedule, progress))


def finisher_inputs(
    camera: ForwardModel, blur: Blur, start: Array, scene: Array, noise: float
) -> tuple[Array, float]:
    """Return the finisher's input planes, and their unit: the noise σ of the channels' mean."""
    unit, grey = max(noise, TRAINED_NOISE[0]) / len(scene) ** 0.5, scene.mean(axis=0)
    misfit = fourier.forward(camera.misfits(scene)[1].mean(axis=0))
    back, gain = blur.conjugate.mean(axis=0), blur.gain.mean(axis=0)
    steps = [
        fourier.inverse(misfit * back / (gain + level**-2), blur.grid) * (4 / level)
        for level in STEP_LEVELS
    ]
    detail = grey - ndimage.uniform_filter(grey, 7, mode="wrap")
    planes = np.array([detail / 4, start.mean(axis=0) - grey, *steps]) / unit
    return blur.frame(np.array([*np.arcsinh(planes / 3) * 3, ~camera.seen], np.float32)), unit
