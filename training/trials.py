"""What the scorer learns from: one patch under several candidates, and the worth of each.

The hardest candidates are those on which real searches settle, since they agree with the photo in
all that a search can see. On a sharp scene with streaks of its own, that is a dot with a faint
trail. Searches are slow, so each photo is searched once and then gives many patches.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np
from numpy.random import Generator

from deblur_core.arrays.images import Array
from deblur_core.arrays.moments import reach
from deblur_core.arrays.resample import resize, shrunk
from deblur_core.arrays.running import silent
from deblur_core.estimation.candidates.descent import Descent
from deblur_core.estimation.candidates.learned_step import centred, oriented
from deblur_core.estimation.candidates.polish import polished
from deblur_core.estimation.kernel_fit import span, trimmed
from deblur_core.estimation.pyramid import STEP, Pyramid, level_for
from deblur_core.estimation.scoring import scorer
from deblur_core.estimation.scoring.scorer import CELL, LEAST_REGRET, SHARPEST, USUAL_REACH, WIDEST

from . import benefit, photos
from .blurs import between
from .guesses import POINT, SQUARE, near, simple, slight, tailed, untouched, wrong
from .library import Library
from .photos import Blur, Photo

SIDE = 112
# A photo's side, and how many patches it gives.
PATCHES = {168: 16, 240: 32, 336: 48}
# Each patch is shown under this many kernels.
CANDIDATES = 5
# So many photos are in use at once, so that the patches of one come far apart.
POOL = 160
Trial = dict[str, Array]


@dataclass(eq=False)
class Subject:
    """A simulated photo, what searches `found` in it, and how many patches it has `left`."""

    photo: Photo
    pyramid: Pyramid
    found: list[Array]
    left: int
    _truths: dict[tuple[Blur, int], tuple[Array, float, float]] = field(default_factory=dict)

    @classmethod
    def new(cls, rng: Generator, library: Library) -> "Subject":
        """Return a photo of any kind but one that turned, which has no one kernel in a patch."""
        kind = str(rng.choice([kind for kind in photos.KINDS if kind != "rolled"]))
        side = int(rng.choice(list(PATCHES)[kind == "wide" :]))
        photo = photos.photo(rng, library, kind, side, side)
        pyramid = Pyramid(photo.shot.photo)
        descents = (
            Descent(curve, 2, 128, 20, rng.uniform(0.1, 0.45), 2) for curve in (False, True)
        )
        sides = int(between(rng, 56, 100)), int(between(rng, 70, 200))
        found = [
            one.from_nothing(pyramid, int(first))
            for one, first in zip(descents, rng.permutation(sides), strict=True)
        ]
        if rng.random() < 0.4:
            found.append(polished(pyramid, found[rng.integers(2)], photo.shot.linear, silent))
        return cls(photo, pyramid, [one.kernel for one in found], PATCHES[side])

    def trial(self, rng: Generator) -> Trial:
        """Return the scorer's input for the candidates on one patch, and what it should say."""
        blur = self.photo.blurs[rng.integers(len(self.photo.blurs))]
        found = [self.found[at] for at in rng.permutation(len(self.found))[: rng.integers(1, 3)]]
        # As in the loop, the copy suits the leader, which may be right or wrong, or a wider rival.
        width = span(found[0]) if rng.random() < 0.6 else span(blur.kernel())
        level = level_for(width, WIDEST) + (rng.random() < 0.25)
        level = min(level, level_for(self.pyramid.shape[0], SIDE * STEP + 1))
        told = [shrunk(one, STEP**level) if level else one for one in found]
        makers = [near, wrong, *rng.permutation(np.array([tailed, simple, untouched]))]
        if blur.shape.has_a_tail:
            makers.insert(1, tailed)
        told += [make(rng, blur.shape, blur.extent / STEP**level) for make in makers]
        told = [one if span(one) < 0.8 * SQUARE else slight(rng) for one in told[:CANDIDATES]]
        return self._labelled(rng, level, [centred(one, SQUARE) for one in told])

    def _labelled(self, rng: Generator, level: int, told: list[Array]) -> Trial:
        image, cells = self.pyramid.at(level), (SIDE // CELL,) * 2
        top, left = rng.integers(len(image.grey) - SIDE + 1, size=2)
        patch = slice(top, top + SIDE), slice(left, left + SIDE)
        wanted = np.zeros((len(told), 3, *cells), np.float32)
        for blur in self.photo.blurs:
            cover: Array = np.ones(cells)
            if blur.cover is not None:
                cover = resize(resize(blur.cover, (len(image.grey),) * 2)[patch], cells)
            if cover.max() > 0.01:
                wanted += cover * (self._worth(blur, level, told)[..., None, None] - wanted)
        # A patch is seen in any of its eight orientations.
        turned = partial(oriented, orientation=int(rng.integers(8)))
        seen = image[patch].mapped(turned)
        planes = [scorer.shown(seen, _cut(turned(one[1:, 1:]))) for one in told]
        return {"planes": np.array(planes), "wanted": turned(wanted)}

    def _worth(self, blur: Blur, level: int, told: list[Array]) -> Array:
        """Return the three values that the scorer should give each kernel, under one blur."""
        if (blur, level) not in self._truths:
            true = blur.kernel(STEP**level)
            before = benefit.error(None, true)
            self._truths[blur, level] = true, before, min(before, benefit.error(true, true))
        true, before, best = self._truths[blur, level]
        after = np.array([before if k.max() > 0.999 else benefit.error(k, true) for k in told])
        size = np.full(len(told), np.log(np.hypot(reach(true), SHARPEST) / USUAL_REACH))
        regret = np.log(np.maximum(after - best, 0) + LEAST_REGRET)
        return np.transpose([size, np.arcsinh((before - after) / 2), regret])


def stream(rng: Generator, library: Library) -> Iterator[Trial]:
    """Yield trials without end."""
    pool: list[Subject] = []
    while True:
        pool = [one for one in pool if one.left]
        # The pool fills by one photo a trial, so that a short run starts at once.
        if len(pool) < POOL:
            pool.append(Subject.new(rng, library))
        subject = pool[rng.integers(len(pool))]
        subject.left -= 1
        yield subject.trial(rng)


def _cut(kernel: Array) -> Array:
    return trimmed(kernel) if kernel.any() else POINT
