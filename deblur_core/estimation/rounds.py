"""Which searches are made in each round of the loop, and how the leader is finished."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

import numpy as np

from ..arrays.images import Array
from ..arrays.running import Progress, in_threads, silent, stage, together
from .candidate import Candidate
from .candidates.descent import Descent, evened
from .candidates.polish import polished
from .candidates.shapes import simple_blurs
from .candidates.tiles import tile_by_tile
from .decision import SURE
from .estimate import FAIRLY_SURE
from .kernel_fit import likeness
from .pyramid import STEP, Pyramid, level_for
from .rotation.poses import turned
from .scoring.ranking import Ranking

# Candidates restore the first number of crops, and the second once there is doubt.
FEW_CROPS, MANY_CROPS = 4, 9
# The two descents start from no blur in copies whose shorter sides are about this long: at first,
# and in a second look for a wide blur. One also looks for a slight blur. A small copy shows a wide
# blur whole, and a larger one has more to go by.
FIRST_SIDES, WIDE_SIDES, SLIGHT_SIDE = (90, 80), (100, 72), 200
# The two descents' evening: at first, and in the second look, which is also more patient.
EVENINGS, WIDE_EVENINGS, WIDE_PATIENCE = (0.15, 0.3), (0.4, 0.25), 7
# A trail that is bright at both ends is often found only under this much evening.
FLAT_EVENING = 0.65
# If searches from other starts give the leader this much support, more would only find it again.
SETTLED = 0.85
# That is unless it leaves this much of the blur unexplained, as a part of a long trail does.
MOST_LEFT_OVER = 0.25
# A leader that fills this much of a disk is no trail, so it has no tail or other end to be found.
ROUND = 0.5
# A doubtful case gets up to this many more rounds.
MOST_ROUNDS = 4
# A later search stops if it comes upon one of so many best kernels.
KNOWN = 3
# A candidate starts again in a copy where it spans about this many pixels.
SHORT_SPAN, LONG_SPAN = 14, 22
# A faint tail can lie beyond a search's square, so the leader is fitted once more in one that is
# this many times its span.
TAIL_ROOM = 3.5
# A wide leader was found in a reduced copy, so it goes on to finer ones, with no evening.
FINER = Descent(window=448, widest=56, evening=0, patience=2)
# It does so up to this many times, until it stays as alike as the second number.
MOST_FINER, AT_REST = 3, 0.97
# A simple blur's dips show best in a copy where it is no wider than this.
WIDEST_SIMPLE = 40

Job = Callable[[Progress], Candidate]


class Rounds:
    """Proposes candidates for one photo to its `ranking`. The blur `may_vary` across the frame."""

    def __init__(self, pyramid: Pyramid, linear: bool | str, may_vary: bool) -> None:
        self.pyramid, self.may_vary = pyramid, may_vary
        self.ranking = Ranking(pyramid, FEW_CROPS)
        # Unless the curve is given, one descent works on pixel values and the other on light.
        self.mild = Descent(linear is True, evening=EVENINGS[0])
        self.bold = Descent(linear is not False, evening=EVENINGS[1])
        # The level at which simple blurs are sought, and those found there under each curve.
        self.level, self.simple = 0, list[list[Candidate]]()

    def free_shapes(self, progress: Progress) -> None:
        """Propose what the two descents find from no blur."""
        free = found_by(self._starts((self.mild, self.bold), FIRST_SIDES), progress)
        self.level = level_for(min(one.size for one in free), WIDEST_SIMPLE)
        self.ranking.add(free)

    def other_kinds(self, progress: Progress) -> None:
        """Propose a streak, a disk, a Gaussian and any turn."""
        curves = dict.fromkeys((self.mild.linear, self.bold.linear))
        self.simple = in_threads(partial(simple_blurs, self.pyramid, self.level), [*curves])
        # A turn can leave a part of the frame sharp, so it is sought before a photo is called so.
        turn = turned(self.pyramid, progress) if self.may_vary else None
        self.ranking.add([*chain(*self.simple), *([turn] if turn else [])])

    def in_doubt(self) -> Iterator[list[Job]]:
        """Yield the searches of each further round, given how the ranking stands by then."""
        ranking, mild, bold = self.ranking, self.mild, self.bold
        ranking.crop_count = MANY_CROPS
        slight = partial(mild.from_nothing, self.pyramid, SLIGHT_SIDE)
        yield [self._coarser_simple] if self._is_settled() else [self._coarser_simple, slight]
        if ranking.chances().sharp >= SURE or self._is_enough():
            return
        patient = [
            replace(one, evening=evening, patience=WIDE_PATIENCE)
            for one, evening in zip((mild, bold), WIDE_EVENINGS, strict=True)
        ]
        yield self._starts(patient, WIDE_SIDES)
        if self._is_settled() or self._is_enough():
            return
        # A kernel that is turned half round leaves the same power spectrum, and can hold a search.
        half_turned = self._restarts(mild, LONG_SPAN, np.flip, 1)
        flat = self._starts((replace(patient[0], evening=FLAT_EVENING),), FIRST_SIDES[:1])
        yield self._restarts(bold, SHORT_SPAN, evened, 2) + half_turned + flat
        if ranking.features().left_over >= MOST_LEFT_OVER and (wide := self._wide_ones()):
            yield [partial(_sharpened, self.pyramid, one, mild.linear) for one in wide]

    def finish(self, linear: bool, progress: Progress) -> None:
        """Propose the leader made whole and exact under its tone curve, and then tile by tile."""
        ranking, pyramid = self.ranking, self.pyramid
        may_have_a_tail = not (self._is_likely() and self._is_round())
        if _is_free(leader := ranking.candidates[0]) and may_have_a_tail:
            roomy = Descent(linear, room=TAIL_ROOM)
            ranking.add([_again(roomy, pyramid, leader, leader.kernel, SHORT_SPAN, silent)])
        if _is_free(leader := ranking.candidates[0]) and leader.size > self.mild.widest:
            ranking.add([*_finer(pyramid, leader, linear)])
        if _is_free(leader := ranking.candidates[0]):
            ranking.add([polished(pyramid, leader, linear, stage(progress, 0.15, 0.3))])
        # A soft background has a blur of its own too, and is meant to keep it. So only a photo with
        # nothing sharp is tiled, and not for a round blur, which differs only with depth.
        if self.may_vary and 1 - ranking.chances().sharp >= SURE and not self._is_round():
            mosaic = tile_by_tile(pyramid, ranking.candidates[0], linear, stage(progress, 0.3, 1))
            if mosaic:
                ranking.crop_count = MANY_CROPS
                ranking.add([mosaic])
        ranking.simplify(self.simple[-1 if linear else 0])

    def _is_enough(self) -> bool:
        """Return whether to stop. More rounds bettered none of 72 such simulated photos."""
        return self._is_likely() and (self._is_settled() or self._is_round())

    def _is_likely(self) -> bool:
        return self.ranking.chances().right >= FAIRLY_SURE

    def _is_round(self) -> bool:
        return self.ranking.features().roundness > ROUND

    def _is_settled(self) -> bool:
        """Return whether searches agree. On a wide blur they can, and still be wrong."""
        features = self.ranking.features()
        is_agreed = features.support >= SETTLED and features.left_over < MOST_LEFT_OVER
        return is_agreed and self.ranking.candidates[0].size <= self.mild.widest

    def _coarser_simple(self, _progress: Progress) -> Candidate:
        """Return the plainest simple blur one level up, since grain can hide its dips."""
        found = simple_blurs(self.pyramid, self.level + 1, self.mild.linear)
        return max(found, key=lambda one: one.dips)

    def _wide_ones(self) -> list[Candidate]:
        """Return the best shakes that are far wider than the leader, and so only roughly known."""
        least = max(self.mild.widest, 2 * self.ranking.candidates[0].size)
        shakes = self.ranking.distinct(len(self.ranking.candidates), "shake")
        return [one for one in shakes if _is_free(one) and one.size > least][:KNOWN]

    def _knowing(self, descent: Descent) -> Descent:
        free = filter(_is_free, self.ranking.distinct(KNOWN, "shake"))
        return replace(descent, known=[one.kernel for one in free])

    def _starts(self, descents: Sequence[Descent], sides: Sequence[int]) -> list[Job]:
        return [
            partial(self._knowing(descent).from_nothing, self.pyramid, side)
            for descent, side in zip(descents, sides, strict=True)
        ]

    def _restarts(
        self, descent: Descent, span: float, change: Callable[[Array], Array], most: int
    ) -> list[Job]:
        return [
            partial(_again, self._knowing(descent), self.pyramid, one, change(one.kernel), span)
            for one in self.ranking.distinct(most, "shake")
        ]


def _is_free(candidate: Candidate) -> bool:
    return candidate.kind == "shake" and not candidate.turning


def _finer(pyramid: Pyramid, last: Candidate, linear: bool) -> Iterator[Candidate]:
    """Yield a wide candidate as finer copies change it, until it comes to rest."""
    for _ in range(MOST_FINER):
        yield (found := _sharpened(pyramid, last, linear, silent))
        if likeness(found.kernel, last.kernel) > AT_REST:
            return
        last = found


def _sharpened(pyramid: Pyramid, wide: Candidate, linear: bool, progress: Progress) -> Candidate:
    descent = replace(FINER, linear=linear)
    return _again(descent, pyramid, wide, wide.kernel, FINER.widest / STEP, progress)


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


def found_by(searches: list[Job], progress: Progress) -> list[Candidate]:
    """Run searches side by side. Only the first, on the caller's thread, reports."""
    jobs = (partial(search, silent if n else progress) for n, search in enumerate(searches))
    return together(*jobs)
