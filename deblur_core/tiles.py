"""Restoring a large image in overlapping tiles, which are faded into each other."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise, product

import numpy as np

from .images import Array
from .running import CORES, Progress, silent, stage, together

Region = tuple[slice, slice]
# A stretch of rows or columns, and the weight of each.
Span = tuple[slice, Array]

# Half the width of the band in which two tiles are mixed.
FADE = 16


def margin_for(kernel_side: int) -> int:
    """Return how far beyond a region the data still change its restoration visibly."""
    return FADE + 24 + math.ceil(1.5 * kernel_side)


def widened(region: Region, margin: int) -> tuple[Region, Region]:
    """Return the region with a margin round it, and where the region lies within that."""
    # Starting on a multiple of 8 keeps the DCT blocks where they lie in the whole image.
    rows, columns = (slice(max(p.start - margin, 0) // 8 * 8, p.stop + margin) for p in region)
    down, across = (
        slice(part.start - wider.start, part.stop - wider.start)
        for part, wider in zip(region, (rows, columns), strict=True)
    )
    return (rows, columns), (down, across)


def tiled(
    restore: Callable[[Array, Progress], Array], planes: Array, kernel_side: int, progress: Progress
) -> Array:
    """Return the restored planes. Beyond the result, memory is needed for a tile a core."""
    margin = margin_for(kernel_side)
    side = max(800, 7 * margin)
    channels, height, width = planes.shape
    # Laid out as the finished image is, which saves copying it.
    result = np.zeros((height, width, channels), planes.dtype).transpose(2, 0, 1)
    tiles = list(product(_spans(height, side), _spans(width, side)))
    at_once = min(CORES, 4)

    def weighted(tile: tuple[Span, Span], report: Progress) -> Array:
        (rows, down), (columns, across) = tile
        outer, inner = widened((rows, columns), margin - FADE)
        return restore(planes[:, *outer], report)[:, *inner] * np.outer(down, across)

    for first in range(0, len(tiles), at_once):
        batch = tiles[first : first + at_once]
        report = stage(progress, first / len(tiles), (first + len(batch)) / len(tiles))
        # Only the calling thread, which takes the first tile, may report.
        jobs = [partial(weighted, tile, silent if n else report) for n, tile in enumerate(batch)]
        for ((rows, _), (columns, _)), part in zip(batch, together(*jobs), strict=True):
            result[:, rows, columns] += part
    return result


def _spans(length: int, side: int) -> list[Span]:
    """Cut a length into even, overlapping spans, with weights that add up to 1 everywhere."""
    cuts = np.linspace(0, length, max(1, round(length / side)) + 1).astype(int)
    rise = ((np.arange(2 * FADE) + 0.5) / (2 * FADE)).astype(np.float32)
    spans = []
    for start, stop in pairwise(cuts):
        span = slice(max(start - FADE, 0), min(stop + FADE, length))
        weights = np.ones(span.stop - span.start, np.float32)
        if start > 0:
            weights[: len(rise)] = rise
        if stop < length:
            weights[-len(rise) :] = rise[::-1]
        spans.append((span, weights))
    return spans
