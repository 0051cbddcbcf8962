"""The data term: what a camera recorded, and how far a scene is from explaining it.

A camera blurs light, then clips it and applies a tone curve T, so it records T(K T⁻¹ f). Its noise
is about even in pixel values, not in light. A clipped pixel is only a bound.
"""

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array, Shape, from_linear, to_linear
from ...arrays.running import Progress, silent
from ...operators.pieces import OnePiece
from .clipped_lights import gathered

# JPEG and in-camera sharpening leave a clipped highlight a few levels short of white.
WHITE = 0.975
BLACK = 0.002
# What is unseen starts as something that this blur could have recorded: smooth, by this H1 weight.
FILL_WEIGHT, FILL_ROUNDS = 0.02, 3
# Brightness and two colour differences. Being orthonormal, the change keeps noise white.
OPPONENT = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


class ForwardModel:
    """A photo on the periodic grid of its blur's `transfer` function. Scenes are in pixel values.

    `planes` fill the grid's top left. The rest is unseen, and so is whatever `spared` marks.
    `linear` says that the blur mixed light, and `may_clip` that values at 0 and 1 are bounds. A
    blur that varies has a transfer function for each of its `pieces`.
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
        self.rough = fourier.difference_symbol(self.pieces.piece, planes.dtype)
        self.transfer, self.grid, self.linear = transfer, grid, linear
        self.gain = fourier.power(transfer)
        height, width = planes.shape[1:]
        self.seen = np.zeros(grid, bool)
        self.seen[:height, :width] = True if spared is None else ~spared
        self.values = self._filled(planes, spared)
        self.light = self.to_light(self.values)
        # Whether a prediction counts as wrong when it is too low, and when it is too high.
        self.has_floor = self.seen & ((self.values > BLACK) | (not may_clip))
        self.has_ceiling = self.seen & ((self.values < WHITE) | (not may_clip))

    def to_light(self, values: Array) -> Array:
        """Return what the blur mixes."""
        return to_linear(values) if self.linear else values

    def to_values(self, light: Array) -> Array:
        """Return the inverse of `to_light`."""
        return from_linear(light) if self.linear else light

    @property
    def mixes(self) -> bool:
        """Whether there are colours that can be mixed before unblurring: one kernel blurs all."""
        return len(self.values) > self.transfer.shape[-3]

    def mixed(self, planes: Array, matrix: Array = OPPONENT) -> Array:
        """Return planes as brightness and colour differences, if this recording `mixes`."""
        if not self.mixes:
            return planes
        return (matrix.astype(planes.dtype) @ planes.reshape(3, -1)).reshape(planes.shape)

    def unmixed(self, planes: Array) -> Array:
        """Return the inverse of `mixed`."""
        return self.mixed(planes, OPPONENT.T)

    def counted(self, misfit: Array) -> Array:
        """Return recorded minus predicted, or zero where the recording does not say otherwise."""
        return misfit * np.where(misfit > 0, self.has_floor, self.has_ceiling)

    def misfits(self, light: Array) -> tuple[Array, Array]:
        """Return what a scene's light leaves unexplained: in light, and in pixel values."""
        predicted = self.pieces.filtered(light, self.transfer)
        in_light = self.counted(self.light - predicted)
        if not self.linear:
            return in_light, in_light
        return in_light, self.counted(self.values - from_linear(predicted))

    def apart(self, progress: Progress = silent) -> tuple[Array, Array]:
        """Return the lamps that drew the clipped trails, and the photo's light without those."""
        return gathered(
            self.light, self.seen, self.has_ceiling, self.transfer, self.pieces, progress
        )

    def start(self, progress: Progress = silent) -> Array:
        """Return a first scene: the photo itself, with the lamps in place of their trails."""
        lamps, rest = self.apart(progress)
        return self.to_values(lamps + rest)

    def _filled(self, planes: Array, spared: Array | None) -> Array:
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
