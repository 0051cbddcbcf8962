"""The operator L in the penalty ‖L f‖²."""

from functools import cached_property

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, Shape
from ..errors import DeblurError
from . import gradient
from .blur import Blur

ORDERS = {"l2": 0, "h1": 1, "h2": 2}
# A scene pixel that the photo does not see at all still needs some penalty to be determined.
LEAST_COVERAGE = 1e-3
# A pixel with less than this share is seen so much less than the rest that it shows.
EVENLY_SEEN = 0.95
# A stencil whose sum is under this share of its values' total size ignores a constant level.
ZERO_SUM = 1e-6


def seen_share(blur: Blur) -> Array:
    """Return Kᵀ1, the share of each scene pixel that the image sees, kept above zero."""
    return np.maximum(blur.coverage, LEAST_COVERAGE)


def darkened(blur: Blur) -> tuple[str, ...]:
    """Return the note that a method which favours small values darkens some edges, if it does."""
    if blur.boundary != "reflect" or blur.coverage.min() >= EVENLY_SEEN:
        return ()
    return (
        "Under the reflect boundary this kernel sees some edge pixels less than others, and this "
        "method darkens those. Tikhonov with H1 does not.",
    )


class Penalty:
    """L: the identity (order 0), D (order 1) or DᵀD (order 2), then `scale` pixel by pixel.

    Under the open boundary the identity is scaled by √(Kᵀ1), which is 1 away from the edges.
    Unscaled, it would pull the barely seen margin to black and draw a border round the image.
    """

    def __init__(self, blur: Blur, order: int, scale: Array | None = None) -> None:
        if order == 0 and blur.boundary == "open":
            scale = np.sqrt(seen_share(blur))
        self.blur, self.order, self.scale = blur, order, scale

    def forward(self, scene: Array) -> Array:
        """Return L f."""
        rough = self._unscaled(scene)
        return rough if self.scale is None else rough * self.scale

    def adjoint(self, rough: Array) -> Array:
        """Return Lᵀ z."""
        return self._unscaled_adjoint(rough if self.scale is None else rough * self.scale)

    def normal(self, scene: Array) -> Array:
        """Return LᵀL f."""
        return self.adjoint(self.forward(scene))

    def symbol(self, grid: Shape | None = None) -> Array:
        """Return P, the spectrum of LᵀL as if it were periodic and unscaled."""
        squares = fourier.difference_symbol(grid or self.blur.grid, self.blur.kernel.dtype)
        return squares**self.order

    def _unscaled(self, scene: Array) -> Array:
        if self.order == 0:
            return scene
        slopes = gradient.forward(scene, self.blur.wraps)
        return slopes if self.order == 1 else gradient.adjoint(slopes, self.blur.wraps)

    def _unscaled_adjoint(self, rough: Array) -> Array:
        if self.order == 1:
            return gradient.adjoint(rough, self.blur.wraps)
        return self._unscaled(rough)


class StencilPenalty(Penalty):
    """L: convolution with a small array, under the blur's own boundary.

    One that charges for a constant level counts as order 0, and is scaled as the identity is.
    """

    def __init__(self, blur: Blur, stencil: Array) -> None:
        if any(taps > size for taps, size in zip(stencil.shape, blur.shape, strict=True)):
            raise DeblurError(
                f"The penalty's stencil has shape {stencil.shape}, which does not fit the data's, "
                f"{blur.shape}. Give a smaller stencil; a signal takes one of a single row."
            )
        super().__init__(blur, int(abs(stencil.sum()) < ZERO_SUM * np.abs(stencil).sum()))
        self.stencil = stencil.astype(blur.kernel.dtype)

    @cached_property
    def _convolution(self) -> Blur:
        blur = self.blur
        boundary = "periodic" if blur.wraps else blur.boundary
        return Blur(self.stencil, (1, *blur.scene_shape), boundary, blur.kernel.dtype)

    def symbol(self, grid: Shape | None = None) -> Array:
        return fourier.power(fourier.transfer(self.stencil, grid or self.blur.grid))

    def _unscaled(self, scene: Array) -> Array:
        return self._convolution.forward(scene)

    def _unscaled_adjoint(self, rough: Array) -> Array:
        return self._convolution.adjoint(rough)
