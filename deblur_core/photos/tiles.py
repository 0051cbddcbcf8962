"""Restoring a large image in overlapping tiles, which are faded into each other."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise, product

import numpy as np

from ..arrays.images import Array
from ..arrays.regions import Region, overlap, shape_of, widened, within
from ..arrays.running import CORES, Progress, silent, stage, together

# A stretch of rows or columns, and the weight of each.
Span = tuple[slice, Array]

# Half the width of the band in which two tiles are mixed.
FADE = 12
# A tile of this side takes about 350 MB while it is worked on.
SIDE = 720
MOST_UNTILED = 1_100_000
MOST_AT_ONCE = 2
# Beside a result of more bytes than this, a second tile would take the whole past 2 GB.
ROOMY = 360e6


def margin_for(kernel_side: int) -> int:
    """Return how far beyond a region the data still change its restoration visibly."""
    return 20 + kernel_side


def is_one_tile(frame: Region, unit: float) -> bool:
    """Return whether a frame that is reduced by `unit` is restored in one piece."""
    return math.prod(shape_of(frame)) <= unit**2 * MOST_UNTILED


def tiled(
    restore: Callable[[Region, Progress], Array],
    frame: Region,
    wanted: Region,
    result: Array,
    kernel_side: int,
    progress: Progress,
    unit: float = 1,
) -> None:
    """Add the `wanted` part of the restored `frame` to the planes of `result`, a tile a core.

    The tiles depend on the frame alone, so a part is exactly what the whole would show there.
    Lengths are in units of `unit` pixels, the reduction at which `restore` works.
    """
    margin, fade = round(unit * margin_for(kernel_side)), round(unit * FADE)
    side = max(round(unit * SIDE), 5 * margin)
    if is_one_tile(frame, unit):
        side = max(frame[0].stop, frame[1].stop)
    tiles = [
        tile
        for tile in product(*(_spans(part, side, fade) for part in frame))
        if all(shape_of(overlap((tile[0][0], tile[1][0]), wanted)))
    ]

    def weighted(tile: tuple[Span, ...], report: Progress) -> tuple[Region, Array]:
        (rows, down), (columns, across) = tile
        outer = overlap(widened((rows, columns), margin), frame)
        shown = overlap((rows, columns), wanted)
        planes = restore(outer, report)[:, *within(shown, outer)]
        if (rows, columns) != frame:
            planes = planes * np.outer(down, across)[within(shown, (rows, columns))]
        return within(shown, wanted), planes

    at_once = min(CORES, MOST_AT_ONCE) if result.nbytes <= ROOMY else 1
    for first in range(0, len(tiles), at_once):
        batch = tiles[first : first + at_once]
        report = stage(progress, first / len(tiles), (first + len(batch)) / len(tiles))
        # Only the calling thread, which takes the first tile, may report.
        jobs = [partial(weighted, tile, silent if n else report) for n, tile in enumerate(batch)]
        for place, part in together(*jobs):
            result[:, *place] += part


def _spans(whole: slice, side: int, fade: int) -> list[Span]:
    """Cut a stretch into even, overlapping spans, with weights that add up to 1 everywhere."""
    count = max(1, round((whole.stop - whole.start) / side + 0.2))
    cuts = np.linspace(whole.start, whole.stop, count + 1).astype(int).tolist()
    rise = ((np.arange(2 * fade) + 0.5) / (2 * fade)).astype(np.float32)
    spans = []
    for start, stop in pairwise(cuts):
        span = slice(max(start - fade, whole.start), min(stop + fade, whole.stop))
        weights = np.ones(span.stop - span.start, np.float32)
        if start > whole.start:
            weights[: len(rise)] = rise
        if stop < whole.stop:
            weights[-len(rise) :] = rise[::-1]
        spans.append((span, weights))
    return spans
