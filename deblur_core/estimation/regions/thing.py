"""One thing in a photo: where it lies, and how its restoration fades into the rest."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import ndimage
from skimage import measure

from ...arrays.images import Array
from ...arrays.regions import Region
from ...arrays.resample import stretched

# A thing's blur spills past its outline by half its reach, and its restoration fades out over that.
# The fade is at least the first number of squares wide, or it would show as a seam.
SPILL, LEAST_FADE = 0.5, 1.0
# Its blur is never known exactly, and too wide a one blackens a face's eyes. Keeping only this much
# of the change softens that, and costs about 0.1 dB in simulated scenes.
KEPT = 0.8


@dataclass(frozen=True, eq=False)
class Thing:
    """The squares `inside` a thing, on a grid over the whole photo, and its blur's `reach` in them.

    It knows no pixels, so it fits a copy of any size. If other things are restored with it, they
    have already `taken` some of each square.
    """

    inside: Array
    reach: float
    taken: Array | float = 0.0

    def after(self, others: Iterable["Thing"]) -> "Thing":
        """Return it less what other things restore, so that nothing is sharpened twice."""
        return replace(self, taken=sum((other._shares for other in others), 0.0))

    def distance(self, x: float, y: float) -> float:
        """Return how many squares a point, in fractions, lies outside. Inside, it is negative."""
        rows, columns = self.inside.shape
        return float(self._beyond[min(int(y * rows), rows - 1), min(int(x * columns), columns - 1)])

    def outlines(self) -> list[Array]:
        """Return the closed lines round it, each as rows of x and y in fractions."""
        smooth = np.pad(ndimage.gaussian_filter(self.inside.astype(float), 0.7), 1)
        lines = (
            measure.approximate_polygon(one, 0.2) for one in measure.find_contours(smooth, 0.5)
        )
        return [((line - 0.5) / self.inside.shape)[:, ::-1].clip(0, 1) for line in lines]

    def region(self, shape: tuple[int, ...], faded: bool = False) -> Region:
        """Return the pixels that hold it, or all that changes if `faded`. It may not be empty."""
        held = self._beyond < self._fade + 1 if faded else self.inside
        (box,) = ndimage.find_objects(held.astype(np.uint8))
        rows, columns = (
            slice(span.start * side // count, math.ceil(span.stop * side / count))
            for span, side, count in zip(box, shape, held.shape, strict=False)
        )
        return rows, columns

    def cover(self, shape: tuple[int, ...], region: Region) -> Array:
        """Return how much of each pixel's light is the thing's, in a region of a photo."""
        return stretched((0.5 - self._beyond / self._fade).clip(0, 1), shape, region)

    def shares(self, shape: tuple[int, ...], region: Region) -> Array:
        """Return how much of the restoration each pixel takes, in a region of a photo."""
        return KEPT * stretched(self._shares, shape, region)

    @property
    def _fade(self) -> float:
        return max(SPILL * self.reach, LEAST_FADE)

    @cached_property
    def _beyond(self) -> Array:
        if self.inside.all() or not self.inside.any():
            return np.where(self.inside, -np.inf, np.inf)
        outer, inner = (ndimage.distance_transform_edt(one) for one in (~self.inside, self.inside))
        return np.where(self.inside, 0.5 - inner, outer - 0.5)

    @cached_property
    def _shares(self) -> Array:
        return ((1 - self._beyond / self._fade).clip(0, 1) - self.taken).clip(0)
