"""Telling from a restored photo whether it is sharper or only partly so, and saying that."""

import math
from dataclasses import asdict, dataclass

import numpy as np

from ..arrays.images import Array
from ..arrays.resample import reduced
from ..estimation import Estimate
from ..estimation.decision import SURE, Weights, chance
from ..estimation.estimate import NEXT
from ..estimation.pyramid import Level
from ..estimation.scoring.evidence import SHARES
from ..estimation.scoring.maps import PIXELS, reach_map
from ..estimation.scoring.scorer import WIDEST

# A false claim is three times as bad as a modest one, so "sharper" needs this chance.
LEAST_CHANCE = 0.75
# If less than this share of the restoration is kept, some parts are still blurred.
MOSTLY = 0.9
SHARPER, PARTLY = "The photo is sharper.", "The photo is partly sharper."
LEFT = "Some blur or ripples may be left."
FADED = "Some parts did not fit that blur, so they were sharpened less or left as they were."


@dataclass(frozen=True)
class Signs:
    """What a restoration shows of its own success.

    They are the quality network's `harm`, the share that was `kept`, the log of the share of the
    blur's reach that is `left`, and the estimate's `confidence`.
    """

    harm: float
    kept: float
    left: float
    confidence: float

    @classmethod
    def of(
        cls,
        before: Array,
        after: Array,
        reach: float,
        harm: float,
        kept: float,
        estimate: Estimate,
    ) -> "Signs":
        """Return the signs of undoing a blur of `reach` pixels."""
        factor = max(1, reach / WIDEST, math.sqrt(math.prod(before.shape[:2]) / PIXELS))
        images = (Level.of(reduced(one, factor).clip(0, 1), False) for one in (before, after))
        first, second = (np.quantile(reach_map(one), SHARES[1]) for one in images)
        left = math.log(second / first)
        return cls(harm, kept, left, estimate.confidence)

    def is_sharper(self, weights: Weights | None = None) -> bool:
        """Return whether the photo can be called sharper, with no reservation."""
        shows = chance("sharper", asdict(self), weights) >= LEAST_CHANCE
        # A wrong blur can give a photo that looks crisp, so the blur must be sure as well.
        return shows and self.kept >= MOSTLY and self.confidence >= SURE

    def sentence(self, estimate: Estimate) -> str:
        """Return the outcome, the blur that was undone, and what to try if some is left."""
        if self.is_sharper():
            return f"{SHARPER} {estimate}"
        return f"{PARTLY} {estimate} {FADED if self.kept < MOSTLY else LEFT} {NEXT}."
