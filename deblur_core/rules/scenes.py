"""A method's restorations at many strengths, sharing whatever work they can."""

from collections.abc import Iterator
from dataclasses import replace

from ..arrays.images import Array
from ..arrays.running import Progress, silent, stages
from ..methods import Method, Tikhonov, Wiener
from ..methods.filtering import Filter
from ..methods.stopped.early_stopping import EarlyStopping
from ..solvers import shared_space
from ..solvers.problem import Problem

# A shared space holds some twenty scenes. With more values than this they take too much memory,
# and with fewer than this, separate solves are quick and more exact.
MOST_SHARED = 4_000_000
LEAST_SHARED = 4_000
# The points of a curve: where they cost nothing, where they share their work, and where each is a
# whole restoration.
FREE_POINTS = 200
SHARED_POINTS = 49
SLOW_POINTS = 15
# A slow curve spans this factor each side of the automatic weight, or of the automatic cut-off.
WEIGHT_SPAN = 300
CUT_OFF_SPAN = 8


def is_instant(problem: Problem, method: Method) -> bool:
    """Return whether a sweep needs no restorations, so that many points cost as little as few."""
    return isinstance(method, Filter) and method.is_diagonal(problem)


def is_shared(problem: Problem, method: Method) -> bool:
    """Return whether a whole curve costs only as much as a few restorations."""
    if isinstance(method, EarlyStopping):
        return True
    return isinstance(method, Filter) and problem.observed.size <= MOST_SHARED


def grid(problem: Problem, method: Method) -> Array:
    """Return the strengths worth visiting: the whole dial, or a part of it where each is slow."""
    dial = method.dial(problem.blur.shape)
    if is_instant(problem, method):
        return dial.grid(FREE_POINTS)
    points = SHARED_POINTS if is_shared(problem, method) else SLOW_POINTS
    # The lowest cut-offs move in such coarse steps that a few points there show false corners.
    is_whole = is_shared(problem, method) and (dial.smooths or isinstance(method, EarlyStopping))
    if is_whole or not method.knows_its_strength:
        return dial.grid(points)
    centre = float(method.automatic(problem, silent).strength)
    span = WEIGHT_SPAN if dial.smooths else CUT_OFF_SPAN
    near = replace(dial, low=dial.nearest(centre / span), high=dial.nearest(centre * span))
    return near.grid(points)


def scenes(
    problem: Problem,
    method: Method,
    strengths: Array,
    progress: Progress,
    effort: shared_space.Effort = shared_space.FULL,
) -> Iterator[Array]:
    """Yield the scene at each of the rising `strengths`. The `effort` is a shared space's."""
    if isinstance(method, Wiener) and not method.slope:
        method = Tikhonov()
    if not is_instant(problem, method):
        if isinstance(method, EarlyStopping):
            return _in_one_run(problem, method, strengths, progress)
        has_room = LEAST_SHARED <= problem.observed.size <= MOST_SHARED
        if isinstance(method, Tikhonov) and has_room and len(strengths) > 1 and strengths[0] > 0:
            penalty = method.operator(problem)
            return shared_space.minimisers(penalty, strengths, problem.observed, progress, effort)
    return (
        method.at(strength).solve(problem, report).scene
        for strength, report in stages(progress, strengths)
    )


def _in_one_run(
    problem: Problem, method: EarlyStopping, counts: Array, progress: Progress
) -> Iterator[Array]:
    wanted, last = set(counts.tolist()), int(counts[-1])
    for count, (scene, _) in zip(range(1, last + 1), method.steps(problem), strict=False):
        progress(count / last)
        if count in wanted:
            yield scene
