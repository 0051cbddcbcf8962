"""Blending a restoration with the photo, by a coarse map of how much of it to keep."""

from ..arrays.images import Array, as_image, from_planes, to_planes
from ..arrays.regions import Region, in_strips, whole, within
from ..arrays.resample import stretched


def faded(after: Array, before: Array, trust: Array) -> Array:
    """Return a restored image, taken back towards the photo where the map trusts it less."""
    planes = to_planes(after).copy()
    fade(planes, before, trust, whole(before))
    return from_planes(planes)


def fade(planes: Array, photo: Array, trust: Array, region: Region) -> None:
    """Take a region's restored planes back towards the photo, where the map trusts them less."""
    for strip in in_strips(photo, region):
        part, kept = planes[:, *within(strip, region)], stretched(trust, photo.shape, strip)
        part += (1 - kept) * (to_planes(as_image(photo[strip])) - part)
