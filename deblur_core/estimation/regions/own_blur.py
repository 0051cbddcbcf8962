"""One thing's own blur: the usual searches are shown only that thing, and it alone is scored.

A thing shows less of its blur than a frame does, and the scorer reads too much blur into it more
often than too little. Undoing too much does harm, so the choice here leans to less. The numbers
were chosen on simulated layered scenes, for the gain in the thing.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ... import kernels
from ...arrays.images import Array, to_grey
from ...arrays.regions import shape_of, surrounding, whole
from ...arrays.resample import reduced, resize
from ...arrays.running import Progress, one_blas_thread, stage
from ...photos.networks.unrolled import FULL_DOUBT
from ...photos.overlays import Overlays
from ..candidate import Candidate
from ..candidates.descent import Descent, evened
from ..candidates.shapes import simple_blurs
from ..estimate import Estimate, hopeless
from ..kernel_fit import extent, likeness
from ..loop import LEAST_SIDE
from ..pyramid import Pyramid, level_for
from ..scales import enlarged
from ..scoring.ranking import Ranking
from ..search import WIDEST_SIMPLE
from .thing import Thing

# The blur is sought in a copy of the thing with at most this many pixels, in which it seems to
# reach no further than the second number, and which has at least the third side.
PIXELS, WIDEST_REACH, LEAST_WINDOW = 400_000, 28, 96
# Enough crops to hold most of a thing.
CROPS = 6
# The search for a movement starts in a copy of the first side, and again where it spans the second.
FIRST_SIDE, SECOND_SPAN = 96, 14
# A ragged thing's spectrum seldom shows a round blur's size. So these are tried, as shares of the
# reach that the scorer reads. It can tell a disk that is too large, but hardly a Gaussian.
DISKS, GAUSSIANS = (0.45, 0.55, 0.67, 0.8, 0.9), (0.45, 0.6)
# No one kernel fits all of a thing, whose parts lie at several depths or move at several speeds.
ERROR = 1.5 * FULL_DOUBT
# Sharp things read as up to this reach, so no blur is undone unless it or the reading is wider.
SHARP_REACH = 6.2
# A movement that is this many times as long as the reading is a pattern in the scene.
LONGEST = 2
# A movement can fit by chance, and a wrong one distorts a face. So it is undone only if it is a
# streak that the spectrum and the descent both found, with this likeness, and else only offered.
# Such a streak comes first, since a sharp background rings along it and hides much of its gain.
AGREEMENT = 0.95
OTHER = "Try a spot on it with clear edges, or set the blur by hand"


@one_blas_thread
def estimate_thing(
    photo: Array, thing: Thing, linear: bool | str, spared: Array | None, progress: Progress
) -> Estimate:
    """Return the blur of one thing in a photo of any size. Every alternative is of it too."""
    found = _estimated(photo, thing, linear is not False, spared, progress)
    progress(1.0)
    return found.throughout(thing=thing)


def _estimated(
    photo: Array, thing: Thing, linear: bool, spared: Array | None, progress: Progress
) -> Estimate:
    if min(photo.shape[:2]) < LEAST_SIDE:
        return hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    if not thing.inside.any():
        return hopeless("nothing is left inside that outline")
    region = thing.region(photo.shape)
    region = surrounding(region, max(0, LEAST_WINDOW - min(shape_of(region))), photo)
    part, inside = photo[region], thing.cover(photo.shape, region) > 0.5
    if spared is not None:
        inside &= ~spared[region]
    seen = thing.reach * len(photo) / len(thing.inside)
    factor = max(math.sqrt(inside.size / PIXELS), seen / WIDEST_REACH)
    factor = max(1, min(factor, min(inside.shape) / LEAST_WINDOW))
    copy = reduced(part, factor).clip(0, 1).astype(np.float32)
    counted, grey = resize(inside, (len(copy), copy.shape[1])), to_grey(copy)
    if np.abs(counted * (grey - ndimage.gaussian_filter(grey, 3))).max() < 1 / 255:
        return hopeless(f"what you pointed at has no detail to go by. {OTHER}")

    # Painting out the rest would make the thing look softer to the scorer, so it sees the photo.
    ranking = Ranking(Pyramid(copy), CROPS, counted)
    reach = float(ranking.evidence.reaches[-1])
    alone = Overlays(whole(part), ~inside).cleaned(part, whole(part), factor).clip(0, 1)
    movements = _movements(Pyramid(alone), stage(progress, 0.1, 0.7))
    ranking.add(_round_blurs(reach) + [one for one in movements if one.size < LONGEST * reach])

    def merit(one: Candidate) -> tuple[bool, bool, float]:
        """Return whether it is believed, whether it is confirmed, and its gain."""
        # The regret is left out, since it favours too large a blur here.
        gain, is_confirmed = ranking.scores[one].gain, _is_confirmed(one, movements)
        is_round = one.kind in ("defocus", "gaussian") and reach > SHARP_REACH
        return (is_round or is_confirmed) and gain > 0, is_confirmed, gain

    order = sorted(ranking.candidates, key=merit, reverse=True)
    # The best of each kind, so that the alternatives differ.
    bests = {one.kind: one for one in reversed(order)}.values()
    kept = [_described(ranking, one, factor, linear) for one in order if one in bests]
    if order and merit(order[0])[0]:
        found = kept.pop(0)
    elif reach <= SHARP_REACH:
        told = f"no blur was found in what you pointed at. If you can see one, {OTHER.lower()}"
        found = Estimate.nothing("sharp", told, ranking.chances().sharp)
    else:
        found = hopeless(f"no blur that was tried made what you pointed at sharper. {OTHER}")
    return replace(found, alternatives=tuple(kept))


def _round_blurs(reach: float) -> list[Candidate]:
    radii, sigmas = (one * reach / 2 for one in DISKS), (one * reach / 4 for one in GAUSSIANS)
    disks = [Candidate("defocus", kernels.disk(radius), (radius,)) for radius in radii]
    return disks + [Candidate("gaussian", kernels.gaussian(sigma), (sigma,)) for sigma in sigmas]


def _movements(pyramid: Pyramid, progress: Progress) -> list[Candidate]:
    descent = Descent()
    free = descent.from_nothing(pyramid, FIRST_SIDE, stage(progress, 0, 0.5))
    again = descent.refined(pyramid, evened(free.kernel), SECOND_SPAN, stage(progress, 0.5, 1))
    simple = simple_blurs(pyramid, level_for(free.size, WIDEST_SIMPLE), False)
    return [free, again, *(one for one in simple if one.kind == "motion")]


def _is_confirmed(one: Candidate, movements: list[Candidate]) -> bool:
    free = (other.kernel for other in movements if other.kind == "shake")
    is_streak = one.kind == "motion" and one.size > SHARP_REACH
    return is_streak and any(likeness(one.kernel, kernel) >= AGREEMENT for kernel in free)


def _described(ranking: Ranking, one: Candidate, factor: float, linear: bool) -> Estimate:
    """Return a candidate in words, at the photo's own size."""
    chance = ranking.chances(one).right
    found = Estimate.of_shape(one.kernel, one.kind, chance, one.numbers, ERROR)
    found = enlarged(replace(found, linear_light=linear), factor)
    if one.kind != "shake":
        return found
    return replace(found, description=f"movement, {extent(found.kernel):.0f} px across")
