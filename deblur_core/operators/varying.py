"""The operator of a spatially varying blur: one PSF for each patch, blended between patches."""

from functools import cached_property

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from .blur import OPEN_GAP, Blur
from .field import KernelField
from .pieces import Patchwork

# Patches lie the blur's `spacing` apart, within these limits.
LEAST_STEP, MOST_STEP = 48, 256
# Undoing a kernel reaches further than the kernel does: this share of its side, each way.
REACH = 0.65


class VaryingBlur(Blur):
    """K for a blur that varies, under the open boundary. `kernel` is the centre's."""

    pieces: Patchwork
    varies = True

    def __init__(
        self, turning: KernelField, shape: tuple[int, ...], dtype: np.dtype | type
    ) -> None:
        height, width = self.shape = shape[1], shape[2]
        side = turning.widest(self.shape)
        self.kernel = turning.at(height / 2, width / 2)[None].astype(dtype)
        self.boundary, self.wraps = "open", True
        self.before = self.after = side // 2, side // 2
        self.grid = self.scene_shape = height + side + OPEN_GAP, width + side + OPEN_GAP
        step = np.clip(turning.spacing, LEAST_STEP, MOST_STEP)
        self.pieces = Patchwork(self.shape, self.grid, float(step), round(REACH * side))
        self.kernels = turning.kernels(self.pieces.places).astype(dtype)

    @cached_property
    def transfer(self) -> Array:
        """Each patch's H."""
        return fourier.transfer(self.kernels[:, None], self.pieces.piece)

    def forward(self, scene: Array) -> Array:
        return self.frame(self.pieces.filtered(scene, self.transfer))

    def adjoint(self, observed: Array) -> Array:
        return self.pieces.spread(self.embed(observed), self.conjugate)
