"""What the photo and the other searches say of a candidate, beside the scorer's view of it."""

import math
from functools import cached_property

import numpy as np

from ...arrays.images import Array
from ...arrays.regions import busiest
from ...arrays.resample import resize, shrunk
from ...photos.wear.blocks import quantisation_step
from ..candidate import Candidate
from ..candidates.shapes import spectrum_of
from ..candidates.trails import Trail, trails_in
from ..decision import Features
from ..kernel_fit import likeness, roundness
from ..pyramid import STEP, Pyramid, level_for
from .crops import Score
from .maps import reach_map
from .scorer import CELL, WIDEST

# The photo's own blur is read where it is least, by these shares of the frame: a subject may be as
# small as the first, and sky or walls may fill all but the second.
SHARES = 0.02, 0.3
# In a photo whose usual grey is darker than this, what is clipped is lamps and not a white subject.
# Their trails look sharp, so the photo's own blur is read away from them.
NIGHT = 0.25
# No copy is made smaller once its shorter side is down to this.
SMALLEST = 72
# Sharpness is read at this level too, where noise and a camera's own softness mislead less.
HALF_SIZE = 2
# A blur of the first size, in pixels, does not show, and a sharp photo reads as the second. What a
# candidate leaves unexplained is read no further down than this level.
UNSEEN, SHARP_READING, COARSEST = 2.5, 3, 4
# In nats a frequency. A scene's own patterns reach the first, a blur's plain dips the second, and
# an exact streak's the third.
DIPS = 0.01, 0.12, 0.35
# The same three steps for a turn's lead. None of 316 simulated photos with no turn reached the
# first, and half of the turns that were found did.
LEADS = 0.015, 0.03, 0.06
# So the first two of those take away these shares of the chance that the photo is sharp.
TURNED = 0.5, 0.9
# Unrelated kernels of one size are as alike as the first, and two finds of one blur as the second.
AGREEMENT = 0.8, 0.99
# A streak whose dips reach this many nats needs no other search to bear it out.
UNMISTAKABLE = 0.2
# So many lights with trails of one shape are evidence of shake.
LIKE_TRAILS = 3
# From this JPEG step, quality 30's, the blocks of simulated soft photos begin to read as sharp. It
# is measured in a part of this side.
COARSE_STEP, BLOCKS_SIDE = 18, 384


class Evidence:
    """Measures candidates' `Features` in one photo, or in the part of it that is `counted`."""

    def __init__(self, pyramid: Pyramid, counted: Array | None) -> None:
        self.pyramid, image = pyramid, pyramid.at(0)
        is_night = counted is None and np.median(image.grey[::4, ::4]) < NIGHT
        self._counted = image.unclipped(CELL) if is_night else counted
        self._last_level = level_for(min(pyramid.shape), SMALLEST)
        self._reaches: dict[int, Array] = {}
        self.reaches = self._reaches_at(0)
        self._support: dict[Candidate, float] = {}
        self._dips: dict[Candidate, float] = {}

    @cached_property
    def trails(self) -> list[Trail]:
        """The trails of the photo's lights, the likeliest first."""
        return trails_in(self.pyramid.photo)

    def meet(self, new: Candidate) -> None:
        """Note a candidate, and how well it agrees with those from other starts."""
        # A refinement keeps its start's support, or it would lose by getting ahead of the others.
        kin = (s for one, s in self._support.items() if one.start == new.start)
        self._support[new] = max(kin, default=0.0) if new.kind == "shake" else 0.0
        for other in self._support:
            if other.start != new.start and 2 / 3 < other.size / new.size < 3 / 2:
                # Roots, so that faint trails count beside bright spots.
                alike = likeness(np.sqrt(new.kernel), np.sqrt(other.kernel))
                for one in new, other:
                    self._support[one] = max(self._support[one], alike)

    def features(self, one: Candidate, score: Score) -> Features:
        """Return all that is known of a candidate."""
        least, usual = map(math.log, self.reaches)
        fill = roundness(one.kernel)
        plainness, steps = (one.lead, LEADS) if one.turns else (self.dips(one), DIPS)
        dips = float(np.interp(plainness, steps, (0, 1, 2)))
        # Only one search looks for a turn, so no other can bear it out.
        support = 0 if one.turns else np.interp(self._support.get(one, 0), AGREEMENT, (0, 1))
        if one.kind == "motion" and one.dips >= UNMISTAKABLE:
            support = 1
        lead = max((other.lead for other in self._support), default=0)
        return Features(
            gain=score.gain,
            regret=score.regret,
            sharpest_reach=least,
            usual_reach=usual,
            coarse_reach=math.log(self._reaches_at(HALF_SIZE)[0]),
            left_over=self._left_over(one),
            best_gain=score.best_gain,
            roundness=fill,
            depth=fill * (usual - least),
            support=float(support),
            dips=dips,
            rings=math.sqrt(dips) * (one.kind == "defocus"),
            turns=float(one.turns),
            tiled=float(bool(one.turning) and not one.turns),
            exact_gain=one.is_exact * max(score.gain, 0),
            false_edges=float(self._has_false_edges()),
            has_turned=float(np.interp(lead, LEADS[:2], TURNED, left=0)),
        )

    def _has_false_edges(self) -> bool:
        has_trails = any(trail.twins + 1 >= LIKE_TRAILS for trail in self.trails)
        return has_trails or self._is_blocky

    @cached_property
    def _is_blocky(self) -> bool:
        photo = self.pyramid.photo
        return quantisation_step(photo[busiest(photo, BLOCKS_SIDE)]) >= COARSE_STEP

    def _reaches_at(self, level: int) -> Array:
        """Return the least and the usual reach of the blur at one level, in the photo's pixels."""
        if level not in self._reaches:
            reaches = STEP**level * reach_map(self.pyramid.at(level))
            if self._counted is not None:
                shares = resize(self._counted, reaches.shape)
                reaches = reaches[shares >= 0.9 * shares.max()]
            self._reaches[level] = np.quantile(reaches, SHARES)
        return self._reaches[level]

    def _left_over(self, one: Candidate) -> float:
        """Return the log of the blur that shows in a copy too small to show the candidate."""
        level = min(level_for(one.size, UNSEEN), COARSEST, self._last_level)
        expected = math.hypot(SHARP_READING * STEP**level, one.size)
        return max(0, math.log(self._reaches_at(level)[1] / expected))

    def level(self, one: Candidate) -> int:
        """Return the level at which a candidate is no wider than the scorer knows."""
        return min(level_for(one.size, WIDEST), self._last_level)

    def dips(self, one: Candidate) -> float:
        """Return how much better a candidate explains the spectrum than softness, in nats."""
        if one.kind != "shake" or one.turns:
            return one.dips
        if one not in self._dips:
            level = self.level(one)
            kernel = shrunk(one.kernel, STEP**level) if level else one.kernel
            self._dips[one] = spectrum_of(self.pyramid, level, False).dips(kernel)
        return self._dips[one]
