"""A kernel of any shape, by repeating `learned_step` from coarse copies of the photo to fine."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.regions import busiest
from ...arrays.resample import rescale
from ...arrays.running import Progress, silent
from ..candidate import Candidate
from ..kernel_fit import span, trimmed
from ..pyramid import STEP, Pyramid, level_for
from .learned_step import MULTIPLE, centred, stepped

# A kernel is fitted in a square with room for this much of it to be missing, of at least this side.
ROOM, LEAST_SQUARE = 1.5, 24
# Each level looks at its busiest part, which is this many times the kernel's span, within limits.
WINDOW_OVER_SPAN, LEAST_WINDOW = 10, 256


@dataclass(frozen=True)
class Descent:
    """How to search: as light or as values, with so many `steps` a level, in a part up to `window`.

    It ends at the finest level where the kernel spans no more than `widest` pixels.
    """

    linear: bool = False
    steps: int = 3
    window: int = 352
    widest: float = 40

    def from_nothing(self, pyramid: Pyramid, side: int, progress: Progress = silent) -> Candidate:
        """Start from no blur, at the level where the photo's shorter side is about this long."""
        first = level_for(min(pyramid.shape), side)
        return self._carried(pyramid, np.ones((1, 1), np.float32), first, progress)

    def refined(
        self, pyramid: Pyramid, kernel: Array, first_span: float, progress: Progress = silent
    ) -> Candidate:
        """Start from a kernel, at the level where it spans about this many pixels."""
        first = min(level_for(span(kernel), first_span), level_for(min(pyramid.shape), 64))
        return self._carried(
            pyramid, rescale(kernel, STEP**-first) if first else kernel, first, progress
        )

    def _carried(
        self, pyramid: Pyramid, kernel: Array, first: int, progress: Progress
    ) -> Candidate:
        for level in range(first, -1, -1):
            progress(1 - (level + 1) / (first + 1))
            image = pyramid.at(level, self.linear)
            window = int(np.clip(WINDOW_OVER_SPAN * span(kernel), LEAST_WINDOW, self.window))
            image = image[busiest(image.grey, window)].cut_to(MULTIPLE)
            for _ in range(self.steps):
                side = min(max(ROOM * span(kernel) + 10, LEAST_SQUARE), min(image.grey.shape))
                kernel = stepped(image, centred(kernel, int(side) // 4 * 4))
            kernel = centred(kernel, len(kernel))
            if not level or STEP * span(kernel) > self.widest:
                break
            kernel = rescale(kernel, STEP)
        return Candidate("shake", trimmed(rescale(kernel, STEP**level) if level else kernel))


def evened(kernel: Array) -> Array:
    """Return a kernel with its faint stretches raised towards its brightest.

    A search that goes wrong drains a long trail into one spot, though the trail's shape is often
    right. A hand keeps its pace, so this is the better place to start again.
    """
    strength = ndimage.gaussian_filter(kernel, max(1, span(kernel) / 24), mode="constant")
    strength /= strength.max()
    even = kernel * (strength > 0.03) / np.maximum(strength, 0.1) ** 0.7
    return even / even.sum()
