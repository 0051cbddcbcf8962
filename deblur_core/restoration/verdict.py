"""The one verdict on a restoration: how much to keep, whether to use it, and what to say of it.

It weighs the judge's maps with what the search made of the blur. The models are small and linear,
and `training/verdict.py` fits them on simulated photos.
"""

import json
from dataclasses import dataclass
from functools import cache
from importlib import resources

import numpy as np
from scipy import ndimage, special

from ..arrays.images import Array
from ..estimation import Estimate
from ..estimation.decision import SURE, Weights, chance
from ..estimation.estimate import NEXT
from ..photos.networks.judge import Judgement
from ..photos.repetition import PatternSigns

FILE = "verdict.json"
# A photo made worse is three times as bad as one left blurred, and a false claim three times as bad
# as a modest one. So using a result needs this hope, and calling it sharper this chance.
LEAST_CHANCE = 0.75
# A result with less hope than that, but at least this, is shown for the person to decide.
WORTH_A_LOOK = 0.15
# The judge's map is smoothed by a Gaussian of this σ, in cells, so that the blend shows no seams.
NEARBY = 2.0
# The restoration fades out where the share of its change that is right falls through this range.
# Above it, the differences within one photo are mostly the judge's own error.
FADING = 0.2, 0.5
# The share kept is this many times a logistic curve, up to 1, so that a sure result is kept whole.
HEADROOM = 1.1
# If less than this share of the restoration is kept, some parts are still blurred.
MOSTLY = 0.9
# No chance counts as nearer to 0 or 1 than this, so that the search alone can settle nothing.
LEAST_DOUBT = 0.02
# Like things that are strewn about cannot be told from the trails of stars. Of simulated results
# that gather more than this, half do harm. Only 4 in 719 results on other scenes gather so much.
MOST_GATHERING, EVEN_CHANCE = 1.1, 0.5
NO_PATTERN = PatternSigns()
SHARPER, PARTLY = "The photo is sharper.", "The photo is partly sharper."
LEFT = "Some blur or ripples may be left."
FADED = "Some parts did not fit that blur, so they were sharpened less or left as they were."
GUESSED = "That blur is only a guess, so compare the result with the original."

Signs = dict[str, float]


@dataclass(frozen=True)
class Finding:
    """What the search made of a blur: its chance, and the `sharp` chance that there is none.

    The judge reads too little gain in fine texture. So it also counts whether the photo's spectrum
    bears the blur out, as it does a streak or a disk, which are `exact`, and one that `turns`.
    """

    confidence: float
    sharp: float = 0.0
    exact: float = 0.0
    turns: float = 0.0

    @classmethod
    def of(cls, estimate: Estimate) -> "Finding":
        """Return what was known of an estimate before any trial."""
        confidence = estimate.confidence if estimate.prior is None else estimate.prior
        is_exact = estimate.sharp_chance is not None and estimate.kind in ("motion", "defocus")
        turns = bool(estimate.turning and estimate.turning.degrees)
        return cls(confidence, estimate.sharp_chance or 0.0, float(is_exact), float(turns))


@dataclass(frozen=True, eq=False)
class Verdict:
    """A coarse map of the share of a restoration to keep, the `blend`, and the `signs` it gives."""

    blend: Array
    signs: Signs
    weights: Weights
    pattern: PatternSigns

    @classmethod
    def of(
        cls,
        judgement: Judgement,
        found: Finding,
        weights: Weights | None = None,
        pattern: PatternSigns = NO_PATTERN,
    ) -> "Verdict":
        """Weigh a judgement with what the search found, and any signs of a pattern."""
        weights, fit = weights or shipped(), fitting(judgement)
        signs = first_signs(judgement, fit, found)
        blend = share_for(signs, weights["blend"]) * fit
        signs |= {
            "blended_gain": float(np.arcsinh(judgement.blended_gain(blend) / 2)),
            "kept": judgement.mean(blend),
        }
        return cls(blend, signs, weights, pattern)

    @property
    def hope(self) -> float:
        """The gain to be expected of the blend, as a share of that and the loss to be expected."""
        return min(chance(self.weights["helps"], self.signs), self._most_in_a_pattern)

    @property
    def confidence(self) -> float:
        """The chance that the blur is right, now that its result has been seen."""
        return min(chance(self.weights["right"], self.signs), self._most_in_a_pattern)

    @property
    def _most_in_a_pattern(self) -> float:
        """A ceiling and no mere term, since a motif fools the search and the judge completely."""
        most = chance(self.weights["rows"], self.pattern._asdict()) if self.pattern.in_rows else 1.0
        return min(most, EVEN_CHANCE) if self.pattern.gathering > MOST_GATHERING else most

    @property
    def may_be_a_motif(self) -> bool:
        """Whether the blur is too likely to be a part of the scene's own pattern."""
        return self._most_in_a_pattern < LEAST_CHANCE

    @property
    def helps(self) -> bool:
        """Whether the blend is to be used."""
        return self.hope >= LEAST_CHANCE

    @property
    def is_worth_a_look(self) -> bool:
        """Whether a person might take it, even if it is not used unasked."""
        return self.hope >= WORTH_A_LOOK

    def sentence(self, estimate: Estimate) -> str:
        """Return the outcome, the blur that was undone, and the gravest reservation."""
        shows = chance(self.weights["sharper"], self.signs) >= LEAST_CHANCE
        # A wrong blur can give a photo that looks crisp, so the blur must be sure as well.
        if shows and estimate.confidence >= SURE and self.signs["kept"] >= MOSTLY:
            return f"{SHARPER} {estimate}"
        reservation = FADED if self.signs["fitting"] < MOSTLY else LEFT
        return f"{PARTLY} {estimate} {GUESSED if estimate.is_doubtful else reservation} {NEXT}."


def first_signs(judgement: Judgement, fit: Array, found: Finding) -> Signs:
    """Return what is known before blending: both chances as log odds, and the judge's means.

    `fit` is the judgement's map of `fitting`.
    """
    odds = special.logit(np.clip([found.confidence, found.sharp], LEAST_DOUBT, 1 - LEAST_DOUBT))
    # The arcsinh keeps a few very large gains or losses from deciding.
    gains = np.arcsinh(judgement.gain / 2)
    return {
        "confidence": float(odds[0]),
        "sharp": float(odds[1]),
        "exact": found.exact,
        "turns": found.turns,
        "gain": judgement.mean(gains),
        "fitting": judgement.mean(fit),
        "gain_where_fitting": judgement.mean(fit * gains) / (judgement.mean(fit) + 1e-9),
    }


def share_for(signs: Signs, model: dict[str, float]) -> float:
    """Return how much of a restoration to keep where its blur fits. In doubt, less does better."""
    return min(HEADROOM * chance(model, signs), 1.0)


def fitting(judgement: Judgement) -> Array:
    """Return a map that is 1 where the blur fits, and 0 where undoing it does harm."""
    counts = np.sqrt(judgement.change) + 1e-9
    total, count = ndimage.gaussian_filter([judgement.right * counts, counts], (0, NEARBY, NEARBY))
    return np.interp(total / count, FADING, (0, 1)).astype(np.float32)


@cache
def shipped() -> Weights:
    """Return the weights that come with the package."""
    return json.loads((resources.files(__package__) / FILE).read_text(encoding="utf-8"))
