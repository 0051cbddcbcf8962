"""A kernel of any shape, by repeating `learned_step` from coarse copies of the photo to fine."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.regions import busiest
from ...arrays.resample import rescale, shrunk
from ...arrays.running import Progress, silent
from ..candidate import UNTOUCHED, Candidate
from ..kernel_fit import likeness, span, trimmed
from ..pyramid import STEP, Level, Pyramid, level_for
from .learned_step import MULTIPLE, stepped

# A kernel is fitted in a square with room for part of it to be missing: this many times its span,
# and a margin. As in training, the square has at least the third side, and at most a quarter of the
# photo's. In a larger one, the scene's own repeats would be taken for blur.
ROOM, MARGIN, LEAST_SQUARE = 1.5, 10, 24
# Each level looks at its busiest part, which is this many times the kernel's span, within limits.
WINDOW_OVER_SPAN, LEAST_WINDOW = 10, 256
# A level with a shorter side than this costs little and decides much, so it gets more steps.
SMALL_SIDE = 140
# Below this share of its peak, a part of a kernel is too likely to be noise to be raised further.
FAIR_SHARE = 0.1
# The network spreads its doubt as a haze. What is this faint beside the usual value is cut away.
HAZE = 0.15
# A search that is this like a known kernel would only find it again. That bears the known one out
# if it spans the second number of pixels at that level. In fewer, all blurs look alike.
FOUND_AGAIN, TELLING_SPAN = 0.97, 10


@dataclass(frozen=True, eq=False)
class Descent:
    """How to search: as light or as values, with so many `steps` a level, in a part up to `window`.

    It ends at the finest level where the kernel spans no more than `widest` pixels. Between
    steps, the kernel is `evened` by the power `evening`. A small level gets `patience` times the
    steps. It stops early if it comes upon one of the `known` kernels, since fine levels cost most.
    """

    linear: bool = False
    steps: int = 2
    window: int = 288
    widest: float = 32
    evening: float = 0.15
    patience: int = 5
    room: float = ROOM
    known: Sequence[Array] = ()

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

    def at_one_level(self, image: Level, kernel: Array, orientation: int = 0) -> Array:
        """Return the kernel after one level's steps, the first of them in this orientation."""
        steps = self.steps * (self.patience if min(image.grey.shape) < SMALL_SIDE else 1)
        most = max(min(image.grey.shape) / 4, LEAST_SQUARE)
        window = int(np.clip(WINDOW_OVER_SPAN * span(kernel), LEAST_WINDOW, self.window))
        image = image[busiest(image.grey, window)].cut_to(MULTIPLE)
        for step in range(steps):
            side = int(np.clip(self.room * span(kernel) + MARGIN, LEAST_SQUARE, most)) // 4 * 4
            # The last step is left free, so that a trail's own unevenness comes back.
            start = evened(kernel, self.evening) if step < steps - 1 else kernel
            # Strides of three visit all eight orientations.
            kernel = _without_haze(stepped(image, start, side, orientation + 3 * step))
        return kernel

    def _carried(
        self, pyramid: Pyramid, kernel: Array, first: int, progress: Progress
    ) -> Candidate:
        for level in range(first, -1, -1):
            progress(1 - (level + 1) / (first + 1))
            kernel = self.at_one_level(pyramid.at(level, self.linear), kernel, level)
            if not level or STEP * span(kernel) > self.widest:
                break
            is_next_large = min(pyramid.shape) / STEP ** (level - 1) >= SMALL_SIDE
            if is_next_large and (met := self._met(kernel, level)) is not None:
                return Candidate("shake", met) if span(kernel) >= TELLING_SPAN else UNTOUCHED
            kernel = rescale(kernel, STEP)
        return Candidate("shake", trimmed(rescale(kernel, STEP**level) if level else kernel))

    def _met(self, kernel: Array, level: int) -> Array | None:
        """Return the known kernel that looks like this one at its level, if there is one."""
        for one in self.known:
            if likeness(kernel, shrunk(one, STEP**level)) >= FOUND_AGAIN:
                return one
        return None


def evened(kernel: Array, power: float = 0.7) -> Array:
    """Return a kernel with its faint stretches raised towards its brightest, by this power.

    A search that goes wrong drains a long trail into one spot, though the trail's shape is often
    right. A hand keeps its pace, so this is the better place to go on from.
    """
    strength = ndimage.gaussian_filter(kernel, max(0.8, span(kernel) / 30), mode="constant")
    even = kernel / np.maximum(strength / strength.max(), FAIR_SHARE) ** power
    return even / even.sum()


def _without_haze(kernel: Array) -> Array:
    smooth = ndimage.gaussian_filter(kernel, 0.7)
    kept = kernel * (smooth > HAZE * np.sum(smooth**2))
    return kept / kept.sum()
