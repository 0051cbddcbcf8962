"""Trying a blur before trusting it, and planning to keep only what helps."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays.images import as_image
from ..arrays.running import Progress, one_blas_thread, stages
from ..estimation import Estimate
from ..estimation.estimate import NEXT, hopeless, left_alone
from ..estimation.regions.own_blur import OTHER
from ..estimation.regions.partly_sharp import with_invitation
from ..methods import Learned, Method, Photographic
from ..methods.photo_method import PhotoMethod
from ..photos.analysis import PhotoAnalysis
from ..photos.blend import faded
from ..photos.networks import runtime
from ..solvers.problem import Problem
from .attempts import Attempt, finalists, with_curve
from .blurred_photo import BlurredPhoto
from .solving import Result
from .trial import Trial
from .verdict import Verdict

RIPPLES = f"undoing the likeliest blur left ripples or ghosts, or did not clearly help. {NEXT}"
PATTERN = f"one shape seems to repeat in it, and that is hard to tell from blur. {NEXT}"
# What tells "sharper" from "partly sharper" was fitted on whole photos, so this claims neither.
THING_DONE = "What you pointed at was sharpened."
THING_HARMED = f"undoing the likeliest blur of what you pointed at did not make it better. {OTHER}"
PRIOR_FAILED = "The learned prior seemed to leave ripples here, so it was not used."
MAY_BE_WORSE = (
    "Undoing this blur seems to have left ripples or ghosts, so the result may be worse than the "
    "original. Check the blur's size and direction, or lower the strength."
)


@dataclass(frozen=True, eq=False)
class Plan:
    """The blur to undo, the photo that has it, the method, and what to tell the user.

    If the whole photo was restored to try the plan, that is the `result`. A plan that was tried
    and passed has its `verdict`. One that does nothing may have a `best_try`, which was doubtful.
    """

    estimate: Estimate
    photo: BlurredPhoto
    method: Method
    notes: tuple[str, ...]
    result: Result | None = None
    verdict: Verdict | None = None
    best_try: "Plan | None" = None


def planned(photo: BlurredPhoto, method: Method, progress: Progress) -> Plan:
    """Return a way to restore that helps, or else to do nothing.

    What a person chose is not second-guessed: a blur, a weight or a textbook method.
    """
    if isinstance(method, PhotoMethod):
        if photo.estimate.is_guess and judges(method, photo.boundary):
            return _tried(photo, method, progress)
        method = with_curve(method, photo)
    return Plan(photo.estimate, photo, method, (str(photo.estimate),))


def judges(method: Method, boundary: str) -> bool:
    """Return whether a guess that is undone in this way comes before the judge."""
    is_ours = isinstance(method, PhotoMethod) and method.weight == "auto" and boundary == "open"
    return is_ours and runtime.available()


@one_blas_thread
@runtime.reusing_memory()
def _tried(photo: BlurredPhoto, method: PhotoMethod, progress: Progress) -> Plan:
    """Try each finalist, and plan to undo the most promising one if it helps."""
    leader = photo.estimate
    attempts = {
        one: Attempt.of(replace(photo, estimate=one), method, report)
        for one, report in stages(progress, finalists(leader))
    }
    winner = max(attempts, key=lambda one: attempts[one].verdict.hope)
    best, every = attempts[winner], (leader, *leader.alternatives)
    # Those that lost are no likelier than the winner.
    others = tuple(
        replace(one, alternatives=(), confidence=min(one.confidence, best.estimate.confidence))
        for one in every
        if one is not winner
    )
    estimate, verdict = replace(best.estimate, alternatives=others), best.verdict
    if best.helps:
        result = _blended(best.photo.problem, best.trial, verdict)
        notes = (f"{THING_DONE} {estimate}" if leader.thing else verdict.sentence(estimate),)
        return Plan(estimate, best.photo, best.method, notes, result, verdict)
    refusal, best_try = hopeless(THING_HARMED if leader.thing else RIPPLES), None
    if estimate.sharp_chance is not None and not leader.thing:
        dusted = PhotoAnalysis.of(best.photo.problem).dusted
        refusal = with_invitation(dusted, left_alone(estimate.sharp_chance))
        if any(one.verdict.may_be_a_motif for one in attempts.values()):
            refusal = replace(refusal, description=PATTERN)
    if verdict.is_worth_a_look and not photo.part:
        best_try = Plan(estimate, best.photo, best.method, (str(estimate),), best.trial.final)
    refusal = replace(refusal, alternatives=(estimate, *others))
    # The method keeps the trial's numbers, which saves measuring the photo again for nothing.
    idle = best.trial.result.method
    return Plan(refusal, replace(photo, estimate=refusal), idle, (str(refusal),), best_try=best_try)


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
    problem, method = plan.photo.problem, plan.method
    is_open = plan.verdict is None and plan.estimate.is_usable and problem.boundary == "open"
    if not (is_open and isinstance(method, Learned) and method.weight == "auto"):
        return plan

    def tried(one: Method, notes: tuple[str, ...]) -> tuple[Plan, bool]:
        trial = Trial.of(problem, one, progress)
        new = replace(plan, method=one, notes=(*plan.notes, *notes), result=trial.final)
        return new, trial.is_harmful()

    first, is_harmful = tried(method, ())
    if is_harmful and problem.assume.measured is True:
        second, is_too = tried(Photographic(linear_light=method.linear_light), (PRIOR_FAILED,))
        if not is_too:
            return second
    return replace(first, notes=(*first.notes, MAY_BE_WORSE)) if is_harmful else first
