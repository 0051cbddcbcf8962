"""Telling from a restored photo whether it is sharper or only partly so, and saying that."""

from dataclasses import asdict, dataclass

from ..estimation import Estimate
from ..estimation.decision import SURE, Weights, chance
from ..estimation.estimate import FAIRLY_SURE, NEXT

# A false claim is three times as bad as a modest one, so "sharper" needs this chance.
LEAST_CHANCE = 0.75
# However sure the blur, the error must be seen to have fallen: this `harm` stands for 1.5 dB.
PLAIN_FALL = -0.17
# If less than this share of the restoration is kept, some parts are still blurred.
MOSTLY = 0.9
SHARPER, PARTLY = "The photo is sharper.", "The photo is partly sharper."
LEFT = "Some blur or ripples may be left."
FADED = "Some parts did not fit that blur, so they were sharpened less or left as they were."
GUESSED = "That is only a guess, and can make a photo worse, so compare it with the original."


@dataclass(frozen=True)
class Signs:
    """What a restoration shows of its own success.

    They are the quality network's `harm`, the share that was `kept`, and the estimate's
    `confidence`.
    """

    harm: float
    kept: float
    confidence: float

    def is_sharper(self, weights: Weights | None = None) -> bool:
        """Return whether the photo can be called sharper, with no reservation."""
        shows = chance("sharper", asdict(self), weights) >= LEAST_CHANCE
        shows = shows and self.harm <= PLAIN_FALL
        # A wrong blur can give a photo that looks crisp, so the blur must be sure as well.
        return shows and self.kept >= MOSTLY and self.confidence >= SURE

    def sentence(self, estimate: Estimate) -> str:
        """Return the outcome, the blur that was undone, and what to try if some is left."""
        if self.is_sharper():
            return f"{SHARPER} {estimate}"
        return f"{PARTLY} {estimate} {self._reservation()} {NEXT}."

    def _reservation(self) -> str:
        """Return the gravest reason why the photo is not called sharper."""
        # A wrong blur can look crisp to the quality network, so only the user can rule it out.
        if self.confidence < FAIRLY_SURE:
            return GUESSED
        return FADED if self.kept < MOSTLY else LEFT
