"""Telling from a restoration itself whether it rings, ghosts or has blown up.

Ripples and recovered texture have much the same size and spectrum, and differ only in how they
look. So a small network, the critic, is shown the photo before and after. At each place it says how
far the error has moved, from −1 (it is gone) through 0 (as it was) to 1 (it is all new).
`training/critic.py` teaches it that on right and wrong kernels.
"""

import math

import numpy as np
from scipy import ndimage

from ..images import Array, to_grey
from ..resample import reduced
from .runtime import session

# The critic gives one verdict for each square of this side.
CELL = 8
# It learned on blurs up to about this wide, so a wider one is shown to it reduced.
WIDEST = 36
# On average over what changed, the error must not have moved up by more than this.
MOST_HARM = 0.0


def shown(before: Array, after: Array) -> Array:
    """Return the critic's input planes for a grey photo and its restoration."""
    return np.stack([2 * before - 0.8, 6 * (np.clip(after, 0, 1) - before)], axis=-3)


def harm(before: Array, after: Array, reach: float) -> float:
    """Return the critic's mean verdict on undoing a blur of `reach` pixels, where that showed."""
    if not np.isfinite(after).all():
        return math.inf
    factor = max(1, min(reach / WIDEST, min(before.shape[:2]) / (8 * CELL)))
    first, second = (reduced(to_grey(np.clip(one, 0, 1)), factor) for one in (before, after))
    rows, columns = (side // CELL for side in first.shape)
    if not rows or not columns:
        return 0.0
    planes = shown(first, second)[:, : rows * CELL, : columns * CELL].astype(np.float32)
    (verdicts,) = session("critic").run(None, {"planes": planes[None]})
    change = (planes[1] ** 2).reshape(rows, CELL, columns, CELL).mean(axis=(1, 3))
    weights = np.sqrt(np.maximum(ndimage.uniform_filter(change, 3), 0)) + 1e-9
    return float(np.average(verdicts[0, 0], weights=weights))
