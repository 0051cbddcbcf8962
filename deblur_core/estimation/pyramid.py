"""The copies of a photo that the searches and the scorer look at."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..arrays.images import Array
from ..arrays.regions import Region
from ..arrays.resample import resize
from .candidates.spectrum import Spectrum
from .domains import brightest, grey_in

# Each level is this much smaller than the last.
STEP = math.sqrt(2)
# A channel above this may have been clipped, and tone curves are far from sRGB's up there.
CLIPPED = 0.9
# A photo that is bright nearly everywhere, such as a page, has nothing else to go by.
MOSTLY_CLIPPED = 0.75


@dataclass(frozen=True, eq=False)
class Level:
    """A photo at one size: in `grey`, as values or as light, and its `brightest` channel."""

    grey: Array
    brightest: Array

    @classmethod
    def of(cls, photo: Array, linear: bool) -> "Level":
        """Return a photo at its own size."""
        return cls(grey_in(photo, linear), brightest(photo))

    def __getitem__(self, region: Region) -> "Level":
        return Level(self.grey[region], self.brightest[region])

    def unclipped(self, reach: float) -> Array:
        """Return 1 where no clipped light is within `reach` pixels, falling smoothly to 0 at one.

        A clipped trail has hard edges, so it looks sharp, and it rings under any kernel.
        """
        side = 2 * round(reach) + 1
        near = ndimage.maximum_filter(self.brightest > CLIPPED, side).astype(np.float32)
        near *= near.mean() < MOSTLY_CLIPPED
        return 1 - ndimage.uniform_filter(near, side // 2 | 1)

    def mapped(self, change: Callable[[Array], Array]) -> "Level":
        """Return the level with both its planes changed, such as by a turn."""
        return Level(change(self.grey), change(self.brightest))

    def cut_to(self, multiple: int) -> "Level":
        """Return the level less its last few rows and columns, so that its sides divide so."""
        height, width = (side // multiple * multiple for side in self.grey.shape)
        return self[slice(height), slice(width)]


class Pyramid:
    """A photo at any level. Level 0 is the photo, and each is `STEP` times smaller."""

    def __init__(self, photo: Array) -> None:
        self.photo = photo.astype(np.float32, copy=False)
        self.shape = photo.shape[:2]
        self.spectra: dict[tuple[int, bool], Spectrum] = {}
        self._kept: dict[tuple[int, bool | None], Array] = {}

    def at(self, level: int, linear: bool = False) -> Level:
        """Return one level, as pixel values or as light."""
        return Level(self._plane(level, linear), self._plane(level, None))

    def level_within(self, pixels: float) -> int:
        """Return the finest level that has no more than this many pixels."""
        return level_for(math.sqrt(math.prod(self.shape)), math.sqrt(pixels))

    def _plane(self, level: int, linear: bool | None) -> Array:
        if (level, linear) not in self._kept:
            if level:
                height, width = (max(1, round(side / STEP**level)) for side in self.shape)
                plane = resize(self._plane(0, linear), (height, width), sharp=True)
            else:
                plane = brightest(self.photo) if linear is None else grey_in(self.photo, linear)
            self._kept[level, linear] = plane
        return self._kept[level, linear]


def level_for(length: float, most: float) -> int:
    """Return the finest level at which a length in the photo is at most so many pixels."""
    return max(0, math.ceil(math.log(length / most, STEP)))
