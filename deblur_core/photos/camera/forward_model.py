"""The camera's forward model g = clip(T(K T⁻¹ f)) + n, and the residual of a scene under it.

A camera blurs linear light, clips it and applies a response curve T, here sRGB's. Its noise is
about uniform in pixel values, not in light. A saturated pixel is a censored measurement: it says
only that the true value is at least this bright.
"""

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array, Shape, from_linear, to_linear
from ...arrays.running import Progress, silent
from ...operators.pieces import OnePiece
from .clipped_lights import separate_lights

# JPEG and in-camera sharpening leave a clipped highlight a few levels short of white.
WHITE = 0.975
BLACK = 0.002
# Unobserved pixels are filled by rounds of H1 restoration and reblurring, with this weight, so that
# the fill is something that the blur could have produced.
FILL_WEIGHT, FILL_ROUNDS = 0.02, 3
# Brightness and two colour differences. Being orthonormal, the change keeps noise white.
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


class ForwardModel:
    """A photo on the periodic grid of its blur's `transfer` function. Scenes are in pixel values.

    `planes` fill the grid's top left. The rest is unobserved, as is whatever `spared` marks.
    `linear` says that the blur acted on linear light, and `may_clip` that values at 0 and 1 are
    saturated. A spatially varying blur has a transfer function for each of its `pieces`.
    """

    def __init__(
        self,
        planes: Array,
        transfer: Array,
        grid: Shape,
        linear: bool,
        may_clip: bool,
        spared: Array | None = None,
        pieces: OnePiece | None = None,
    ) -> None:
        self.pieces = pieces or OnePiece(grid)
        # The spectrum of DᵀD, which an H1 penalty adds to |K|², the `gain`.
        self.rough = fourier.difference_symbol(self.pieces.piece, planes.dtype)
        self.transfer, self.grid, self.linear = transfer, grid, linear
        self.gain = fourier.power(transfer)
        height, width = planes.shape[1:]
        self.seen = np.zeros(grid, bool)
        self.seen[:height, :width] = True if spared is None else ~spared
        self.values = self._inpainted(planes, spared)
        self.light = self.to_light(self.values)
        # Whether a prediction counts as wrong when it is too low, and when it is too high.
        self.has_floor = self.seen & ((self.values > BLACK) | (not may_clip))
        self.has_ceiling = self.seen & ((self.values < WHITE) | (not may_clip))

    def to_light(self, values: Array) -> Array:
        """Return pixel values in the domain where the blur is a convolution: T⁻¹, if `linear`."""
        return to_linear(values) if self.linear else values

    def to_values(self, light: Array) -> Array:
        """Return the inverse of `to_light`."""
        return from_linear(light) if self.linear else light

    @property
    def mixes(self) -> bool:
        """Whether a change of colour basis commutes with the blur: one kernel blurs all three."""
        return len(self.values) > self.transfer.shape[-3]

    def mixed(self, planes: Array, matrix: Array = OPPONENT) -> Array:
        """Return planes in opponent colours, or as they are unless the model `mixes`."""
        if not self.mixes:
            return planes
        return (matrix.astype(planes.dtype) @ planes.reshape(3, -1)).reshape(planes.shape)

    def unmixed(self, planes: Array) -> Array:
        """Return the inverse of `mixed`."""
        return self.mixed(planes, OPPONENT.T)

    def censored(self, misfit: Array) -> Array:
        """Return the residual, zeroed where a pixel is unobserved or its bound is not broken."""
        is_low = misfit > 0
        return misfit * ((is_low & self.has_floor) | (~is_low & self.has_ceiling))

    def misfits(self, light: Array) -> tuple[Array, Array]:
        """Return the censored residual of a scene's light: in light, and in pixel values."""
        predicted = self.pieces.filtered(light, self.transfer)
        in_light = self.censored(self.light - predicted)
        if not self.linear:
            return in_light, in_light
        return in_light, self.censored(self.values - from_linear(predicted))

    def lights_and_rest(self, progress: Progress = silent) -> tuple[Array, Array]:
        """Return the saturated light sources, and the photo's light without their trails."""
        return separate_lights(
            self.light, self.seen, self.has_ceiling, self.transfer, self.pieces, progress
        )

    def start(self, progress: Progress = silent) -> Array:
        """Return the initial estimate: the photo, with each light in place of its trail."""
        lamps, rest = self.lights_and_rest(progress)
        return self.to_values(lamps + rest)

    def _inpainted(self, planes: Array, spared: Array | None) -> Array:
        if spared is not None and spared.any() and not spared.all():
            nearest = ndimage.distance_transform_edt(
                spared, return_distances=False, return_indices=True
            )
            planes = planes[:, *nearest]
        values = fourier.bridge(planes, self.grid)
        if self.seen.all():
            return values
        smoothing = self.gain / (self.gain + FILL_WEIGHT * self.rough)
        for _ in range(FILL_ROUNDS):
            values = np.where(self.seen, values, self.pieces.filtered(values, smoothing))
        return values
