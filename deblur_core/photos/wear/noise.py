"""The noise level that stands for a photo's wear."""

import math

import numpy as np

from ...arrays.images import Array, to_grey
from ...arrays.regions import Region
from ...solvers.assumptions import Assumptions
from .blocks import block_noise
from .grain import grain_noise

BLOCKS = "The photo is heavily compressed, so it was sharpened more gently."
GRAIN = "The photo's noise is grainy, so it was sharpened more gently."
DUST = "Sharp specks or scratches were taken for dust, and left as they are."
# Wear is measured in the middle of the photo, in a square of at most this side.
SIDE = 768


def worn_noise(
    photo: Array, kernel: Array, assume: Assumptions, is_grey: bool
) -> tuple[float, str]:
    """Return the white σ to allow for, which is 0 for no wear, and a sentence that says why."""
    part, blocks, grain = photo[_middle(photo)], 0.0, 0.0
    if assume.blocks is not False:
        blocks = block_noise(part, assume.blocks is True)
    # Heavy compression leaves no grain to speak of, and its own error would be taken for some.
    if assume.grain is True or (assume.grain == "auto" and not blocks):
        grain = grain_noise(np.atleast_3d(part).mean(axis=2), to_grey(kernel), assume.grain is True)
    # Both are measured in the brightness, where noise of σ in each of three channels has σ / √3.
    channels = 1 if is_grey or photo.ndim == 2 else 3
    return math.sqrt(channels) * max(blocks, grain), BLOCKS if blocks > grain else GRAIN


def _middle(photo: Array) -> Region:
    rows, columns = (
        slice(start := max(0, (side - SIDE) // 2), start + SIDE) for side in photo.shape[:2]
    )
    return rows, columns
