"""The scorer's view of a whole frame, a tile at a time, so that a photo of any size has one."""

import math
from itertools import product

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.regions import Region, overlap, whole, widened, within
from ...arrays.resample import reduced, shrunk
from ...arrays.running import in_threads
from ...operators.rotation import RotationalBlur
from ..kernel_fit import span
from ..pyramid import Level
from .scorer import CELL, GAIN, WIDEST, scored

# The frame is reduced to this many pixels, unless the blur would then span fewer than this many.
PIXELS, LEAST_SPAN = 300_000, 9
# In cells: a tile's side, that side where the blur varies, and the margin that each is read with.
TILE, TURNING_TILE, MARGIN = 40, 8, 1
# A cell's gain is averaged with its neighbours' over this Gaussian σ, in cells.
NEARBY = 1.0


def gain_map(photo: Array, kernel: Array, turning: RotationalBlur | None) -> Array:
    """Return a coarse map, over the whole photo, of the scorer's `GAIN` from undoing a blur."""
    size = span(kernel)
    factor = min(math.sqrt(math.prod(photo.shape[:2]) / PIXELS), size / LEAST_SPAN)
    factor = max(1, min(max(factor, size / WIDEST), min(photo.shape[:2]) / (4 * CELL)))
    image = Level.of(reduced(photo, factor), False).cut_to(CELL)
    sums = np.zeros((2, *np.floor_divide(image.grey.shape, CELL)))
    if not sums.size:
        return np.zeros((1, 1))
    side, small = (
        TURNING_TILE if turning else TILE,
        shrunk(kernel, factor) if factor > 1 else kernel,
    )

    def fill(tile: Region) -> None:
        outer = overlap(widened(tile, MARGIN), whole(sums[0]))
        rows, columns = (slice(CELL * part.start, CELL * part.stop) for part in outer)
        middle = ((part.start + part.stop) / 2 for part in (rows, columns))
        own = turning.scaled(1 / factor).at(*middle) if turning else small
        gain, doubt = scored(image[rows, columns], own)[:, GAIN, *within(tile, outer)]
        sums[:, *tile] = np.array([gain, np.ones_like(gain)]) * np.exp(-2 * doubt)

    spans = ([slice(at, min(at + side, n)) for at in range(0, n, side)] for n in sums.shape[1:])
    in_threads(fill, [(rows, columns) for rows, columns in product(*spans)])
    total, weight = ndimage.gaussian_filter(sums, (0, NEARBY, NEARBY))
    return total / weight
