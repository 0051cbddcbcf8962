"""The part of a photo that is to be fixed, and how it fades into the rest."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image
from scipy import ndimage

from ..arrays.images import Array
from ..arrays.regions import Region
from ..photos.networks.unrolled import FULL_DOUBT

# The brush's radius as a share of the photo's longer side. The app's `marks.js` has the same.
BRUSH = 0.04
# The fade lies outside what is marked. It is this share of the part's shorter side wide.
FADE = 0.15
# The fade is worked out on a grid of this side.
CELLS = 160
# The kernel error to allow for in a part. What lies round it has another blur, or none, and would
# otherwise ring far into it.
PART_ERROR = FULL_DOUBT


@dataclass(frozen=True)
class Part:
    """A box's two corners, or the centres of dabs of paint: (x, y) as fractions of the photo."""

    points: tuple[tuple[float, float], ...]
    is_painted: bool
    # The photo's width over its height.
    aspect: float

    @cached_property
    def _sides(self) -> Array:
        """The photo's width and height, as shares of the longer."""
        return np.array([self.aspect, 1]) / max(self.aspect, 1)

    @cached_property
    def corners(self) -> Array:
        """The least and the greatest (x, y) that is marked."""
        reach = self.is_painted * BRUSH / self._sides
        return np.clip([np.min(self.points, 0) - reach, np.max(self.points, 0) + reach], 0, 1)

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
    def _grid(self) -> Image.Image:
        (x, y), places = np.linspace(self._bounds[0], self._bounds[1], CELLS).T, self._sides
        if self.is_painted:
            shares = (self.points - self._bounds[0]) / np.ptp(self._bounds, axis=0)
            across, down = np.rint(shares * (CELLS - 1)).astype(int).T
            dabs = np.ones((CELLS, CELLS), bool)
            dabs[down, across] = False
            steps = (y[1] - y[0]) * places[1], (x[1] - x[0]) * places[0]
            beyond = ndimage.distance_transform_edt(dabs, steps) - BRUSH
        else:
            across, down = (
                side * np.abs(at - np.clip(at, *ends))
                for at, ends, side in zip((x, y), self.corners.T, places, strict=True)
            )
            beyond = np.hypot(across, down[:, None])
        share = np.clip(1 - beyond / self._fade, 0, 1)
        return Image.fromarray((share**2 * (3 - 2 * share)).astype(np.float32))

    def shares(self, shape: tuple[int, ...], region: Region) -> Array:
        """Return how much of the restoration each pixel takes, in a region of what changes."""
        (rows, columns), (down, across) = region, self.region(shape, faded=True)
        (left, right), (top, bottom) = (
            np.interp((inner.start, inner.stop), (outer.start, outer.stop), (0, CELLS))
            for inner, outer in ((columns, across), (rows, down))
        )
        box = left, top, right, bottom
        size = columns.stop - columns.start, rows.stop - rows.start
        return np.asarray(self._grid.resize(size, Image.Resampling.BILINEAR, box))
