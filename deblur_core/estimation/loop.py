"""Finding a blur from the photo alone: propose, restore, score, refine, decide.

Each round proposes candidates, and `Ranking` scores them by the crops that they restore. A clear
case ends after the first round. A doubtful one gets more starts, more scales and more crops.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, to_grey
from ..arrays.running import Progress, stage, stages
from ..photos.camera.tone import mixed_light
from ..photos.networks import runtime
from . import by_spectrum
from .candidates.shapes import spectrum_of
from .decision import Verdict, decide
from .estimate import FAIRLY_SURE, NEXT, Early, Estimate, hopeless
from .findings import findings
from .pyramid import Pyramid
from .rotation.sweeps import MOST_DEGREES
from .rounds import MOST_ROUNDS, Rounds, found_by
from .scoring.ranking import Ranking
from .scoring.trial import harm_from

LEAST_SIDE = 48
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5
REASONS = {
    Verdict.SHARP: "it looks sharp already",
    Verdict.BLURRED: f"it looks blurred, but no blur that was tried clearly helped. {NEXT}",
    Verdict.UNSURE: f"it may be soft, but no blur that was tried clearly helped. {NEXT}",
}


def estimate_blind(
    photo: Array,
    linear: bool | str,
    progress: Progress,
    may_vary: bool = True,
    early: Early | None = None,
) -> Estimate:
    """Return the blur that best explains a photo of up to about a megapixel."""

    def watch(ranking: Ranking) -> None:
        nonlocal early
        if early and ranking.chances().right >= FAIRLY_SURE:
            early(findings(ranking, linear is True, linear)[0])
            early = None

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

    ranking, is_linear = searched(pyramid, linear, stage(progress, 0, 0.95), may_vary, watch)
    chances, kept = ranking.chances(), findings(ranking, is_linear, linear)
    verdict = decide(chances, harm_from(pyramid.photo, kept[0]) if chances.needs_trial() else None)
    if verdict is Verdict.SHARP:
        found = Estimate.nothing("sharp", REASONS[verdict], chances.sharp)
    elif verdict is not Verdict.UNDO:
        found = hopeless(REASONS[verdict])
    elif kept[0].turning and kept[0].turning.degrees > MOST_DEGREES:
        found = hopeless(f"the camera seems to have turned further than can be measured. {NEXT}")
    else:
        found = kept.pop(0)
    return replace(found, alternatives=tuple(kept))


def searched(
    pyramid: Pyramid,
    linear: bool | str,
    progress: Progress,
    may_vary: bool = True,
    watch: Callable[[Ranking], None] = lambda _: None,
) -> tuple[Ranking, bool]:
    """Return every candidate that was tried, in order, and whether the blur mixed light.

    `watch` is shown the ranking as it grows.
    """
    rounds = Rounds(pyramid, linear, may_vary)
    ranking, later = rounds.ranking, rounds.in_doubt()
    rounds.free_shapes(stage(progress, 0.05, 0.2))
    watch(ranking)
    rounds.other_kinds(stage(progress, 0.22, 0.3))
    for _, report in stages(stage(progress, 0.3, 0.7), range(MOST_ROUNDS)):
        watch(ranking)
        if ranking.chances().is_clear or not (searches := next(later, None)):
            break
        ranking.add(found_by(searches, report))
    if not ranking.candidates or decide(ranking.chances()) is Verdict.SHARP:
        return ranking, linear is True
    leader, is_linear = ranking.candidates[0], linear is True
    if linear == "auto":
        is_linear = mixed_light(pyramid.photo, leader.kernel, is_exact=leader.is_exact)
    rounds.finish(is_linear, stage(progress, 0.7, 1))
    return ranking, is_linear
