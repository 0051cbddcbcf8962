"""The scorer's reading of the blur's size over a whole frame, a tile at a time."""

from itertools import product

import numpy as np

from ...arrays.images import Array
from ...arrays.regions import Region, surrounding, within
from ...arrays.running import in_threads
from ..candidate import UNTOUCHED
from ..pyramid import Level
from .scorer import CELL, SIZE, USUAL_REACH, scored

# A tile's side, and the margin that each is read with, in cells.
TILE, MARGIN = 40, 1


def reach_map(image: Level) -> Array:
    """Return how many pixels the blur seems to reach in each cell. A plain one looks blurred."""
    counts = np.floor_divide(image.grey.shape, CELL)
    cells = np.zeros(np.maximum(counts, 1))

    def fill(tile: Region) -> None:
        outer = surrounding(tile, MARGIN, cells)
        rows, columns = (slice(CELL * part.start, CELL * part.stop) for part in outer)
        cells[tile] = scored(image[rows, columns], UNTOUCHED.kernel)[0, SIZE][within(tile, outer)]

    spans = ([slice(at, min(at + TILE, n)) for at in range(0, n, TILE)] for n in counts)
    in_threads(fill, [(rows, columns) for rows, columns in product(*spans)])
    return USUAL_REACH * np.exp(cells)
