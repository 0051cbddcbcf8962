"""Undoing the search's finalists on trial, so that the judge can choose among them."""

from dataclasses import dataclass, replace

from ..arrays.images import Array
from ..arrays.running import Progress
from ..estimation import Estimate
from ..methods import Method
from ..methods.photo_method import PhotoMethod
from ..photos.analysis import PhotoAnalysis
from ..photos.networks.judge import Judgement
from ..solvers.problem import Problem
from .trial import Trial
from .verdict import Finding, Verdict

# Beside a provisional leader, so many runners-up are tried if they have at least this chance.
RUNNERS_UP, LEAST_CHANCE = 2, 0.03
# A part that a person marked is sharpened if the judge sees it gain this many decibels.
LEAST_GAIN_IN_A_PART = 0.1


@dataclass(frozen=True, eq=False)
class Attempt:
    """One blur undone on trial, with the judge's maps and the verdict on it."""

    estimate: Estimate
    problem: Problem
    trial: Trial
    judgement: Judgement
    verdict: Verdict
    is_part: bool

    @classmethod
    def of(
        cls,
        estimate: Estimate,
        problem: Problem,
        method: PhotoMethod,
        progress: Progress,
        used: Array | None = None,
    ) -> "Attempt":
        """Try a blur. If only a part of the result is wanted, `used` is a coarse map of that."""
        trial = Trial.of(problem, with_curve(method, estimate, problem), progress, used)
        judgement = trial.judgement()
        found = Finding.of(estimate)
        # Whoever marks a part vouches for its blur, as the spectrum does for an exact one.
        verdict = Verdict.of(judgement, found if used is None else Finding(1.0, exact=1.0))
        confidence = verdict.confidence if used is None else estimate.confidence
        estimate = replace(estimate, confidence=confidence, prior=found.confidence)
        return cls(estimate, problem, trial, judgement, verdict, used is not None)

    @property
    def helps(self) -> bool:
        """Whether to use it. A whole photo must also show no harm at scales that were not tried."""
        if self.is_part:
            return self.judgement.blended_gain(self.verdict.blend) >= LEAST_GAIN_IN_A_PART
        if not self.verdict.helps or self.trial.raises_moire():
            return False
        close = self.trial.close_up(self.problem, self.method)
        return not (close and (close.is_harmful() or close.raises_moire()))

    @property
    def method(self) -> Method:
        """The method as it was tried, with its weight left to be chosen for the photo itself."""
        return self.trial.result.method.at("auto")


def finalists(leader: Estimate) -> list[Estimate]:
    """Return the blurs that are worth a trial, the leader first.

    The search scores small crops under one kernel each, and so underrates a blur that varies.
    Such a blur is a finalist whatever its rank.
    """
    others = enumerate(leader.alternatives if leader.is_provisional else ())
    return [leader] + [
        one
        for place, one in others
        if one.turning or (place < RUNNERS_UP and one.confidence >= LEAST_CHANCE)
    ]


def with_curve(method: PhotoMethod, estimate: Estimate, problem: Problem) -> PhotoMethod:
    """Return the method with the tone curve that the search found, unless it has its own."""
    if method.linear_light != "auto" or estimate.linear_light is None:
        return method
    return replace(method, linear_light=PhotoAnalysis.of(problem).curve(estimate.linear_light))
