"""The state of a search for one photo's blur, and what that says of whether to go on."""

from functools import cached_property

from ..photos.camera.tone import mixed_light
from .candidate import Candidate
from .candidates.descent import Descent
from .decision import SURE
from .estimate import FAIRLY_SURE
from .pyramid import Pyramid, level_for
from .scoring.ranking import Ranking

# How many crops each candidate restores at first, and once there is doubt.
FEW_CROPS, MANY_CROPS = 4, 9
# A simple blur's spectral zeros show best in a copy where it is no wider than this, in pixels.
WIDEST_SIMPLE = 40
# If searches from other starts lend this much support, more of them would find the same again...
SETTLED = 0.85
# ...unless this much of the blur is left unexplained, as it is by a part of a long trail.
MOST_LEFT_OVER = 0.25
# A kernel that fills this much of a disk is no trail, so it has no tail or other end to be found.
ROUND = 0.5


class Search:
    """A photo's copies and its candidates so far. The blur `may_vary` across the frame.

    `linear` is True or False if the tone curve is given, and otherwise "auto".
    """

    def __init__(self, pyramid: Pyramid, linear: bool | str, may_vary: bool) -> None:
        self.pyramid, self.linear, self.may_vary = pyramid, linear, may_vary
        self.ranking = Ranking(pyramid, FEW_CROPS)
        # The streak, disk and Gaussian that fit the spectrum, by whether they were sought in light.
        self.simple: dict[bool, list[Candidate]] = {}
        # The size of the smallest blur that was found from nothing, in pixels.
        self.first_size = 1.0

    @property
    def best(self) -> Candidate:
        """The best candidate so far."""
        return self.ranking.candidates[0]

    @property
    def curves(self) -> tuple[bool, bool]:
        """Whether each of two searches works on light. Unless the curve is given, one does."""
        return self.linear is True, self.linear is not False

    @property
    def simple_level(self) -> int:
        """The level of the pyramid at which simple blurs are sought."""
        return level_for(self.first_size, WIDEST_SIMPLE)

    @cached_property
    def mixed_light(self) -> bool:
        """Whether the blur mixed light. That is told once, under the best candidate by then."""
        if self.linear != "auto":
            return self.linear is True
        return mixed_light(self.pyramid.photo, self.best.kernel, is_exact=self.best.is_exact)

    def is_in_doubt(self) -> bool:
        """Return whether neither a candidate nor "it is sharp" is clearly right."""
        return not self.ranking.chances().is_clear

    def is_unsolved(self) -> bool:
        """Return whether to search on. That bettered none of 72 simulated photos that stop here."""
        is_enough = self.is_likely() and (self.is_settled() or self.is_round())
        return self.is_in_doubt() and self.ranking.chances().sharp < SURE and not is_enough

    def is_likely(self) -> bool:
        """Return whether the best candidate is probably right."""
        return self.ranking.chances().right >= FAIRLY_SURE

    def is_round(self) -> bool:
        """Return whether the best candidate is more of a disk than a trail."""
        return self.ranking.features().roundness > ROUND

    def is_settled(self) -> bool:
        """Return whether searches agree. On a wide blur they can, and still be wrong."""
        is_agreed = self.ranking.features().support >= SETTLED and not self.leaves_blur()
        return is_agreed and self.best.size <= Descent.widest

    def leaves_blur(self) -> bool:
        """Return whether a small copy shows more blur than the best candidate explains."""
        return self.ranking.features().left_over >= MOST_LEFT_OVER
