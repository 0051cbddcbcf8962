"""The scorer's view of a whole frame, a tile at a time, so that a photo of any size has one."""

import math
from itertools import product

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.regions import Region, overlap, whole, widened, within
from ...arrays.resample import reduced, shrunk
from ...arrays.running import in_threads
from ...operators.field import KernelField
from ..candidate import UNTOUCHED
from ..kernel_fit import span
from ..pyramid import Level
from .scorer import CELL, GAIN, SIZE, USUAL_REACH, WIDEST, kernel_for, scored

# The frame is reduced to this many pixels, unless the blur would then span fewer than this many.
PIXELS, LEAST_SPAN = 300_000, 9
# In cells: a tile's side, that side where the blur varies, and the margin that each is read with.
TILE, TURNING_TILE, MARGIN = 40, 8, 1
# A cell's gain is averaged with its neighbours' over this Gaussian σ, in cells. With less, the
# trail of a thin, bright line is more often taken for a sharp thing.
NEARBY = 2.0


def gain_map(photo: Array, kernel: Array, turning: KernelField | None) -> Array:
    """Return a coarse map, over the whole photo, of the scorer's `GAIN` from undoing a blur."""
    size = span(kernel)
    factor = min(math.sqrt(math.prod(photo.shape[:2]) / PIXELS), size / LEAST_SPAN)
    factor = max(1, min(max(factor, size / WIDEST), min(photo.shape[:2]) / (4 * CELL)))
    small = shrunk(kernel, factor) if factor > 1 else kernel
    image = Level.of(reduced(photo, factor), False)
    gain, doubt = _cells(image, small, turning and turning.scaled(1 / factor))[:, GAIN]
    weight = np.exp(-2 * doubt)
    total, weight = ndimage.gaussian_filter([gain * weight, weight], (0, NEARBY, NEARBY))
    return total / weight


def reach_map(image: Level) -> Array:
    """Return how many pixels the blur seems to reach in each cell. A plain one looks blurred."""
    return USUAL_REACH * np.exp(_cells(image, UNTOUCHED.kernel, None)[0, SIZE])


def _cells(image: Level, kernel: Array, turning: KernelField | None) -> Array:
    """Return `scored` for a whole image."""
    counts, side = np.floor_divide(image.grey.shape, CELL), TURNING_TILE if turning else TILE
    cells = np.zeros((2, 3, *np.maximum(counts, 1)))

    def fill(tile: Region) -> None:
        outer = overlap(widened(tile, MARGIN), whole(cells[0, 0]))
        rows, columns = (slice(CELL * part.start, CELL * part.stop) for part in outer)
        own = kernel_for((rows, columns), kernel, turning)
        cells[..., *tile] = scored(image[rows, columns], own)[..., *within(tile, outer)]

    spans = ([slice(at, min(at + side, n)) for at in range(0, n, side)] for n in counts)
    in_threads(fill, [(rows, columns) for rows, columns in product(*spans)])
    return cells
