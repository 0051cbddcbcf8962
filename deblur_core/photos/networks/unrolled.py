"""The learned restorer: an unrolled network that alternates data steps and a learned prior.

Each stage applies two Wiener filters to the residual, one in light and one in pixel values. A small
U-Net then says how much of each step to take at every pixel, and what to add. `training/model.py`
is the same loop in PyTorch.

References:
Zhang, Van Gool and Timofte, "Deep unfolding network for image super-resolution", 2020, for the
    general scheme.
"""

import json
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from ...arrays.images import Array
from ...arrays.running import Progress, stage, together
from ..camera.forward_model import ForwardModel
from .runtime import session

STAGES = 4
# The kernel error of the least exact kernels in training, as the σ of the residual that it leaves.
FULL_DOUBT = 0.008
# The noise that it trained on. With less, the Wiener steps would amplify the network's own errors.
TRAINED_NOISE = 0.0012, 0.08
# Brightness holds most of a colour photo's detail, so its steps are damped less than the colours'.
BRIGHTNESS_SHARE, COLOUR_SHARE = 0.35, 2.0
# The U-Net halves the size three times, and its outermost pixels are the least sure.
MULTIPLE, RIM = 8, 8


@cache
def _stages() -> list[tuple[Any, Array]]:
    """Return each stage's network, and the L2 and H1 weights of its two steps over σ²."""
    sessions = [session(f"stage{index}") for index in range(STAGES)]
    return [
        (one, json.loads(one.get_modelmeta().custom_metadata_map["strengths"])) for one in sessions
    ]


def run(
    camera: ForwardModel, noise: float, error: float, progress: Progress, rim: int = RIM
) -> Iterator[Array]:
    """Yield the first scene, and the scene after each stage. `error` is the kernel's, as a σ."""
    scene, (height, width) = camera.start(stage(progress, 0, 0.2)), camera.grid
    noise, channels = max(noise, TRAINED_NOISE[0]), len(scene)
    variance, rough = noise**2 + error**2, camera.rough
    conditioning = min(noise, TRAINED_NOISE[1]), min(error / FULL_DOUBT, 1.5), camera.linear
    padding = (0, 0), (rim, rim + -height % MULTIPLE), (rim, rim + -width % MULTIPLE)

    def padded_batch(planes: Array) -> Array:
        padded = np.pad(planes.astype(np.float32, copy=False), padding, "wrap")
        return (padded if len(padded) == 3 else padded.repeat(3, 0))[None]

    def step(misfit: Array, strengths: Array) -> Array:
        flat, steep = strengths
        response = back * (1 / (camera.gain + shares * (variance * (flat + steep * rough))))
        return camera.unmixed(camera.pieces.spread(camera.mixed(misfit), response))

    def shown(scene: Array, strengths: Array) -> dict[str, Array]:
        """Return the network's planes. The two steps are independent, so each takes a core."""
        light = camera.to_light(scene)
        in_light, in_values = camera.misfits(light)

        def first() -> dict[str, Array]:
            change = camera.to_values(light + step(in_light, strengths[0])) - scene
            return {"scene": padded_batch(scene), "first": padded_batch(change)}

        def second() -> dict[str, Array]:
            misfit = np.tanh(in_values.mean(axis=0) * (0.25 / math.sqrt(variance)))
            marks = padded_batch(np.array([misfit, unseen, clipped]))
            return {"second": padded_batch(step(in_values, strengths[1])), "marks": marks}

        one, other = together(first, second)
        return one | other

    each = (BRIGHTNESS_SHARE, COLOUR_SHARE, COLOUR_SHARE) if camera.mixes else (1,)
    shares = np.array(each, scene.dtype)[:, None, None]
    back, unseen = camera.transfer.conj(), ~camera.seen
    clipped = camera.seen - camera.has_ceiling.mean(axis=0, dtype=np.float32)
    inputs: dict[str, Array] = {"figures": np.array([conditioning], np.float32)}
    yield scene
    for count, (network, strengths) in enumerate(_stages()):
        progress(0.2 + 0.8 * count / STAGES)
        output, inputs["memory"] = network.run(None, inputs | shown(scene, strengths))
        output = output[0, :, rim : rim + height, rim : rim + width]
        scene = (output if channels == 3 else output.mean(axis=0, keepdims=True)).astype(
            scene.dtype
        )
        yield scene
