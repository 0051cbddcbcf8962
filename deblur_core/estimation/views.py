"""The copies of a photo that the searches and the judge look at."""

import math

import numpy as np
from scipy import ndimage

from ..images import Array, to_grey, to_linear
from ..resample import resize
from .levelling import levelled

# Free shapes and sweeps are first sought in a copy of at most this many pixels.
WORKING_PIXELS = 180_000
# Each level is this much smaller than the last.
STEP = math.sqrt(2)
# The searches' weights suit an image whose strong edges are this steep, after smoothing.
STEEPNESS = 0.032
# A channel above this may have been clipped, and tone curves are far from sRGB's up there.
BRIGHT = 0.9


class Views:
    """A photo in grey at any level: as pixel values or as light, plain or levelled."""

    def __init__(self, photo: Array) -> None:
        self.photo = photo = photo.astype(np.float32, copy=False)
        self.shape = photo.shape[:2]
        brightest = photo if photo.ndim == 2 else np.maximum.reduce(np.moveaxis(photo, 2, 0))
        self._full = {
            "values": _normalised(to_grey(photo)),
            "light": _normalised(to_grey(to_linear(photo))),
            "bright": (brightest > BRIGHT).astype(np.float32),
        }
        self.working = self.level_within(WORKING_PIXELS)
        self._shrunk: dict[tuple[str, int], Array] = {}

    def plain(self, level: int, linear: bool = False) -> Array:
        """Return the photo shrunk by √2 this many times, at a standard contrast."""
        return self._at("light" if linear else "values", level)

    def levelled(self, level: int, linear: bool, reach: float) -> Array:
        """Return the same, levelled for a blur of `reach` pixels at that level."""
        image = levelled(self.plain(level, linear), self._at("bright", level) > 0.1, reach)
        # Edges steepen as a photo shrinks, and the weights expect about that much.
        return _normalised(image) * np.float32(STEP ** (level / 2))

    def level_within(self, pixels: float) -> int:
        """Return the finest level that has no more than this many pixels."""
        return max(0, math.ceil(math.log2(self.shape[0] * self.shape[1] / pixels)))

    def _at(self, name: str, level: int) -> Array:
        if not level:
            return self._full[name]
        if (name, level) not in self._shrunk:
            height, width = (max(1, round(side / STEP**level)) for side in self.shape)
            self._shrunk[name, level] = resize(self._full[name], (height, width), sharp=True)
        return self._shrunk[name, level]


def _normalised(grey: Array) -> Array:
    """Return the image with a standard contrast, so that a dim photo is treated as any other."""
    steepness = np.quantile(ndimage.gaussian_gradient_magnitude(grey[::2, ::2], 2), 0.97) / 2
    return grey * np.float32(STEEPNESS / max(steepness, 1e-4))
