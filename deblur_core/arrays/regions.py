"""Parts of a photo, and the one that says most about its blur."""

import numpy as np
from PIL import Image
from scipy import ndimage

from .images import Array, to_grey

Region = tuple[slice, slice]
# The busiest square need only be placed to within one of this many parts of its side.
PLACES = 64


def busiest(image: Array, side: int) -> Region:
    """Return the square, of at most `side`, with the most edges in every direction."""
    height, width = image.shape[:2]
    rows, columns = min(side, height), min(side, width)
    if (rows, columns) == (height, width) or min(height, width) < 16:
        return slice(0, rows), slice(0, columns)
    step = max(1, min(max(height, width) // 400, min(height, width) // 8))
    small = ndimage.gaussian_filter(to_grey(image[::step, ::step]).astype(np.float32), 1)
    down, across = np.gradient(small)
    slopes = np.abs([down, across, (down + across) / 2**0.5, (down - across) / 2**0.5])
    cell = max(1, min(rows, columns) // step // PLACES)
    slopes = np.array([Image.fromarray(one.astype(np.float32)).reduce(cell) for one in slopes])
    step *= cell
    window = max(1, rows // step), max(1, columns // step)
    # The weakest direction counts, since edges that all run one way show half of a blur.
    score = ndimage.uniform_filter(slopes, (1, *window), mode="constant").min(axis=0)
    y, x = np.unravel_index(score.argmax(), score.shape)
    top = int(np.clip(y * step - rows // 2, 0, height - rows))
    left = int(np.clip(x * step - columns // 2, 0, width - columns))
    return slice(top, top + rows), slice(left, left + columns)


def whole(image: Array) -> Region:
    """Return the region that covers an image."""
    return slice(0, image.shape[0]), slice(0, image.shape[1])


def within(part: Region, outer: Region) -> Region:
    """Return where a part lies in a region that holds it."""
    rows, columns = (
        slice(one.start - around.start, one.stop - around.start)
        for one, around in zip(part, outer, strict=True)
    )
    return rows, columns


def overlap(first: Region, second: Region) -> Region:
    """Return what two regions share, which may be nothing."""
    rows, columns = (
        slice(start := max(a.start, b.start), max(start, min(a.stop, b.stop)))
        for a, b in zip(first, second, strict=True)
    )
    return rows, columns


def widened(region: Region, margin: int) -> Region:
    """Return the region with a margin round it, which may reach past the image."""
    rows, columns = (slice(part.start - margin, part.stop + margin) for part in region)
    return rows, columns
