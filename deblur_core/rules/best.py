"""The strength that comes closest to the original, which no rule can beat."""

import math
from itertools import islice

import numpy as np

from ..arrays.images import Array, energy
from ..arrays.running import Progress, silent, stage
from ..methods.base import Method
from ..methods.filtering import Filter
from ..methods.stopped.early_stopping import EarlyStopping
from ..solvers.problem import Problem
from . import sweep
from .scenes import SHARED_POINTS, grid, is_instant, is_shared, scenes
from .search import descend, refine

# An iteration is given up once it has run this many times as long as its best, and ten steps more.
PATIENCE = 2


def best_possible(
    problem: Problem, method: Method, truth: Array, progress: Progress = silent
) -> Method:
    """Return the method at the strength that brings it closest to the true planes."""
    if not method.dials(problem.blur.shape):
        return method
    dial, calls = method.dial(problem.blur.shape), 0
    if isinstance(method, EarlyStopping) and not is_instant(problem, method):
        return method.at(_best_count(problem, method, truth, progress))

    def errors(strengths: Array) -> Array:
        nonlocal calls
        if isinstance(method, Filter) and method.is_diagonal(problem):
            return sweep.errors(problem, method, strengths, truth, problem.observed).total
        calls += 1
        report = stage(progress, 1 - 0.6 ** (calls - 1), 1 - 0.6**calls)
        found = scenes(problem, method, strengths, report)
        return np.array([energy(problem.blur.frame(scene) - truth) for scene in found])

    if is_shared(problem, method) or is_instant(problem, method):
        strengths = (
            grid(problem, method) if is_instant(problem, method) else dial.grid(SHARED_POINTS)
        )
        return method.at(refine(errors, dial, strengths, int(errors(strengths).argmin()), 21))
    start = float(method.automatic(problem, progress).strength)
    return method.at(descend(lambda one: errors(np.array([one]))[0], dial, start))


def _best_count(problem: Problem, method: EarlyStopping, truth: Array, progress: Progress) -> int:
    best, least = 1, math.inf
    for count, (scene, _) in enumerate(islice(method.steps(problem), method.most_iterations), 1):
        progress(count / method.most_iterations)
        if (error := energy(problem.blur.frame(scene) - truth)) < least:
            best, least = count, error
        elif count > PATIENCE * best + 10:
            break
    return best
