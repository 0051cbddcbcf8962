"""Finding a blur from the photo alone: propose, restore, score, refine, decide.

Each round proposes candidates, and `Ranking` scores them by the crops that they restore. A clear
case ends after the first round. A doubtful one gets more starts, more scales and more crops.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, to_grey
from ..arrays.running import Progress, silent, stage, stages, together
from ..photos.camera.tone import mixed_light
from ..photos.networks import runtime
from . import by_spectrum
from .candidate import Candidate
from .candidates.descent import Descent, evened
from .candidates.polish import polished
from .candidates.shapes import simple_blurs, spectrum_of
from .candidates.tiles import tile_by_tile
from .decision import SURE, Verdict, decide
from .estimate import FAIRLY_SURE, NEXT, Early, Estimate, hopeless
from .findings import findings
from .kernel_fit import likeness
from .pyramid import STEP, Pyramid, level_for
from .rotation.poses import turned
from .rotation.sweeps import MOST_DEGREES
from .scoring.ranking import Ranking
from .scoring.trial import harm_from

LEAST_SIDE = 48
# Power this many times the finest scales' is more than noise.
STANDS_OUT = 1.5
# Candidates restore the first number of crops, and the second once there is doubt.
FEW_CROPS, MANY_CROPS = 4, 9
# The two descents start from no blur in copies whose shorter sides are about this long: at first,
# in a second look for a wide blur, and in one for a slight blur. A small copy shows a wide blur
# whole, and a larger one has more to go by.
FIRST_SIDES, WIDE_SIDES, SLIGHT_SIDES = (90, 80), (100, 72), (200, 128)
# The two descents' evening: at first, and in the second look, which is also more patient.
EVENINGS, WIDE_EVENINGS, WIDE_PATIENCE = (0.2, 0.45), (0.55, 0.35), 4
# If searches from other starts give the leader this much support, more would only find it again.
SETTLED = 0.85
# A doubtful case gets up to this many more rounds.
ROUNDS = 4
# A later search stops if it comes upon one of so many best kernels.
KNOWN = 3
# A candidate starts again in a copy where it spans about this many pixels.
SHORT_SPAN, LONG_SPAN = 14, 22
# A wide leader was found in a reduced copy, so it goes on to finer ones, with no evening.
FINER = Descent(steps=2, window=448, widest=56, evening=0)
# It does so up to this many times, until it stays as alike as the second number.
MOST_FINER, AT_REST = 3, 0.97
# A simple blur's dips show best in a copy where it is no wider than this.
WIDEST_SIMPLE = 40
REASONS = {
    Verdict.BLURRED: f"it looks blurred, but no blur that was tried clearly helped. {NEXT}",
    Verdict.UNSURE: f"it may be soft, but no blur that was tried clearly helped. {NEXT}",
}

Search = Callable[[Progress], Candidate]
Change = Callable[[Array], Array]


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
    verdict = decide(chances, harm_from(pyramid.photo, kept[0]) if chances.needs_trial else None)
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
    pyramid: Pyramid,
    linear: bool | str,
    progress: Progress,
    may_vary: bool = True,
    watch: Callable[[Ranking], None] = lambda _: None,
) -> tuple[Ranking, bool]:
    """Return every candidate that was tried, in order, and whether the blur mixed light.

    `watch` is shown the ranking as it grows.
    """
    # Unless the curve is given, one descent works on pixel values and the other on light.
    curves = linear is True, linear is not False
    mild, bold = (Descent(curve, evening=e) for curve, e in zip(curves, EVENINGS, strict=True))
    patient = [
        replace(one, evening=evening, patience=WIDE_PATIENCE)
        for one, evening in zip((mild, bold), WIDE_EVENINGS, strict=True)
    ]
    ranking = Ranking(pyramid, FEW_CROPS)

    def knowing(descent: Descent) -> Descent:
        free = filter(_is_free, ranking.distinct(KNOWN, "shake"))
        return replace(descent, known=[one.kernel for one in free])

    def starts(descents: Sequence[Descent], sides: Sequence[int]) -> list[Search]:
        pairs = zip(descents, sides, strict=True)
        return [partial(knowing(descent).from_nothing, pyramid, side) for descent, side in pairs]

    def restarts(descent: Descent, span: float, change: Change, most: int) -> list[Search]:
        best = ranking.distinct(most, "shake")
        return [
            partial(_again, knowing(descent), pyramid, one, change(one.kernel), span)
            for one in best
        ]

    free = _found(starts((mild, bold), FIRST_SIDES), stage(progress, 0.05, 0.2))
    ranking.add(free)
    watch(ranking)
    level = level_for(min(one.size for one in free), WIDEST_SIMPLE)
    simple = together(
        *(partial(simple_blurs, pyramid, level, one) for one in dict.fromkeys(curves))
    )
    # A turn can leave a part of the frame sharp, so it is sought before a photo is taken for sharp.
    turn = turned(pyramid, stage(progress, 0.22, 0.3)) if may_vary else None
    ranking.add([*chain(*simple), *([turn] if turn else [])])

    def rounds() -> Iterator[list[Search]]:
        ranking.crop_count = MANY_CROPS
        # Grain can hide a simple blur's dips at the finest scale.
        yield [
            lambda _: max(simple_blurs(pyramid, level + 1, mild.linear), key=lambda one: one.dips),
            partial(mild.from_nothing, pyramid, SLIGHT_SIDES[0]),
        ]
        if ranking.chances().sharp >= SURE:
            return
        yield starts(patient, WIDE_SIDES)
        # A kernel that is turned half round leaves the same power spectrum, and can hold a search.
        yield restarts(bold, SHORT_SPAN, evened, 2) + restarts(mild, LONG_SPAN, np.flip, 1)
        if ranking.features().support < SETTLED:
            yield starts((bold,), SLIGHT_SIDES[1:]) + restarts(mild, LONG_SPAN, evened, 1)

    later = rounds()
    for _, report in stages(stage(progress, 0.3, 0.7), range(ROUNDS)):
        watch(ranking)
        if ranking.chances().is_clear or not (searches := next(later, None)):
            break
        ranking.add(_found(searches, report))
    if not ranking.candidates or decide(ranking.chances()) is Verdict.SHARP:
        return ranking, linear is True

    leader = ranking.candidates[0]
    is_linear = mixed_light(pyramid.photo, leader.kernel) if linear == "auto" else bool(linear)
    if _is_free(leader) and leader.size > mild.widest:
        ranking.add([*_finer(pyramid, leader, is_linear)])
    if _is_free(leader := ranking.candidates[0]):
        ranking.add([polished(pyramid, leader, is_linear, stage(progress, 0.75, 0.8))])
    # A soft background has a blur of its own too, so only a photo with nothing sharp is tiled.
    if may_vary and 1 - ranking.chances().sharp >= SURE:
        mosaic = tile_by_tile(pyramid, ranking.candidates[0], is_linear, stage(progress, 0.8, 1))
        if mosaic:
            ranking.crop_count = MANY_CROPS
            ranking.add([mosaic])
    ranking.simplify(simple[-1 if is_linear else 0])
    return ranking, is_linear


def _is_free(candidate: Candidate) -> bool:
    return candidate.kind == "shake" and not candidate.turning


def _finer(pyramid: Pyramid, last: Candidate, linear: bool) -> Iterator[Candidate]:
    """Yield a wide candidate as finer copies change it, until it comes to rest."""
    descent = replace(FINER, linear=linear)
    for _ in range(MOST_FINER):
        yield (found := _again(descent, pyramid, last, last.kernel, FINER.widest / STEP, silent))
        if likeness(found.kernel, last.kernel) > AT_REST:
            return
        last = found


def _again(
    descent: Descent,
    pyramid: Pyramid,
    parent: Candidate,
    kernel: Array,
    span: float,
    progress: Progress,
) -> Candidate:
    """Return what a descent makes of a kernel that came from an earlier candidate."""
    return replace(descent.refined(pyramid, kernel, span, progress), start=parent.start)


def _found(searches: list[Search], progress: Progress) -> list[Candidate]:
    """Run searches side by side. Only the first, on the caller's thread, reports."""
    jobs = (partial(search, silent if n else progress) for n, search in enumerate(searches))
    return together(*jobs)
