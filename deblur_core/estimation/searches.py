"""The searches. They only propose: each raises rivals, and the judge chooses among them."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import ndimage

from .. import kernels
from ..images import Array
from ..resample import rescale, resize
from ..running import Progress, silent, together
from .evidence import POINT, softness
from .freeform import Recipe, descend, first_guess
from .hearing import Hearing
from .kernel_fit import likeness
from .rival import Rival
from .shapes import MAKERS, best_disk, best_streak
from .traces import traces
from .views import STEP, WORKING_PIXELS, Views

# By name: the recipe, and the share of the shorter side that the first, coarsest guess may span.
# A low λ keeps more edges, and gives the most exact kernel when it finds the right one. A high λ
# escapes "no blur at all" where the trail is thin and so looks sharp already. A long trail also
# drains into its brightest spot, though a hand keeps its pace, so one search evens it at each turn.
FROM_NOTHING = {
    "plain": (Recipe(6e-3, 4e-4, 5, 0.003, levelled=False), 1 / 7),
    "levelled": (Recipe(2.5e-2, 2.5e-3, 5, 0.004, levelled=True, evening=0.08), 1 / 7),
    "long": (Recipe(6e-2, 4e-3, 7, 0.001, levelled=True, linear=True), 1 / 5),
}
# For a start that is already near the answer.
POLISH = Recipe(6e-3, 3e-4, 6, 0.002, levelled=False)
LEVELLED_POLISH = Recipe(1.5e-2, 1.5e-3, 5, 0.001, levelled=True)
# The winner is fitted again to fainter edges. Those wear a long trail away, so one of more pixels
# than this keeps to the strong ones, in a copy where it is about that long.
FINISH = Recipe(2e-3, 1e-4, 6, 0.002, levelled=False, evening=0.04)
LONG_FINISH, LONG = Recipe(6e-3, 3e-4, 8, 0.002, levelled=False, evening=0.05), 45
# A smaller blur is part of any photo's softness, and has no shape worth naming.
LEAST_SIZE = 4.4
# The softness that a sharp photo has from its lens and its pixels, as a Gaussian's variance.
USUAL_SOFTNESS = 0.5
SAME = 0.985


def opening(hearing: Hearing, progress: Progress) -> list[Rival]:
    """Return rivals of every kind, the sharp photo first."""
    views = hearing.views
    jobs = [
        partial(_from_nothing, views, name, silent if n else progress)
        for n, name in enumerate(FROM_NOTHING)
    ]
    # These two hold the interpreter's lock most, so they follow each other on one thread.
    jobs[1:1] = partial(_from_traces, hearing), partial(_shapes, hearing)
    jobs.append(partial(_close_up, views))
    found = [rival for some in together(*jobs) for rival in some if rival.size >= LEAST_SIZE]
    sigma = softness(hearing.scales[0][0].unblurred)
    if sigma > math.sqrt(USUAL_SOFTNESS) and 8 * sigma < min(views.shape) / 2:
        found.append(Rival("gaussian", kernels.gaussian(sigma), "softness", (sigma,)))
    return [Rival("sharp", POINT, "none"), *found]


def refined(hearing: Hearing, rivals: list[Rival], linear: bool, progress: Progress) -> list[Rival]:
    """Return rivals carried on under the photo's own curve: the first in two ways."""
    tries = [(rivals[0], POLISH), *((rival, LEVELLED_POLISH) for rival in rivals)]
    jobs = [
        partial(
            _polished, hearing, rival, replace(recipe, linear=linear), silent if n else progress
        )
        for n, (rival, recipe) in enumerate(tries)
    ]
    return [one for one in together(*jobs) if one.size >= LEAST_SIZE]


def finished(hearing: Hearing, rival: Rival, linear: bool) -> Rival:
    """Return a free shape that has won, made as exact as it can be."""
    recipe = FINISH if rival.size <= LONG else LONG_FINISH
    return _polished(hearing, rival, replace(recipe, linear=linear), silent, LONG)


def thinned(kernel: Array) -> Array:
    """Return a free shape less about a pixel of softness, which any sharp photo has.

    A cartoon's edges have none, so the search takes it for blur, and undoing it would draw halos.
    """
    lesser = np.maximum(2 * kernel - ndimage.gaussian_filter(kernel, 1, mode="constant"), 0)
    return lesser / lesser.sum()


def _polished(
    hearing: Hearing, rival: Rival, recipe: Recipe, progress: Progress, longest: float = 60
) -> Rival:
    """Carry a rival on to the finest scale that is worth the time."""
    views, soft = hearing.views, softness(hearing.fits(rival.kernel, 0)[2])
    # Where the photo is soft, finer scales hold only noise. A long, faint trail wears away there.
    finest = max(0, math.floor(2 * math.log2(max(soft / 1.5, rival.size / longest, 1))))
    first = max(finest, views.working - 1)
    start = rescale(rival.kernel, STEP**-first) if first else rival.kernel
    kernel = descend(views, start, range(first, finest - 1, -1), recipe, progress)
    return _shake(kernel, finest, rival.search)


def _shake(kernel: Array, level: int, search: str) -> Rival:
    kernel = rescale(kernel, STEP**level) if level else kernel
    return Rival("shake", (kernel / kernel.sum()).astype(np.float32), search)


def _from_nothing(views: Views, name: str, progress: Progress) -> list[Rival]:
    (recipe, share), working = FROM_NOTHING[name], views.working
    coarsest = max(working, math.ceil(2 * math.log2(share * min(views.shape) / 4)))
    kernel = descend(views, first_guess(), range(coarsest, working - 1, -1), recipe, progress)
    return [_shake(kernel, working, name)]


def _close_up(views: Views) -> list[Rival]:
    """Search for a shake too slight to show in the working copy."""
    working = views.working
    if working < 2:
        return []
    finest = working - 2
    levels = range(finest + 3, finest - 1, -1)
    return [_shake(descend(views, first_guess(), levels, LEVELLED_POLISH, silent), finest, "close")]


def _from_traces(hearing: Hearing) -> list[Rival]:
    """Offer the best light trails as they are, since refining can spoil them."""
    views = hearing.views
    level = views.level_within(3 * WORKING_PIXELS)
    photo = resize(views.photo, views.plain(level).shape) if level else views.photo
    marks = [_shake(mark, level, "trace") for mark in traces(photo, min(photo.shape[:2]) // 5)]

    def heard(mark: Rival) -> float:
        copies = hearing.scales[1]
        return sum(
            copy.gain(fit) for copy, fit in zip(copies, hearing.fits(mark.kernel, 1), strict=True)
        )

    marks.sort(key=heard, reverse=True)
    return (
        marks[:1] + [one for one in marks[1:] if likeness(one.kernel, marks[0].kernel) < 0.95][:1]
    )


def _shapes(hearing: Hearing) -> list[Rival]:
    """Seek a streak and a disk in each of three copies: a wide one shows only at half size."""
    (values, light, _), (_, _, half) = hearing.scales
    found: list[Rival] = []
    for evidence, factor in (values, 1), (light, 1), (half, hearing.factors[1]):
        for kind, search in ("motion", best_streak), ("defocus", best_disk):
            size, *angle = search(evidence)
            numbers = factor * size, *angle
            kernel = MAKERS[kind](*numbers)
            if all(one.kind != kind or likeness(one.kernel, kernel) < SAME for one in found):
                found.append(Rival(kind, kernel, kind, numbers))
    return found
