"""Every candidate so far, ranked by its score on the same crops and the other evidence."""

from ...arrays.images import Array
from ..candidate import UNTOUCHED, Candidate
from ..candidates.descent import evened
from ..decision import Chances, Features
from ..kernel_fit import likeness
from ..pyramid import Pyramid
from .crops import Crops, Score
from .evidence import UNMISTAKABLE, Evidence

# A smaller blur is part of any photo's softness, and has no shape worth naming.
LEAST_SIZE = 3.5
# Kernels as alike as the first are scored only once, and as the second are one account of the blur.
SAME, ALIKE = 0.997, 0.93
# A simple shape stands for a leader that is as alike as the first; or as the second, if its dips
# are as plain; or as the third, from which kernels restore alike, if they are plainer.
ONE_SHAPE, ONE_BLUR, ONE_COURSE = 0.98, 0.95, 0.9
# Dips are as plain if they reach this share of the leader's, and this many nats. Under simulated
# grain, a streak that was much the worse of the two had under three quarters of a free shape's.
AS_PLAIN, LEAST_DIPS = 0.9, 0.04
# A short, bent or uneven shake has a streak's dips too. So a streak must also score within this of
# the free shape, in gain less regret, unless its dips are `UNMISTAKABLE`.
MOST_BEHIND = 0.3
# A mosaic takes twice as long to undo, and is said to be several blurs, so it must lead by this.
TILING_COST = 0.25
# Every gain is over the untouched photo, so that has none. In a sharp photo it has no regret.
UNTOUCHED_SCORE = Score(0, 0, 0)


class Ranking:
    """Scores candidates in a copy of the photo where the leader is as wide as the scorer knows."""

    def __init__(self, pyramid: Pyramid, crops: int, counted: Array | None = None) -> None:
        self.pyramid, self.crop_count, self.counted = pyramid, crops, counted
        self.candidates: list[Candidate] = []
        self.scores: dict[Candidate, Score] = {}
        self.evidence = Evidence(pyramid, counted)
        self._crops: dict[tuple[int, int], Crops] = {}

    def add(self, proposed: list[Candidate]) -> None:
        """Score the candidates that are new, and put them all in order, best first."""
        for one in (one for one in proposed if one.size >= LEAST_SIZE):
            self.evidence.meet(one)
            if not any(_are_twins(one, other) for other in self.candidates):
                self.candidates.append(one)
        left = self.candidates
        level = max((self.evidence.level(one) for one in left), default=0)
        # A wide candidate needs a reduced copy, but that hides how narrow ones differ. So while
        # the leader is narrow, those that are wider stay behind, and the rest are scored again.
        while left:
            self.scores |= self._at(level).scores(left)
            left = sorted(left, key=self._merit, reverse=True)
            self.candidates = left + [one for one in self.candidates if one not in left]
            if self.evidence.level(left[0]) >= level:
                break
            level = self.evidence.level(left[0])
            left = [one for one in left if self.evidence.level(one) <= level + 1]

    def simplify(self, first: list[Candidate]) -> None:
        """Let a simple shape lead, with the leader's score, if it is the same blur.

        One or two numbers are more exact than hundreds, but the scorer favours a thick trail over
        a thin one, and under grain a trail that has drained into a spot. So unless the shapes are
        all but one, the spectrum decides. Those named `first` are tried before the others.
        """
        leader = self.candidates[0]
        if leader.turning:
            return
        dips, simple = self.evidence.dips(leader), (one for one in self.candidates if one.numbers)
        for one in sorted(simple, key=lambda one: one not in first):
            alike, needed = likeness(one.kernel, leader.kernel), ONE_SHAPE
            if one.kind == leader.kind:
                needed = ONE_BLUR
            elif one.dips >= max(LEAST_DIPS, AS_PLAIN * dips):
                alike = max(alike, likeness(one.kernel, evened(leader.kernel)))
                needed = ONE_COURSE if one.dips > dips and not leader.numbers else ONE_BLUR
            if alike >= needed and not self._is_too_straight(one, leader):
                self.scores[one] = self.scores[leader]
                self.candidates.insert(0, self.candidates.pop(self.candidates.index(one)))
                return

    def _is_too_straight(self, one: Candidate, leader: Candidate) -> bool:
        if (one.kind, leader.kind) != ("motion", "shake") or one.dips >= UNMISTAKABLE:
            return False
        scores = self._at(self.evidence.level(leader)).scores([one, leader])
        own, best = (score.gain - score.regret for score in scores.values())
        return own < best - MOST_BEHIND

    def distinct(self, most: int, kind: str | None = None) -> list[Candidate]:
        """Return up to so many of the best, or of one kind, leaving out any like a better one."""
        kept: list[Candidate] = []
        for one in self.candidates:
            if (
                len(kept) < most
                and kind in (None, one.kind)
                and not any(_are_alike(one, other) for other in kept)
            ):
                kept.append(one)
        return kept

    def chances(self, candidate: Candidate | None = None) -> Chances:
        """Return a candidate's chances, or the leader's."""
        own = Chances.of(self.features(candidate))
        return own if self.candidates else Chances(0.0, own.sharp)

    def features(self, candidate: Candidate | None = None) -> Features:
        """Return what the decision goes by, for a candidate or the leader."""
        one = candidate or (*self.candidates, UNTOUCHED)[0]
        return self.evidence.features(one, self.scores.get(one, UNTOUCHED_SCORE))

    def _merit(self, candidate: Candidate) -> float:
        features = self.features(candidate)
        return features.merit() - TILING_COST * features.tiled

    def _at(self, level: int) -> Crops:
        if (key := (level, self.crop_count)) not in self._crops:
            self._crops[key] = Crops(self.pyramid, *key, self.counted)
        return self._crops[key]


def _are_alike(one: Candidate, other: Candidate) -> bool:
    """A turn, a mosaic and one kernel are different accounts, however alike at the centre."""
    return type(one.turning) is type(other.turning) and likeness(one.kernel, other.kernel) >= ALIKE


def _are_twins(one: Candidate, other: Candidate) -> bool:
    alike = (one.kind, one.turning, one.is_exact) == (other.kind, other.turning, other.is_exact)
    return alike and likeness(one.kernel, other.kernel) >= SAME
