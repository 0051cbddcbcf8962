"""Finding the photo inside letterbox bars, a print's border or a screenshot.

A border meets the photo along a straight, sharp line, with one colour on its outer side. Beyond
that line it is mostly flat, and any detail that it has is unblurred.
"""

from functools import partial
from itertools import pairwise

import numpy as np

from ..arrays.images import Array, as_image, to_grey
from ..arrays.regions import Region, whole
from ..arrays.running import in_threads

# Each row is sampled at about this many columns.
PLACES = 400
# A step of this size is visible, and JPEG's ripple beside an edge stays within it.
STEP = 0.04
# Neighbours this close are the same colour, to within 8-bit rounding.
SAME = 1.3 / 255
# The line must show as a step along this share of its length. The rest may match the bar's colour.
LEAST_SHARE = 0.25
# Above this ratio of second to first differences, edges are about a pixel wide: graphics, no photo.
DRAWN = 1.0
# What is left must be a fair part of the picture, or this is a drawing with ruled lines.
LEAST_PART, LEAST_SIDE = 0.2, 40
# Cropping and scanning can leave a line this thick along an edge.
WIDEST_RIM = 4


def frame(image: Array) -> Region:
    """Return the region that holds the photo itself."""
    rows, columns = whole(image)
    if min(image.shape[:2]) < LEAST_SIDE:
        return rows, columns
    # Twice, since a bar on one side can hide the line of a bar on the next.
    for _ in range(2):
        rows = _inner(image[:, columns], rows)
        columns = _inner(image[rows].swapaxes(0, 1), columns)
        if (rows, columns) == whole(image):
            break
    return _past_rim(image[:, columns], rows), _past_rim(image[rows].swapaxes(0, 1), columns)


def _sampled(image: Array, offset: int = 0) -> Array:
    """Return every row, in grey, at evenly spaced columns."""
    width = image.shape[1]
    return to_grey(as_image(image[:, offset : width - 2 + offset : 1 + width // PLACES]))


def _inner(image: Array, rows: slice) -> slice:
    """Return the rows that are left when the bars above and below are taken off."""
    grey, right, further = in_threads(partial(_sampled, image[rows]), range(3))
    down = np.abs(np.diff(grey, axis=0, prepend=grey[:1]))
    flat = ((down < SAME) & (np.abs(right - grey) < SAME)).mean(axis=1)
    bounds = [0, *_lines(grey, down), len(grey)]
    if len(bounds) == 2:
        return rows

    def is_bar(part: slice) -> bool:
        # The two rows at each end may belong to the line itself.
        rim = min(2, (part.stop - part.start - 1) // 2)
        a, b, c = (one[part.start + rim : part.stop - rim] for one in (grey, right, further))
        slopes, bends = (
            np.abs(one)[np.abs(one) > SAME * least].sum()
            for one, least in ((b - a, 2), (a - 2 * b + c, 4))
        )
        is_empty = np.mean(np.abs(a - np.median(a, axis=1, keepdims=True)) > STEP) < 0.002
        is_drawn = bends > DRAWN * slopes
        return bool(is_empty or (is_drawn and flat[part].mean() > 0.25))

    parts = [slice(*pair) for pair in pairwise(bounds) if not is_bar(slice(*pair))]
    if not parts or parts[-1].stop - parts[0].start < max(LEAST_SIDE, LEAST_PART * len(grey)):
        return rows
    return slice(rows.start + parts[0].start, rows.start + parts[-1].stop)


def _lines(grey: Array, down: Array) -> list[int]:
    """Return the rows at which a plain colour starts or ends sharply, right across."""
    plain = (np.abs(grey - np.median(grey, axis=1, keepdims=True)) < STEP).mean(axis=1) > 0.97
    beside = np.pad(down, ((2, 2), (0, 0)))
    share = ((down > STEP) & (down > 3 * np.maximum(beside[:-4], beside[4:]))).mean(axis=1)
    found = []
    for row in np.flatnonzero(share > LEAST_SHARE).tolist():
        above, below = plain[max(row - 2, 0)], plain[min(row + 1, len(grey) - 1)]
        if (above or below) and row > 0:
            found.append(row)
    return found


def _past_rim(image: Array, rows: slice) -> slice:
    """Return the rows without a thin line along either edge. Being sharp, it would ring."""
    ends = []
    for side in image[rows], image[rows][::-1]:
        steps = np.median(np.abs(np.diff(_sampled(side[: 2 * WIDEST_RIM + 1]), axis=0)), axis=1)
        jumps = np.flatnonzero(steps[:WIDEST_RIM] > 3 * steps[WIDEST_RIM:].max() + 0.008)
        ends.append(int(jumps[-1]) + 1 if len(jumps) else 0)
    return slice(rows.start + ends[0], rows.stop - ends[1])
