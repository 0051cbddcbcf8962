"""The part of a photo that is to be fixed, and how it fades into the rest."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from ..arrays.images import Array
from ..arrays.regions import Region, shape_of, within
from ..arrays.resample import stretched
from ..photos.networks.unrolled import FULL_DOUBT

# The fade lies outside what is marked. It is this share of the part's shorter side wide.
FADE = 0.15
# The fade is worked out on a grid of this side.
CELLS = 160
# How far paint extends is found on a grid with this many cells along the longer side.
EXTENT_CELLS = 400
# The kernel error to allow for in a part. What lies round it has another blur, or none, and would
# otherwise ring far into it.
PART_ERROR = FULL_DOUBT


class Dab(NamedTuple):
    """A touch of a brush or an eraser: x and y as fractions, and a share of the longer side."""

    x: float
    y: float
    radius: float
    adds: bool = True


def painted(
    mask: Array,
    dabs: Iterable[Dab],
    corners: ArrayLike = ((0, 0), (1, 1)),
    aspect: float | None = None,
) -> Array:
    """Return a mask after each dab in turn.

    It covers a photo of this `aspect` between two `corners`: by default, all of one of its shape.
    """
    mask, aspect = mask.copy(), aspect or mask.shape[1] / len(mask)
    sides = np.array([aspect, 1]) / max(aspect, 1)
    across, down = (
        side * (first + (last - first) * (np.arange(count) + 0.5) / count)
        for side, (first, last), count in zip(
            sides, np.transpose(corners), mask.shape[::-1], strict=True
        )
    )
    # Even the finest dab marks the cell that it is in.
    least = 0.71 * float((sides * np.ptp(corners, axis=0) / mask.shape[::-1]).max())
    for dab in dabs:
        x, y, radius = dab.x * sides[0], dab.y * sides[1], max(dab.radius, least)
        rows = slice(*np.searchsorted(down, (y - radius, y + radius)))
        columns = slice(*np.searchsorted(across, (x - radius, x + radius)))
        is_under = (across[columns] - x) ** 2 + (down[rows, None] - y) ** 2 <= radius**2
        mask[rows, columns][is_under] = dab.adds
    return mask


@dataclass(frozen=True)
class Part:
    """A box's two corners, each (x, y) as fractions of the photo, or else dabs of paint."""

    box: tuple[tuple[float, float], ...]
    dabs: tuple[Dab, ...]
    # The photo's width over its height.
    aspect: float

    @cached_property
    def _sides(self) -> Array:
        """The photo's width and height, as shares of the longer."""
        return np.array([self.aspect, 1]) / max(self.aspect, 1)

    @cached_property
    def corners(self) -> Array:
        """The least and the greatest (x, y) that is marked."""
        if not self.dabs:
            return np.array([np.min(self.box, 0), np.max(self.box, 0)])
        down, across = (np.flatnonzero(self._extent.any(axis)) for axis in (1, 0))
        ends = [[across[0] - 0.5, down[0] - 0.5], [across[-1] + 1.5, down[-1] + 1.5]]
        return np.clip(np.divide(ends, self._extent.shape[::-1]), 0, 1)

    @property
    def is_empty(self) -> bool:
        """Whether nothing is marked, as when all the paint has been erased. Then it has no use."""
        return not self._extent.any() if self.dabs else len(self.box) < 2

    @cached_property
    def _extent(self) -> Array:
        shape = np.ceil(EXTENT_CELLS * self._sides[::-1]).astype(int)
        return painted(np.zeros(shape, bool), self.dabs, aspect=self.aspect)

    @cached_property
    def _fade(self) -> float:
        return max(FADE * float((np.ptp(self.corners, axis=0) * self._sides).min()), 0.004)

    @cached_property
    def _bounds(self) -> Array:
        return np.clip(self.corners + np.outer([-1, 1], self._fade / self._sides), 0, 1)

    def region(self, shape: tuple[int, ...], faded: bool = False) -> Region:
        """Return the pixels that hold what is marked, or all that changes if `faded`."""
        (left, top), (right, bottom) = (self._bounds if faded else self.corners) * shape[1::-1]
        return slice(int(top), int(np.ceil(bottom))), slice(int(left), int(np.ceil(right)))

    @cached_property
    def _grid(self) -> Array:
        (x, y), places = np.linspace(self._bounds[0], self._bounds[1], CELLS).T, self._sides
        if self.dabs:
            paint = painted(np.zeros((CELLS, CELLS), bool), self.dabs, self._bounds, self.aspect)
            steps = (y[1] - y[0]) * places[1], (x[1] - x[0]) * places[0]
            beyond = ndimage.distance_transform_edt(~paint, steps)
        else:
            across, down = (
                side * np.abs(at - np.clip(at, *ends))
                for at, ends, side in zip((x, y), self.corners.T, places, strict=True)
            )
            beyond = np.hypot(across, down[:, None])
        share = np.clip(1 - beyond / self._fade, 0, 1)
        return share**2 * (3 - 2 * share)

    def shares(self, shape: tuple[int, ...], region: Region) -> Array:
        """Return how much of the restoration each pixel takes, in a region of what changes."""
        changed = self.region(shape, faded=True)
        return stretched(self._grid, shape_of(changed), within(region, changed))
