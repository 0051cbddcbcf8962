"""Getting the last from a kernel that is exact, where the data say more than the stages take.

Their scene guides a few rounds of shrinkage. Then a small network at full size, the finisher, gives
back the brightness detail that those took for noise. `training/finisher.py` teaches it.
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

# Each round has a level in units of the noise, and a caution.
COURSE = (8, 0.3), (4, 0.4), (3, 0.5)
# A noiseless image still needs a level above rounding error.
LEAST_LEVEL = 1e-4
# The finisher is shown a step towards the data at each of these levels.
STEP_LEVELS = 2.5, 9


def polished(
    camera: ForwardModel, blur: Blur, start: Array, noise: float, progress: Progress
) -> Iterator[Array]:
    """Yield ever better scenes, from the stages' own."""
    for scene in shrunk(camera, blur, start, noise, stage(progress, 0, 0.7)):
        yield scene
    planes, unit = shown(camera, blur, start, scene, noise)
    (change,) = session("finisher").run(None, {"planes": planes[None]})
    yield scene + unit * blur.embed(change[0])


def shrunk(
    camera: ForwardModel, blur: Blur, start: Array, noise: float, progress: Progress
) -> Iterator[Array]:
    """Yield the scene after each round of shrinkage."""
    course = [(max(level * noise, LEAST_LEVEL), caution) for level, caution in COURSE]
    values, scene = camera.mixed(blur.frame(camera.values)), camera.mixed(start)
    return map(camera.unmixed, rounds(camera, blur, values, scene, noise, course, progress))


def shown(
    camera: ForwardModel, blur: Blur, start: Array, scene: Array, noise: float
) -> tuple[Array, float]:
    """Return the finisher's planes, in the frame, and their unit: the mean colour's noise."""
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
