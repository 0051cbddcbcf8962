"""The strength that comes closest to the original, which no rule can beat."""

import math
from itertools import islice

import numpy as np

from ..arrays.alignment import Alignment
from ..arrays.images import Array
from ..arrays.running import Progress, silent, stage
from ..methods.base import Method
from ..methods.filtering import Filter
from ..methods.stopped.early_stopping import EarlyStopping
from ..solvers.problem import Problem
from . import sweep
from .curves import Truth
from .scenes import SHARED_POINTS, grid, is_instant, is_shared, scenes
from .search import descend, refine

# An iteration is given up once it has run this many times as long as its best, and ten steps more.
PATIENCE = 2


def best_possible(
    problem: Problem,
    method: Method,
    truth: Array,
    progress: Progress = silent,
    alignment: Alignment | None = None,
) -> Method:
    """Return the method at the strength that brings it closest to the true planes.

    With their `alignment`, a shift is allowed for.
    """
    if not method.dials(problem.blur.shape):
        return method
    dial, calls = method.dial(problem.blur.shape), 0
    known = Truth(truth, alignment=alignment)
    is_by_spectrum = is_instant(problem, method) and not alignment
    if isinstance(method, EarlyStopping) and not is_instant(problem, method):
        return method.at(_best_count(problem, method, known, progress))

    def errors(strengths: Array) -> Array:
        nonlocal calls
        if isinstance(method, Filter) and is_by_spectrum:
            return sweep.errors(problem, method, strengths, truth, problem.observed).total
        calls += 1
        report = stage(progress, 1 - 0.6 ** (calls - 1), 1 - 0.6**calls)
        found = scenes(problem, method, strengths, report)
        return np.array([known.error(problem.blur.frame(scene)) for scene in found])

    if is_shared(problem, method) or is_instant(problem, method):
        strengths = grid(problem, method) if is_by_spectrum else dial.grid(SHARED_POINTS)
        return method.at(refine(errors, dial, strengths, int(errors(strengths).argmin()), 21))
    start = float(method.automatic(problem, progress).strength)
    return method.at(descend(lambda one: errors(np.array([one]))[0], dial, start))


def _best_count(problem: Problem, method: EarlyStopping, truth: Truth, progress: Progress) -> int:
    best, least = 1, math.inf
    for count, (scene, _) in enumerate(islice(method.steps(problem), method.most_iterations), 1):
        progress(count / method.most_iterations)
        if (error := truth.error(problem.blur.frame(scene))) < least:
            best, least = count, error
        elif count > PATIENCE * best + 10:
            break
    return best
