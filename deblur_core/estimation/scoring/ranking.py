"""Every candidate so far, ranked by its score on the same crops."""

import math

import numpy as np

from ...arrays.images import Array
from ...arrays.resample import resize
from ..candidate import UNTOUCHED, Candidate
from ..decision import Chances, Features
from ..kernel_fit import likeness
from ..pyramid import Pyramid, level_for
from .crops import Crops, Score
from .maps import reach_map
from .scorer import CELL, WIDEST

# A smaller blur is part of any photo's softness, and has no shape worth naming.
LEAST_SIZE = 3.5
# A candidate beats the untouched photo only with this gain, which is a tenth of a decibel.
LEAST_GAIN = 0.05
# Kernels as alike as the first are scored only once, and as the second are one account of the blur.
SAME, ALIKE = 0.997, 0.93
# Of two kernels that are nearly right, the scorer can hardly see which is the more exact. So one
# that is exact by its making has this much added to its merit.
EXACT_LEAD = 0.2
# Streaks in a scene, such as ripples on water, can pass for blur with the scorer. A disk's rings or
# a streak's troughs in the spectrum cannot: in simulated photos with another blur, or with none,
# they stay below the first of each pair of `dips`. Up to the second, merit rises by the lead.
PLAIN_DIPS, DIPS_LEAD = {"defocus": (0.02, 0.07), "motion": (0.06, 0.16)}, 2
# The photo's own blur is read where it is least, by these shares of the frame: a subject may be as
# small as the first, and sky or walls may fill all but the second.
SHARES = 0.02, 0.3
# In a photo whose usual grey is darker than this, what is clipped is lamps and not a white subject.
# Their trails look sharp, so the photo's own blur is read away from them.
NIGHT = 0.25


class Ranking:
    """Scores candidates in a copy of the photo where the leader is as wide as the scorer knows."""

    def __init__(self, pyramid: Pyramid, crops: int, counted: Array | None = None) -> None:
        self.pyramid, self.crop_count, self.counted = pyramid, crops, counted
        self.candidates: list[Candidate] = []
        self.scores: dict[Candidate, Score] = {}
        image = pyramid.at(0)
        reaches = reach_map(image)
        if counted is None and np.median(image.grey[::4, ::4]) < NIGHT:
            counted = image.unclipped(CELL)
        if counted is not None:
            shares = resize(counted, reaches.shape)
            reaches = reaches[shares >= 0.9 * shares.max()]
        self.reaches = np.quantile(reaches, SHARES)
        self._crops: dict[tuple[int, int], Crops] = {}

    def add(self, proposed: list[Candidate]) -> None:
        """Score the candidates that are new, and put them all in order, best first."""
        for one in proposed:
            twins = (
                other
                for other in self.candidates
                if (other.kind, other.turning) == (one.kind, one.turning)
                and likeness(other.kernel, one.kernel) >= SAME
            )
            if one.size >= LEAST_SIZE and not any(twins):
                self.candidates.append(one)
        left = self.candidates
        level = max((self._level(one) for one in left), default=0)
        # A wide candidate needs a reduced copy, but that hides how narrow ones differ. So while
        # the leader is narrow, those that are wider stay behind, and the rest are scored again.
        while left:
            self.scores |= self._at(level).scores(left)
            left = sorted(left, key=self._merit, reverse=True)
            self.candidates = left + [one for one in self.candidates if one not in left]
            if self._level(left[0]) >= level:
                break
            level = self._level(left[0])
            left = [one for one in left if self._level(one) <= level + 1]

    def distinct(self, most: int) -> list[Candidate]:
        """Return up to so many of the best candidates, leaving out any like a better one."""
        kept: list[Candidate] = []
        for one in self.candidates:
            if len(kept) < most and all(
                likeness(one.kernel, other.kernel) < ALIKE for other in kept
            ):
                kept.append(one)
        return kept

    def chances(self, candidate: Candidate | None = None) -> Chances:
        """Return a candidate's chances, or the leader's."""
        features = self.features(candidate)
        own = Chances.of(features)
        if features.gain >= LEAST_GAIN or features.dips:
            return own
        # The untouched photo does as well, so this candidate's shape says nothing of the photo.
        sharp = Chances.of(self.features(UNTOUCHED)).sharp
        return Chances(min(own.right, 1 - sharp) if self.candidates else 0.0, sharp)

    def features(self, candidate: Candidate | None = None) -> Features:
        """Return what the decision goes by, for a candidate or the leader."""
        one = candidate or (*self.candidates, UNTOUCHED)[0]
        score, (least, usual) = self.scores.get(one, Score(0, 0, 0)), map(math.log, self.reaches)
        fill = min(1 / float(np.sum(one.kernel**2)) / (np.pi / 4 * one.size**2), 1)
        return Features(
            score.gain,
            score.regret,
            score.least_gain,
            least,
            usual,
            fill,
            fill * (usual - least),
            float(bool(one.turning)),
            _for_dips(one),
        )

    def _merit(self, candidate: Candidate) -> float:
        lead = EXACT_LEAD * candidate.is_exact + _for_dips(candidate)
        return self.scores[candidate].merit + lead

    def _level(self, candidate: Candidate) -> int:
        return min(level_for(candidate.size, WIDEST), level_for(min(self.pyramid.shape), 72))

    def _at(self, level: int) -> Crops:
        if (key := (level, self.crop_count)) not in self._crops:
            self._crops[key] = Crops(self.pyramid, *key, self.counted)
        return self._crops[key]


def _for_dips(candidate: Candidate) -> float:
    plain = PLAIN_DIPS.get(candidate.kind)
    return float(np.interp(candidate.dips, plain, (0, DIPS_LEAD))) if plain else 0.0
