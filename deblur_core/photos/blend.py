"""Blending a restoration with the photo, by a coarse map of how much of it to keep."""

import numpy as np
from PIL import Image

from ..arrays.images import STRIP, Array, as_image, from_planes, to_planes
from ..arrays.regions import Region, whole, within


def faded(after: Array, before: Array, trust: Array) -> Array:
    """Return a restored image, taken back towards the photo where the map trusts it less."""
    planes = to_planes(after).copy()
    fade(planes, before, trust, whole(before))
    return from_planes(planes)


def fade(planes: Array, photo: Array, trust: Array, region: Region) -> None:
    """Take a region's restored planes back towards the photo, where the map trusts them less."""
    rows, columns = region
    down, across = np.divide(trust.shape, photo.shape[:2])
    coarse = Image.fromarray(trust.astype(np.float32))
    for top in range(rows.start, rows.stop, STRIP):
        strip = slice(top, bottom := min(top + STRIP, rows.stop)), columns
        box = np.minimum(
            (columns.start * across, top * down, columns.stop * across, bottom * down),
            coarse.size * 2,
        )
        size = columns.stop - columns.start, bottom - top
        kept = np.asarray(coarse.resize(size, Image.Resampling.BILINEAR, tuple(box)))
        part = planes[:, *within(strip, region)]
        part += (1 - kept) * (to_planes(as_image(photo[strip])) - part)
