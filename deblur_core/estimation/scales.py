"""Choosing the size at which a photo's blur is sought.

A phone has far more pixels than its lens resolves, and it has sharpened and denoised them. Close
up, such a photo looks both crisp and smooth whatever its blur. So a large photo is first looked at
whole, in a reduced copy, and close up only if that shows no more than a slight blur.
"""

import math
from dataclasses import replace

import numpy as np

from ..arrays.images import Array
from ..arrays.regions import busiest_in
from ..arrays.resample import rescale
from ..arrays.running import Progress, stage
from ..photos.overlays import Overlays
from ..photos.repetition import may_repeat
from .estimate import Early, Estimate
from .kernel_fit import extent, span
from .loop import LEAST_SIDE, estimate_blind

# Photos up to the first size are taken as they are. Larger ones are reduced to the second.
MOST_PIXELS, REDUCED_PIXELS = 1_200_000, 750_000
# A blur of fewer pixels than this in the copy is better measured close up...
LEAST_EXTENT = 9
# ...which means this many times larger, if the photo has the pixels, in a part of this side.
CLOSER, CLOSE_SIDE = 2.5, 800


def estimate_at_either_scale(
    photo: Array, linear: bool | str, overlays: Overlays, progress: Progress, early: Early | None
) -> Estimate:
    """Return the blur of a photo of any size, leaving out whatever lies round or over it."""
    height, width = photo[overlays.frame].shape[:2]
    corner = overlays.frame[0].start, overlays.frame[1].start
    factor = reduction(height, width)

    def placed(estimate: Estimate) -> Estimate:
        return enlarged(estimate, factor).moved(*corner)

    told = early and (lambda estimate: early(placed(estimate)))
    copy = overlays.cleaned(photo, overlays.frame, factor)

    def finished(estimate: Estimate) -> Estimate:
        reach = span(estimate.kernel) / factor
        in_pattern = estimate.is_usable and may_repeat(copy, reach)
        progress(1.0)
        return estimate.throughout(in_pattern=in_pattern)

    if factor == 1:
        return finished(placed(estimate_blind(copy, linear, progress, early=told)))
    far = estimate_blind(np.clip(copy, 0, None), linear, stage(progress, 0, 0.7), early=told)
    found = placed(far)
    if far.is_doubtful or (extent(far.kernel) < LEAST_EXTENT and not far.turning):
        closer = max(1, factor / CLOSER)
        region = busiest_in(photo, overlays.frame, round(CLOSE_SIDE * closer))
        part = overlays.cleaned(photo, region, closer)
        close = estimate_blind(part, linear, stage(progress, 0.7, 1), may_vary=False)
        close = enlarged(close, closer)
        # A wider blur would have shown in the copy, and softness close up is only the lens's.
        is_slight = extent(close.kernel) < 2 * LEAST_EXTENT * factor
        # Confidence is not compared: a copy that is too small to show a bend is sure of a streak.
        if close.kind in ("shake", "motion", "defocus") and is_slight and not close.is_doubtful:
            found = replace(close, alternatives=close.alternatives or found.alternatives)
    return finished(found)


def reduction(height: int, width: int) -> float:
    """Return how many times smaller the copy is in which a photo is first looked at."""
    if height * width <= MOST_PIXELS:
        return 1
    factor = math.sqrt(height * width / REDUCED_PIXELS)
    return max(1, min(factor, min(height, width) / (2 * LEAST_SIDE)))


def enlarged(estimate: Estimate, factor: float) -> Estimate:
    """Return an estimate for a photo that is `factor` times as large."""
    if factor == 1:
        return estimate
    others = tuple(enlarged(other, factor) for other in estimate.alternatives)
    if not estimate.is_usable:
        return replace(estimate, alternatives=others)
    kernel = rescale(estimate.kernel, factor).astype(np.float32)
    if estimate.turning:
        turning = estimate.turning.scaled(factor)
        larger = Estimate.of_turning(turning, estimate.confidence, estimate.error, kernel)
    else:
        numbers = tuple(factor * size for size in estimate.numbers[:1]) + estimate.numbers[1:]
        larger = Estimate.of_shape(
            kernel, estimate.kind, estimate.confidence, numbers, estimate.error
        )
    linear, sharp = estimate.linear_light, estimate.sharp_chance
    return replace(larger, alternatives=others, linear_light=linear, sharp_chance=sharp)
