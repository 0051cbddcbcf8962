"""Trying an estimated blur before trusting it, doing less if the result is worse, and saying so.

The search ranks kernels by quick restorations of small crops. This looks at what the real
restoration does to the whole photo.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays.images import Array, as_image, to_grey
from ..arrays.resample import reduced, rescale, resize
from ..arrays.running import Progress, one_blas_thread, stage, together
from ..estimation import Estimate
from ..estimation.estimate import FAIRLY_SURE, NEXT, hopeless
from ..estimation.kernel_fit import extent
from ..estimation.scoring.maps import gain_map
from ..methods import Learned, Method, Photographic
from ..methods.photo_method import PhotoMethod
from ..operators.rotation import lattice
from ..photos.analysis import PhotoAnalysis
from ..photos.networks import runtime
from ..photos.networks.harm import MOST_HARM, PLAINLY_WRONG, faded, reviewed
from ..photos.networks.unrolled import FULL_DOUBT
from ..photos.tiles import MOST_UNTILED
from ..solvers.problem import Problem
from .outcome import Signs
from .solving import Result, solve

# A large photo is tried on a copy of about this side. The copy is reduced to hold the whole frame,
# unless that would leave the blur under this many pixels across; then it holds the busiest part.
TRIAL_SIDE, LEAST_EXTENT = 480, 12
# But one of up to this many pixels that is solved in one tile is tried as it is, which leaves
# nothing more to do. Beyond that, reviewing and keeping the result cost more than the copy does.
MOST_TRIED = 4_500_000
# The gentler try allows for this kernel error: half as much again as the network trained on.
GENTLE_ERROR = 1.5 * FULL_DOUBT
# A kernel with less error than this fits every part, and any harm seen is only mistaken texture.
EXACT = FULL_DOUBT / 8
# The restoration fades out where the scorer's gain falls through these: from a loss of 1 dB to 3.
FADING = -1.2, -0.5
PRIOR_FAILED = "The learned prior seemed to leave ripples here, so it was not used."
MAY_BE_WORSE = (
    "Undoing this blur seems to have left ripples or ghosts, so the result may be worse than the "
    "original. Check the blur's size and direction, or lower the strength."
)


@dataclass(frozen=True, eq=False)
class Plan:
    """The blur to undo, its problem and method, and what to tell the user.

    If the whole photo was restored to try the plan, that is the `result`. A plan that was tried has
    the `signs` from which its outcome was told.
    """

    estimate: Estimate
    problem: Problem
    method: Method
    notes: tuple[str, ...]
    result: Result | None = None
    signs: Signs | None = None


def planned(
    estimate: Estimate,
    posed: Callable[[Estimate], Problem],
    method: Method,
    progress: Progress,
    used: Callable[[Problem], Array | None] = lambda _: None,
) -> Plan:
    """Return the first way to restore that does no harm. `posed` makes an estimate's problem.

    What a person chose is not second-guessed: a blur, or a weight. If only a
    part of the result is wanted, `used` gives a coarse map of that, and the rest cannot do harm.
    """
    if not isinstance(method, PhotoMethod):
        return Plan(estimate, posed(estimate), method, (str(estimate),))
    return _tried(estimate, posed, method, progress, used)


@one_blas_thread
@runtime.reusing_memory()
def _tried(
    estimate: Estimate,
    posed: Callable[[Estimate], Problem],
    method: PhotoMethod,
    progress: Progress,
    used: Callable[[Problem], Array | None],
) -> Plan:
    problem = posed(estimate)
    is_told = estimate.linear_light is not None
    if method.linear_light == "auto" and is_told:
        curve = PhotoAnalysis.of(problem).curve(estimate.linear_light)
        method = replace(method, linear_light=curve)
    is_guess = estimate.is_usable and estimate.kind != "measured" and not estimate.chosen
    if not (
        is_guess and method.weight == "auto" and problem.boundary == "open" and runtime.available()
    ):
        return Plan(estimate, problem, method, (str(estimate),))
    wrong = None
    for number, (one, notes) in enumerate(_ladder(estimate)):
        # The first try is nearly always the last, so each takes most of what is left of the bar.
        report = stage(progress, 1 - 0.1**number, 1 - 0.1 ** (number + 1))
        if one.kernel is wrong:
            continue
        problem = problem if one is estimate else posed(one)
        trial, is_whole = _smaller(problem)
        scoring = partial(_scored, problem, PhotoAnalysis.of(problem))
        result, scored = together(partial(solve, trial, method, report), scoring)
        frame, factor = PhotoAnalysis.of(trial).overlays.frame, _reviewed_at(trial)
        original, shares = as_image(trial.samples), used(problem) if is_whole else None
        wanted = result.image if shares is None else faded(result.image, original, shares)
        before, after = (reduced(to_grey(image[frame]), factor) for image in (original, wanted))
        review = reviewed(before, after, _reach(trial) / factor)
        if review.harm > MOST_HARM:
            wrong = one.kernel if review.harm > PLAINLY_WRONG else None
            continue
        trust = _trust(scored, review.trust if is_whole and one.error > EXACT else None)
        if trust.min() < 1:
            problem.trust = trust
            if is_whole:
                result.image[frame] = faded(result.image[frame], original[frame], trust)
        # Of a part, only what is used of the restoration can be kept or lost.
        weights = None if shares is None else resize(shares, (len(trust), trust.shape[1])) + 1e-9
        kept = float(np.average(trust, weights=weights))
        signs = Signs(review.harm, kept, one.confidence)
        done = result if trial is problem else None
        return Plan(
            one, problem, result.method.at("auto"), (signs.sentence(one), *notes), done, signs
        )
    reason = f"it looks blurred, but undoing the likeliest blur left ripples or ghosts. {NEXT}"
    refusal = replace(hopeless(reason), alternatives=(estimate, *estimate.alternatives))
    return Plan(refusal, posed(refusal), method, (str(refusal),))


@one_blas_thread
@runtime.reusing_memory()
def checked(plan: Plan, progress: Progress) -> Plan:
    """Return a plan for a blur that was given, tried for harm. The blur itself is never changed.

    If the learned prior harms a measured image and the hand-made one does not, that is used. Any
    other harm is owned up to.
    """
    problem, method = plan.problem, plan.method
    is_open = plan.signs is None and plan.estimate.is_usable and problem.boundary == "open"
    if not (is_open and isinstance(method, Learned) and method.weight == "auto"):
        return plan
    trial, _ = _smaller(problem)
    frame, factor = PhotoAnalysis.of(trial).overlays.frame, _reviewed_at(trial)
    before = reduced(trial.samples[frame], factor)

    def tried(one: Method, notes: tuple[str, ...]) -> tuple[Plan, bool]:
        result = solve(trial, one, progress)
        harm = reviewed(before, reduced(result.image[frame], factor), _reach(trial) / factor).harm
        done = result if trial is problem else None
        new = replace(plan, method=one, notes=(*plan.notes, *notes), result=done)
        return new, harm > PLAINLY_WRONG

    first, is_harmful = tried(method, ())
    if is_harmful and problem.assume.measured is True:
        second, is_too = tried(Photographic(linear_light=method.linear_light), (PRIOR_FAILED,))
        if not is_too:
            return second
    return replace(first, notes=(*first.notes, MAY_BE_WORSE)) if is_harmful else first


def _scored(problem: Problem, analysis: PhotoAnalysis) -> Array:
    """Return the scorer's coarse map of how much of the restoration to keep, over the frame."""
    overlays, photo = analysis.overlays, analysis.dusted
    turning = problem.turning and problem.turning.within(overlays.frame)
    gains = gain_map(photo[overlays.frame], to_grey(problem.kernel), turning)
    return np.interp(gains, FADING, (0, 1))


def _trust(trust: Array, reviewed: Array | None) -> Array:
    """Return the scorer's map, lowered to the quality network's if its trial held the frame."""
    if reviewed is None:
        return trust
    return np.minimum(reviewed, resize(trust, (len(reviewed), reviewed.shape[1])))


def _ladder(estimate: Estimate) -> Iterator[tuple[Estimate, tuple[str, ...]]]:
    """Yield ever more modest things to try, each with what has to be owned up to."""
    yield estimate, ()
    yield (
        replace(estimate, error=GENTLE_ERROR),
        ("Undoing it in full left ripples, so it was undone more gently.",),
    )
    for other in estimate.alternatives:
        if other.confidence >= FAIRLY_SURE and extent(other.kernel) < 0.8 * extent(estimate.kernel):
            note = "A larger blur seemed likelier, but undoing that one left ripples or ghosts."
            yield other, (note,)
            return


def _reach(problem: Problem) -> float:
    """Return how far the blur usually reaches, in pixels."""
    if problem.turning is None:
        return extent(problem.kernel)
    kernels = problem.turning.kernels(lattice(problem.blur.shape, (2, 2)))
    return float(np.mean([extent(kernel) for kernel in kernels]))


def _reviewed_at(trial: Problem) -> float:
    """Return the factor by which a trial is reduced for review: a large one, as it was solved."""
    return PhotoAnalysis.of(trial).factor if math.prod(trial.blur.shape) > MOST_UNTILED else 1


def _smaller(problem: Problem) -> tuple[Problem, bool]:
    """Return the problem, for a small copy if the photo is large, and whether that holds it all."""
    pixels = math.prod(problem.blur.shape)
    if pixels <= MOST_UNTILED or (pixels <= MOST_TRIED and PhotoAnalysis.of(problem).is_one_tile):
        return problem, True
    overlays = PhotoAnalysis.of(problem).overlays
    factor = math.sqrt(math.prod(problem.samples[overlays.frame].shape[:2])) / TRIAL_SIDE
    region = overlays.frame
    if factor > (most := max(1, _reach(problem) / LEAST_EXTENT)):
        factor, region = most, overlays.busiest(problem.samples, round(TRIAL_SIDE * most))
    factor = max(factor, 1)
    copy: Array = overlays.cleaned(problem.samples, region, factor).clip(0, 1)
    kernel = rescale(problem.kernel, 1 / factor) if factor > 1 else problem.kernel
    turning = problem.turning and problem.turning.within(region).scaled(1 / factor)
    error, assume = problem.kernel_error, problem.assume
    smaller = Problem(copy, kernel, kernel_error=error, turning=turning, assume=assume)
    return smaller, region == overlays.frame
