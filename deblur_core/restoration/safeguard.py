"""Trying a blur before trusting it, and planning to keep only what helps."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays.images import Array, as_image
from ..arrays.running import Progress, one_blas_thread, stage
from ..estimation import Estimate
from ..estimation.estimate import FAIRLY_SURE, NEXT, hopeless, left_alone
from ..estimation.regions.partly_sharp import with_invitation
from ..methods import Learned, Method, Photographic
from ..methods.photo_method import PhotoMethod
from ..photos.analysis import PhotoAnalysis
from ..photos.blend import faded
from ..photos.networks import runtime
from ..solvers.problem import Problem
from .solving import Result
from .trial import Trial
from .verdict import Verdict

# A runner-up is tried, if the best blur fails, when it has at least this chance of being right.
RUNNER_UP = 0.1
# A part that a person marked is sharpened if the judge sees it gain this many decibels.
LEAST_GAIN_IN_A_PART = 0.1
# A blur that a person gave is warned of if the judge sees it lose this many decibels.
PLAIN_LOSS = 1.0
RIPPLES = f"undoing the likeliest blur left ripples or ghosts, or did not clearly help. {NEXT}"
SECOND = "Another blur seemed likelier, but undoing that one did not clearly help."
PRIOR_FAILED = "The learned prior seemed to leave ripples here, so it was not used."
MAY_BE_WORSE = (
    "Undoing this blur seems to have left ripples or ghosts, so the result may be worse than the "
    "original. Check the blur's size and direction, or lower the strength."
)

Posed = Callable[[Estimate], Problem]


@dataclass(frozen=True, eq=False)
class Plan:
    """The blur to undo, its problem and method, and what to tell the user.

    If the whole photo was restored to try the plan, that is the `result`. A plan that was tried
    and passed has its `verdict`. One that does nothing may have a `best_try`, which was doubtful.
    """

    estimate: Estimate
    problem: Problem
    method: Method
    notes: tuple[str, ...]
    result: Result | None = None
    verdict: Verdict | None = None
    best_try: "Plan | None" = None


def planned(
    estimate: Estimate,
    posed: Posed,
    method: Method,
    progress: Progress,
    used: Callable[[Problem], Array | None] = lambda _: None,
) -> Plan:
    """Return a way to restore that helps, or else to do nothing. `posed` makes a blur's problem.

    What a person chose is not second-guessed: a blur, a weight or a textbook method. If only a
    part of the result is wanted, `used` gives a coarse map of that, and the rest cannot do harm.
    """
    problem = posed(estimate)
    if isinstance(method, PhotoMethod):
        if estimate.is_guess and judges(method, problem.boundary):
            return _tried(estimate, problem, posed, method, progress, used)
        method = with_curve(method, estimate, problem)
    return Plan(estimate, problem, method, (str(estimate),))


def judges(method: Method, boundary: str) -> bool:
    """Return whether a guess that is undone in this way comes before the judge."""
    is_ours = isinstance(method, PhotoMethod) and method.weight == "auto" and boundary == "open"
    return is_ours and runtime.available()


def with_curve(method: PhotoMethod, estimate: Estimate, problem: Problem) -> PhotoMethod:
    """Return the method with the tone curve that the search found, unless it has its own."""
    if method.linear_light != "auto" or estimate.linear_light is None:
        return method
    return replace(method, linear_light=PhotoAnalysis.of(problem).curve(estimate.linear_light))


def hopefuls(estimate: Estimate) -> list[Estimate]:
    """Return the blurs to try in turn: the estimate, and its runner-up if that has a chance."""
    if not estimate.alternatives or estimate.alternatives[0].confidence < RUNNER_UP:
        return [estimate]
    second, *rest = estimate.alternatives
    others = replace(estimate, alternatives=()), *rest
    return [estimate, replace(second, alternatives=others, sharp_chance=estimate.sharp_chance)]


@one_blas_thread
@runtime.reusing_memory()
def _tried(
    estimate: Estimate,
    first: Problem,
    posed: Posed,
    method: PhotoMethod,
    progress: Progress,
    used: Callable[[Problem], Array | None],
) -> Plan:
    is_part, best_try = used(first) is not None, None
    for number, one in enumerate([estimate] if is_part else hopefuls(estimate)):
        # The first try is nearly always the last, so it takes most of the bar.
        report = stage(progress, *((0.9, 1) if number else (0, 0.9)))
        problem = posed(one) if number else first
        trial = Trial.of(problem, with_curve(method, one, problem), report, used(problem))
        judgement = trial.judgement()
        # Whoever marks a part says that it is blurred, so only the judge is heard on it.
        confidence = max(one.confidence, FAIRLY_SURE * is_part)
        verdict = Verdict.of(judgement, confidence, one.sharp_chance or 0)
        gains = judgement.blended_gain(verdict.blend) >= LEAST_GAIN_IN_A_PART
        tried = trial.result.method.at("auto")
        if gains if is_part else verdict.helps:
            notes = verdict.sentence(one), *[SECOND] * number
            return Plan(one, problem, tried, notes, _blended(problem, trial, verdict), verdict)
        if verdict.is_worth_a_look and not (number or is_part):
            best_try = Plan(one, problem, tried, (str(one),), trial.final)
    refusal = hopeless(RIPPLES)
    if estimate.sharp_chance is not None:
        refusal = with_invitation(PhotoAnalysis.of(first).dusted, left_alone(estimate.sharp_chance))
    refusal = replace(refusal, alternatives=(estimate, *estimate.alternatives))
    return Plan(refusal, posed(refusal), method, (str(refusal),), best_try=best_try)


def _blended(problem: Problem, trial: Trial, verdict: Verdict) -> Result | None:
    """Give the problem its blend. Return the trial's result, blended, if that is the final one."""
    blend = verdict.blend if trial.is_whole else np.full((1, 1), verdict.signs["kept"], "f4")
    if blend.min() < 1:
        problem.trust = blend
        if trial.is_final:
            image, frame = trial.result.image, PhotoAnalysis.of(problem).overlays.frame
            image[frame] = faded(image[frame], as_image(problem.samples[frame]), blend)
    return trial.final


@one_blas_thread
@runtime.reusing_memory()
def checked(plan: Plan, progress: Progress) -> Plan:
    """Return a plan for a blur that was given, tried for harm. The blur itself is never changed.

    If the learned prior harms a measured image and the hand-made one does not, that is used. Any
    other harm is owned up to.
    """
    problem, method = plan.problem, plan.method
    is_open = plan.verdict is None and plan.estimate.is_usable and problem.boundary == "open"
    if not (is_open and isinstance(method, Learned) and method.weight == "auto"):
        return plan

    def tried(one: Method, notes: tuple[str, ...]) -> tuple[Plan, bool]:
        trial = Trial.of(problem, one, progress)
        new = replace(plan, method=one, notes=(*plan.notes, *notes), result=trial.final)
        return new, trial.judgement().blended_gain() < -PLAIN_LOSS

    first, is_harmful = tried(method, ())
    if is_harmful and problem.assume.measured is True:
        second, is_too = tried(Photographic(linear_light=method.linear_light), (PRIOR_FAILED,))
        if not is_too:
            return second
    return replace(first, notes=(*first.notes, MAY_BE_WORSE)) if is_harmful else first
