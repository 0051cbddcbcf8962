"""A real photo made fit to restore: colours decorrelated, and what no blur explains set aside."""

from functools import partial

import numpy as np

from ..images import Array, from_linear, to_linear
from ..operators.blur import Blur
from ..running import Progress, silent, together

# Brightness and two colour differences. Being orthonormal, the change keeps noise white.
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])
# In an image that ends at white, values above this only say "at least this bright".
CLIPPED = 0.975
# Scene values above this are lights, and are kept out of the main restoration.
LIGHTS = 1.25
LIGHT_STEPS = 36
WIDEST_RIM = 4


class PhotoData:
    """The `values` to fit, and the way from a scene that fits them back to an image."""

    def __init__(
        self, planes: Array, blur: Blur, may_clip: bool, linear: bool, progress: Progress
    ) -> None:
        # With a kernel for each channel, the colours cannot be mixed before unblurring.
        self.mixing = OPPONENT.astype(planes.dtype) if len(planes) > len(blur.kernel) else None
        self.linear = linear
        planes = _without_rim(planes) if blur.boundary == "open" else planes.copy()
        clipped = (planes >= CLIPPED) & may_clip
        light = to_linear(planes) if linear else planes
        channels = [c for c in range(len(planes)) if clipped[c].any() and blur.kernel.min() >= 0]
        jobs = [
            partial(
                _take_lights,
                light[c : c + 1],
                clipped[c : c + 1],
                blur.channel(c),
                silent if n else progress,
            )
            for n, c in enumerate(channels)
        ]
        self.lights = dict(zip(channels, together(*jobs), strict=True))
        self.values = self._mixed(light)

    def disregard(self, predicted: Array, beyond: float) -> None:
        """Replace what no blurred scene could give, such as hot pixels, by the prediction."""
        self.values = np.where(np.abs(self.values - predicted) > beyond, predicted, self.values)

    def to_image(self, scene: Array) -> Array:
        """Return a restored scene as sRGB planes, with its lights put back."""
        light = self._mixed(scene, back=True)
        for channel, lights in self.lights.items():
            light[channel, : len(lights), : lights.shape[1]] += lights
        return from_linear(light) if self.linear else light

    def _mixed(self, planes: Array, back: bool = False) -> Array:
        if self.mixing is None:
            return planes
        return np.einsum("ij,j...->i...", self.mixing.T if back else self.mixing, planes, order="C")


def _take_lights(plane: Array, clipped: Array, blur: Blur, progress: Progress) -> Array:
    """Take the trails of very bright lights out of `plane`, and return the lights themselves.

    A clipped trail has lost its shape, and rings under any linear step. Richardson–Lucy multiplies,
    so it can gather the trail into a light hundreds of times brighter than white, and cannot ring
    below black. It runs with momentum, and any prediction above a clipped value counts as a fit.
    """
    seen, floor = np.maximum(plane, 0), np.where(clipped, 0, -1).astype(plane.dtype)
    share = 1 / np.maximum(blur.coverage, 0.01)
    scene = last = np.maximum(blur.guess(seen), 1e-3)
    for count in range(LIGHT_STEPS):
        progress(count / LIGHT_STEPS)
        ahead = scene * np.clip(1 + 0.9 * count / (count + 3) * (scene / last - 1), 0.3, 3)
        short = np.maximum(seen / np.maximum(blur.forward(ahead), 1e-4) - 1, floor)
        scene, last = np.clip(ahead * (1 + blur.adjoint(short) * share), 1e-4, 1e3), scene
    lights = np.maximum(scene - LIGHTS, 0)
    rest = blur.forward(scene - lights)
    plane -= blur.forward(lights)
    np.copyto(plane, rest, where=clipped & (rest > plane))
    return lights[0]


def _without_rim(planes: Array) -> Array:
    """Paint over a thin line along an edge, as cropping can leave. Being sharp, it would ring."""
    planes = planes.copy()
    if min(planes.shape[1:]) < 10 * WIDEST_RIM:
        return planes
    for turns in range(4):
        side = np.rot90(planes, turns, axes=(1, 2))
        steps = np.median(np.abs(np.diff(side[:, : 2 * WIDEST_RIM + 1], axis=1)), axis=(0, 2))
        jumps = np.flatnonzero(steps[:WIDEST_RIM] > 3 * steps[WIDEST_RIM:].max() + 0.008)
        if len(jumps):
            side[:, : jumps[-1] + 1] = side[:, jumps[-1] + 1, None]
    return planes
