"""Telling from a restoration itself whether it rings, ghosts or has blown up.

Ripples and recovered texture have much the same size and spectrum, and differ only in how they
look. So a small no-reference quality network is shown the photo before and after. At each place it
says how far the error has moved, from −1 (it is gone) through 0 (as it was) to 1 (it is all new).
`training/quality.py` teaches it that on right and wrong kernels.
"""

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from ...arrays.images import Array, as_image, from_planes, to_grey, to_planes
from ...arrays.regions import Region, whole, within
from ...arrays.resample import reduced
from .runtime import session

# The network gives one verdict for each square of this side.
CELL = 8
STRIP = 256
# It learned on blurs up to about this wide, so a wider one is shown to it reduced.
WIDEST = 36
# On average over what changed, the error must not have moved up by more than this.
MOST_HARM = 0.0
# Beyond this harm the blur is wrong, and a gentler try would only make its ghosts harder to detect.
PLAINLY_WRONG = 0.1
# Where the verdict nearby rises through these, the restoration fades out: a passer-by, or a sharp
# foreground, has another blur than the rest. "Nearby" is a Gaussian σ, in cells.
FADING, NEARBY = (0.05, 0.3), 2.0


def shown(before: Array, after: Array) -> Array:
    """Return the network's input planes for a grey photo and its restoration."""
    return np.stack([2 * before - 0.8, 6 * (np.clip(after, 0, 1) - before)], axis=-3)


@dataclass(frozen=True, eq=False)
class Review:
    """The network's mean verdict, and a coarse map of how much of the restoration to keep."""

    harm: float
    trust: Array


def reviewed(before: Array, after: Array, reach: float) -> Review:
    """Return the network's view of undoing a blur of `reach` pixels, going by where that showed."""
    if not np.isfinite(after).all():
        return Review(math.inf, np.zeros((1, 1)))
    factor = max(1, min(reach / WIDEST, min(before.shape[:2]) / (8 * CELL)))
    first, second = (reduced(to_grey(np.clip(one, 0, 1)), factor) for one in (before, after))
    rows, columns = (side // CELL for side in first.shape)
    if not rows or not columns:
        return Review(0.0, np.ones((1, 1)))
    planes = shown(first, second)[:, : rows * CELL, : columns * CELL].astype(np.float32)
    (verdicts,) = session("quality").run(None, {"planes": planes[None]})
    change = (planes[1] ** 2).reshape(rows, CELL, columns, CELL).mean(axis=(1, 3))
    weights = np.sqrt(np.maximum(ndimage.uniform_filter(change, 3), 0)) + 1e-9
    total, count = ndimage.gaussian_filter([verdicts[0, 0] * weights, weights], (0, NEARBY, NEARBY))
    trust = np.interp(total / count, FADING, (1, 0))
    return Review(float(np.average(verdicts[0, 0], weights=weights)), trust)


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
