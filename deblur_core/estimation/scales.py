"""Finding a large photo's blur, which may be too wide to see in a part at full size.

A phone has far more pixels than its lens resolves, and shake can span hundreds of them. Close up,
such a photo looks merely smooth. In a reduced copy of the whole, the blur is plain to see.
"""

import math

import numpy as np

from ..images import Array, as_image
from ..problem import Problem
from ..resample import resize
from ..running import Progress, stage
from .blind import LEAST_SIDE, estimate_blind
from .estimate import SURE, Estimate
from .kernel_fit import extent, rescale

REDUCED_PIXELS = 600_000
# With less reduction than this, the copy shows nothing new.
LEAST_FACTOR = 1.4
# A blur of fewer pixels than this in the copy is better measured at full size.
LEAST_EXTENT = 8


def estimate_at_either_scale(photo: Array, progress: Progress) -> Estimate:
    """Return the blur as seen close up, unless a reduced copy shows a wide one more clearly."""
    height, width = photo.shape[:2]
    factor = math.sqrt(height * width / REDUCED_PIXELS)
    if factor < LEAST_FACTOR or min(height, width) < factor * LEAST_SIDE:
        return estimate_blind(photo, progress)
    close = estimate_blind(photo, stage(progress, 0, 0.6))
    if _clarity(close) < SURE:
        white = as_image(np.ones((1, 1), photo.dtype)).item()
        copy = white * resize(photo, (round(height / factor), round(width / factor)), sharp=True)
        far = estimate_blind(copy, stage(progress, 0.6, 1))
        if _clarity(far) > _clarity(close) and extent(far.kernel) >= LEAST_EXTENT:
            return _enlarged(far, copy, factor)
    progress(1.0)
    return close


def _clarity(estimate: Estimate) -> float:
    """Return the confidence of a blur with a shape. Softness is what is left when none is seen."""
    return estimate.confidence if estimate.kind in ("shake", "motion", "defocus") else 0.0


def _enlarged(far: Estimate, copy: Array, factor: float) -> Estimate:
    kernel = rescale(far.kernel, factor).astype(np.float32)
    numbers = tuple(factor * size for size in far.numbers[:1]) + far.numbers[1:]
    # The copy's misfit lies in 1 / factor² of the frequencies, so there it is that much denser.
    error = factor * Problem(copy, far.kernel, kernel_error=far.error).misfit_level
    return Estimate.of_shape(kernel, far.kind, far.confidence, numbers, error)
