"""Spatially varying blur with no model behind it: each tile of the frame has a PSF of its own.

References:
Harmeling, Hirsch and Schölkopf, "Space-variant single-image blind deconvolution for removing camera
    shake", 2010.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import ndimage

from ..arrays.images import Array
from .field import KernelField


@dataclass(frozen=True, eq=False)
class MosaicBlur(KernelField):
    """Kernels by (row of tiles, column of tiles, row, column), and a tile's height and width.

    A place beyond the tiles has the nearest one's kernel.
    """

    tiles: Array
    pitch: tuple[float, float]
    centre: tuple[float, float]
    scale: float = 1.0

    @cached_property
    def _stack(self) -> Array:
        return self._at_scale(self.tiles.reshape(-1, *self.tiles.shape[2:]))

    def kernels(self, places: Array) -> Array:
        counts = np.array(self.tiles.shape[:2])
        at = (np.asarray(places) - self.centre) / self.scale / self.pitch + counts / 2
        rows, columns = np.clip(at, 0, counts - 1).astype(int).T
        return self._stack[rows * counts[1] + columns]

    def widest(self, shape: tuple[int, ...]) -> int:
        return max(self._stack.shape[1:])

    def softened(self, sigma: float) -> Self:
        room = (math.ceil(3 * sigma / self.scale),) * 2
        tiles = np.pad(self.tiles, ((0, 0), (0, 0), room, room))
        return replace(self, tiles=ndimage.gaussian_filter(tiles, sigma / self.scale, axes=(2, 3)))

    def _placed(self, centre: tuple[float, float], scale: float) -> Self:
        return replace(self, centre=centre, scale=scale)

    @property
    def spacing(self) -> float:
        return self.scale * min(self.pitch) / 2
