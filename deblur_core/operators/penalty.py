"""The operator L in the penalty ‖L f‖²."""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from . import gradient
from .blur import Blur

ORDERS = {"l2": 0, "h1": 1, "h2": 2}
# A scene pixel that the photo does not see at all still needs some penalty to be determined.
LEAST_COVERAGE = 1e-3


class Penalty:
    """L: the identity (order 0), D (order 1) or DᵀD (order 2), then `scale` pixel by pixel.

    Under the open boundary the identity is scaled by √(Kᵀ1), which is 1 away from the edges.
    Unscaled, it would pull the barely seen margin to black and draw a border round the image.
    """

    def __init__(self, blur: Blur, order: int, scale: Array | None = None) -> None:
        if order == 0 and blur.boundary == "open":
            scale = np.sqrt(np.maximum(blur.coverage, LEAST_COVERAGE))
        self.blur, self.order, self.scale = blur, order, scale

    def forward(self, scene: Array) -> Array:
        """Return L f."""
        rough = self._differences(scene) if self.order == 1 else self._symmetric(scene)
        return rough if self.scale is None else rough * self.scale

    def adjoint(self, rough: Array) -> Array:
        """Return Lᵀ z."""
        if self.scale is not None:
            rough = rough * self.scale
        if self.order == 1:
            return gradient.adjoint(rough, self.blur.wraps)
        return self._symmetric(rough)

    def symbol(self) -> Array:
        """Return P, the spectrum of LᵀL as if it were periodic and unscaled."""
        return fourier.difference_symbol(self.blur.grid, self.blur.kernel.dtype) ** self.order

    def _differences(self, scene: Array) -> Array:
        return gradient.forward(scene, self.blur.wraps)

    def _symmetric(self, scene: Array) -> Array:
        if self.order == 0:
            return scene
        return gradient.adjoint(self._differences(scene), self.blur.wraps)
