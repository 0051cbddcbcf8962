"""A real photo as data to fit: clipped highlights, stray pixels and colour are allowed for."""

import numpy as np

from ..images import Array, from_linear, to_linear
from ..operators.blur import Blur

# Brightness and two colour differences. Being orthonormal, the change keeps noise white.
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])
# In an image that ends at white, values above this only say "at least this bright".
CLIPPED = 0.975
WIDEST_RIM = 4


class PhotoData:
    """The observed planes in the space where they are restored, and the way back."""

    def __init__(self, planes: Array, blur: Blur, is_clipped: bool, linear: bool) -> None:
        # With a kernel for each channel, the colours cannot be mixed before unblurring.
        self.mixing = OPPONENT.astype(planes.dtype) if len(planes) > len(blur.kernel) else None
        self.linear = linear
        if blur.boundary == "open":
            planes = _without_rim(planes)
        self.light = to_linear(planes) if linear else planes
        self.values = self._mixed(self.light)
        found = np.nonzero((planes >= CLIPPED).any(axis=0)) if is_clipped else ([],)
        self.clipped = (slice(None), *found) if len(found[0]) else None
        if self.clipped:
            self.bounded, self.bound = planes[self.clipped] >= CLIPPED, self.light[self.clipped]

    def given(self, predicted: Array) -> Array:
        """Return the data to fit: where the sensor clipped, any brighter prediction will do."""
        if self.clipped is None:
            return self.values
        excess = np.maximum(self._mixed(predicted[self.clipped], back=True) - self.bound, 0)
        revised = self.values.copy()
        revised[self.clipped] += self._mixed(excess * self.bounded)
        return revised

    def disregard(self, predicted: Array, beyond: float) -> None:
        """Replace what no blurred scene could give, such as hot pixels or a drawn frame."""
        data = self.given(predicted)
        self.values = np.where(np.abs(data - predicted) > beyond, predicted, self.values)

    def to_image(self, scene: Array) -> Array:
        """Return a restored scene as sRGB planes."""
        light = self._mixed(scene, back=True)
        return from_linear(light) if self.linear else light

    def _mixed(self, planes: Array, back: bool = False) -> Array:
        if self.mixing is None:
            return np.ascontiguousarray(planes)
        return np.einsum("ij,j...->i...", self.mixing.T if back else self.mixing, planes, order="C")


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
