"""Parts of a photo, and the one that says most about its blur."""

from collections.abc import Iterator

import numpy as np
from PIL import Image
from scipy import ndimage

from .images import Array, Shape, strips, to_grey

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


def placed(part: Region, outer: Region) -> Region:
    """Return where a part of a region lies in the image: the inverse of `within`."""
    rows, columns = (
        slice(around.start + one.start, around.start + one.stop)
        for one, around in zip(part, outer, strict=True)
    )
    return rows, columns


def busiest_in(image: Array, region: Region, side: int) -> Region:
    """Return the `busiest` square of one region."""
    return placed(busiest(image[region], side), region)


def shape_of(region: tuple[slice, ...]) -> Shape:
    """Return a region's height and width."""
    return region[0].stop - region[0].start, region[1].stop - region[1].start


def in_strips(image: Array, region: Region) -> Iterator[Region]:
    """Yield a region of an image a few rows at a time."""
    columns = slice(0, shape_of(region)[1])
    return (placed((rows, columns), region) for rows in strips(image[region]))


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


def surrounding(region: Region, margin: int, image: Array) -> Region:
    """Return the region with as much of a margin as the image has room for."""
    return overlap(widened(region, margin), whole(image))
