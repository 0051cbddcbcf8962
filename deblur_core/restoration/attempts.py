"""Undoing the search's finalists on trial, so that the judge can choose among them."""

from dataclasses import dataclass, replace

from ..arrays.running import Progress
from ..estimation import Estimate
from ..methods import Method
from ..methods.photo_method import PhotoMethod
from ..photos.analysis import PhotoAnalysis
from ..photos.networks.judge import Judgement
from ..photos.repetition import PatternSigns
from .blurred_photo import BlurredPhoto
from .trial import Trial
from .verdict import NO_PATTERN, Finding, Verdict

# Beside a provisional leader, so many runners-up are tried if they have at least this chance.
RUNNERS_UP, LEAST_CHANCE = 2, 0.03
# A part that a person marked is sharpened if the judge sees it gain this many decibels.
LEAST_GAIN_IN_A_PART = 0.1


@dataclass(frozen=True, eq=False)
class Attempt:
    """One blur undone on trial, with the judge's maps and the verdict on it."""

    estimate: Estimate
    photo: BlurredPhoto
    trial: Trial
    judgement: Judgement
    verdict: Verdict

    @classmethod
    def of(cls, photo: BlurredPhoto, method: PhotoMethod, progress: Progress) -> "Attempt":
        """Try a photo's blur. The attempt's `estimate` has the confidence that this leaves."""
        trial = Trial.of(photo.problem, with_curve(method, photo), progress, photo.used())
        judgement, found = trial.judgement(), Finding.of(photo.estimate)
        pattern = NO_PATTERN
        # Only a search can take a motif for the blur. Whoever points at a light says what it is.
        if photo.estimate.observation:
            # A disk can hold only a round motif, whose gathering is plain without any rows.
            in_pattern = photo.estimate.in_pattern and photo.estimate.kind != "defocus"
            pattern = PatternSigns.of(trial.before, trial.after, trial.reach, in_pattern)
        # Whoever marks a part vouches for its blur, as the spectrum does for an exact one.
        vouched = Finding(1.0, exact=1.0) if photo.part else found
        verdict = Verdict.of(judgement, vouched, pattern=pattern)
        confidence = photo.estimate.confidence if photo.part else verdict.confidence
        estimate = replace(photo.estimate, confidence=confidence, prior=found.confidence)
        return cls(estimate, photo, trial, judgement, verdict)

    @property
    def helps(self) -> bool:
        """Whether to use it. A whole photo must also show no harm at scales that were not tried."""
        if self.photo.part:
            gain = self.judgement.blended_gain(self.verdict.blend)
            return gain >= LEAST_GAIN_IN_A_PART and not self.verdict.may_be_a_motif
        if not self.verdict.helps or self.trial.raises_moire():
            return False
        close = self.trial.close_up(self.photo.problem, self.method)
        return not (close and (close.is_harmful() or close.raises_moire()))

    @property
    def method(self) -> Method:
        """The method as it was tried, with its weight left to be chosen for the photo itself."""
        return self.trial.result.method.at("auto")


def finalists(leader: Estimate) -> list[Estimate]:
    """Return the blurs that are worth a trial, the leader first.

    The search scores small crops under one kernel each, and so underrates a blur that varies.
    Such a blur is a finalist whatever its rank. A pattern alone brings in no runner-up: where a
    motif had led, one in eight of those that were then used did harm.
    """
    others = enumerate(leader.alternatives if leader.is_provisional and leader.is_doubtful else ())
    return [leader] + [
        one
        for place, one in others
        if one.turning or (place < RUNNERS_UP and one.confidence >= LEAST_CHANCE)
    ]


def with_curve(method: PhotoMethod, photo: BlurredPhoto) -> PhotoMethod:
    """Return the method with the tone curve that the search found, unless it has its own."""
    found = photo.estimate.linear_light
    # The search tells the curve as if the noise were slight, so a worn photo's is told again.
    if method.linear_light != "auto" or found is None or PhotoAnalysis.of(photo.problem).is_worn:
        return method
    return replace(method, linear_light=found)
