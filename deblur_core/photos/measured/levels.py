"""The gain and pedestal that take an image to the standard scale, on which a photo runs 0 to 1.

The networks, and every threshold on a noise level or an edge, are made for that scale.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays.images import Array, as_image, strips

# The brightest value goes here: like a well-exposed photo's, and short of what counts as clipped.
HIGHLIGHT = 0.95
# A sensor has saturated if this share of the pixels, and at least this many, hold the top value.
SATURATED_SHARE, LEAST_SATURATED = 1e-4, 6
# A lone pixel this share of the range beyond all the rest is hot or dead, and sets no level.
STRAY = 0.5
# Statistics of the whole image are taken from about this many pixels.
SAMPLED = 65_000


@dataclass(frozen=True)
class Levels:
    """An image is `black` + `gain` · its standard form. `black` has one value, or one a channel."""

    black: tuple[float, ...] = (0.0,)
    gain: float = 1.0

    @classmethod
    def of(cls, samples: Array, apart: bool = False) -> "Levels":
        """Return the levels that the image fills. Channels that are `apart` each have a black."""
        ranges = [value_range(plane) for plane in np.moveaxis(np.atleast_3d(samples), 2, 0)]
        lows, highs = np.transpose(ranges)
        black = lows if apart else lows.min(keepdims=True)
        if not (span := float((highs - black).max())):
            return cls()
        at_top = np.count_nonzero(samples == samples.max())
        is_saturated = at_top >= max(LEAST_SATURATED, SATURATED_SHARE * samples.size)
        return cls(tuple(black.tolist()), span if is_saturated else span / HIGHLIGHT)

    def standard(self, samples: Array) -> Array:
        """Return the image on the standard scale. One that is on it already is not copied."""
        if self == Levels():
            return samples
        image = as_image(samples)
        image = image - np.array(self.black, image.dtype)
        image /= self.gain
        # Rounding must not lift a saturated pixel past 1, where nothing counts as clipped.
        image[(image > 1) & (image < 1 + 1e-5)] = 1
        return image

    def original(self, image: Array) -> Array:
        """Return a float image on the standard scale in the units that it came in."""
        if self == Levels():
            return image
        return image * self.gain + np.array(self.black, image.dtype)


def sampled(samples: Array) -> Array:
    """Return an even scatter of the image's pixels, in floats."""
    step = math.ceil(math.sqrt(samples.shape[0] * samples.shape[1] / SAMPLED))
    return as_image(samples[::step, ::step])


def value_range(plane: Array) -> tuple[float, float]:
    """Return a channel's least and greatest value, as floats, but for hot and dead pixels."""
    ends = [plane.min(), plane.max()]
    if plane.shape[1] > 1:
        # Blur spreads whatever the scene holds, so a true extreme has a neighbour like it.
        low = min(np.maximum(plane[rows, 1:], plane[rows, :-1]).min() for rows in strips(plane))
        high = max(np.minimum(plane[rows, 1:], plane[rows, :-1]).max() for rows in strips(plane))
        room = STRAY * (float(high) - float(low))
        ends = [
            paired if 0 < room < abs(float(end) - float(paired)) else end
            for end, paired in zip(ends, (low, high), strict=True)
        ]
    least, greatest = as_image(np.array([ends], plane.dtype))[0].tolist()
    return least, greatest
