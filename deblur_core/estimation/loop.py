"""Finding a blur from the photo alone: propose, restore, score, refine, decide.

Each round proposes candidates, and `Ranking` scores them by the crops that they restore. A clear
case ends after the first round. A doubtful one gets more starts, more scales and more crops.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, to_grey
from ..arrays.running import Progress, silent, stage, together
from ..photos.camera.tone import mixed_light
from ..photos.networks import runtime
from . import by_spectrum
from .candidate import Candidate
from .candidates.descent import Descent, evened
from .candidates.shapes import simple_blurs, spectrum_of
from .decision import Verdict, decide
from .estimate import NEXT, Estimate, hopeless
from .findings import findings
from .pyramid import Pyramid, level_for
from .rotation.poses import turned
from .rotation.sweeps import MOST_DEGREES
from .scoring.ranking import Ranking

LEAST_SIDE = 48
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5
# Candidates restore the first number of crops, and the second once there is doubt.
FEW_CROPS, MANY_CROPS = 4, 9
# A simple blur's dips show best in a copy where it is no wider than this.
WIDEST_SIMPLE = 40
REASONS = {
    Verdict.BLURRED: f"it looks blurred, but no blur that was tried made it sharper. {NEXT}",
    Verdict.UNSURE: f"no blur that was tried made it sharper, though it may be soft. {NEXT}",
}

Search = Callable[[Progress], Candidate | list[Candidate]]


def estimate_blind(
    photo: Array, linear: bool | str, progress: Progress, may_turn: bool = True
) -> Estimate:
    """Return the blur that best explains a photo of up to about a megapixel."""
    if min(photo.shape[:2]) < LEAST_SIDE:
        return hopeless(f"it is too small to show its blur, which takes {LEAST_SIDE} px a side")
    grey, pyramid = to_grey(photo).astype(np.float32), Pyramid(photo)
    if (grey - ndimage.gaussian_filter(grey, 3))[12:-12, 12:-12].std() < 1e-4:
        return hopeless("it has no detail at all")
    spectrum = spectrum_of(pyramid, 0, False)
    if spectrum.above_noise(3 * spectrum.seen.lowest) < STANDS_OUT:
        return hopeless("no detail stands out from the noise, so there is nothing to recover")
    if not runtime.available():
        return by_spectrum.estimate(pyramid, linear)

    ranking, is_linear = searched(pyramid, linear, stage(progress, 0, 0.95), may_turn)
    chances, kept = ranking.chances(), findings(ranking, is_linear, linear)
    verdict = decide(chances)
    if verdict is Verdict.SHARP:
        found = Estimate.nothing("sharp", "it looks sharp already", chances.sharp)
    elif verdict is not Verdict.UNDO:
        found = hopeless(REASONS[verdict])
    elif kept[0].turning and kept[0].turning.degrees > MOST_DEGREES:
        found = hopeless(f"the camera seems to have turned further than can be measured. {NEXT}")
    else:
        found = kept.pop(0)
    return replace(found, alternatives=tuple(kept))


def searched(
    pyramid: Pyramid, linear: bool | str, progress: Progress, may_turn: bool = True
) -> tuple[Ranking, bool]:
    """Return every candidate that was tried, in order, and whether the blur mixed light."""
    usual, other = Descent(linear is True), Descent(linear is not False)
    ranking, proposed = together(
        lambda: Ranking(pyramid, FEW_CROPS), lambda: usual.from_nothing(pyramid, 96)
    )
    level = level_for(proposed.size, WIDEST_SIMPLE)
    progress(0.15)
    shapes = [
        partial(simple_blurs, pyramid, level, curve) for curve in {usual.linear, other.linear}
    ]
    ranking.add([proposed, *(one for some in together(*shapes) for one in some)])

    def restarts(descent: Descent, first_span: float) -> list[Search]:
        return [
            partial(descent.refined, pyramid, evened(one.kernel), first_span)
            for one in ranking.distinct(2)
        ]

    if not ranking.chances().is_clear:
        ranking.crop_count = MANY_CROPS
        starts: list[Search] = [
            partial(other.from_nothing, pyramid, 64),
            partial(usual.from_nothing, pyramid, 180),
        ]
        ranking.add(
            _found(starts + [partial(turned, pyramid)] * may_turn, stage(progress, 0.3, 0.55))
        )
    for descent, first_span, report in (
        (usual, 14, stage(progress, 0.55, 0.7)),
        (other, 22, stage(progress, 0.7, 0.85)),
    ):
        if not ranking.chances().is_clear:
            ranking.add(_found(restarts(descent, first_span), report))
    if not ranking.candidates or decide(ranking.chances()) is Verdict.SHARP:
        return ranking, linear is True

    leader = ranking.candidates[0]
    is_linear = mixed_light(pyramid.photo, leader.kernel) if linear == "auto" else bool(linear)
    if leader.kind == "shake" and not leader.turning:
        finish = Descent(is_linear, window=512, widest=64, evening=0)
        ranking.add([finish.refined(pyramid, leader.kernel, 45, stage(progress, 0.85, 1))])
    return ranking, is_linear


def _found(searches: list[Search], progress: Progress) -> list[Candidate]:
    """Run searches side by side. Only the first, on the caller's thread, reports."""
    jobs = (partial(search, silent if n else progress) for n, search in enumerate(searches))
    return [one for some in together(*jobs) for one in (some if isinstance(some, list) else [some])]
