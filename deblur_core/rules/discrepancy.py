"""The discrepancy principle: fit the data exactly as closely as the noise allows.

References:
Morozov, "On the solution of functional equations by the method of regularization", 1966.
"""

import math
from functools import cache

import numpy as np
from scipy import optimize

from ..arrays.running import Progress, stage
from ..methods.base import Method
from ..methods.stopped.early_stopping import EarlyStopping
from ..solvers.problem import Problem
from . import sweep
from .scenes import is_instant
from .search import Finding


def target(problem: Problem) -> float:
    """Return M σ², for M values."""
    return problem.observed.size * max(problem.noise, problem.noise_floor) ** 2


def discrepancy(problem: Problem, method: Method, progress: Progress) -> Finding:
    """Return the root of ‖K f − g‖² = M σ². For a cut-off, the first value that reaches it."""
    dial, calls = method.dials(problem.blur.shape)[0], 0
    if isinstance(method, EarlyStopping) and not is_instant(problem, method):
        count = method.iterations_to_reach(problem, target(problem), progress)
        return Finding(count) if count else _no_root("above")

    @cache
    def excess(strength: float) -> float:
        nonlocal calls
        calls += 1
        report = stage(progress, 1 - 0.8 ** (calls - 1), 1 - 0.8**calls)
        residual = sweep.fit(problem, method, np.array([strength]), report).residual[0]
        return math.log((residual + 1e-300) / (target(problem) + 1e-300))

    # Small weights are the slowest to solve, so the bracket grows from a likely value.
    near = far = dial.nearest(float(method.automatic(problem, progress).strength))
    too_smooth = excess(near) > 0
    while (excess(far) > 0) == too_smooth:
        near, far = far, dial.nearest(far / 4 if too_smooth == dial.smooths else far * 4)
        if near == far:
            return _no_root("above" if too_smooth else "below")
    low, high = sorted((near, far))
    if dial.smooths:
        tolerance = 1e-6 if is_instant(problem, method) else 5e-3
        return Finding(optimize.brentq(excess, low, high, xtol=1e-15, rtol=tolerance))
    while high - low > (1 if dial.whole else 1e-4 * high):
        middle = dial.nearest((low + high) / 2)
        low, high = (middle, high) if excess(middle) > 0 else (low, middle)
    return Finding(high)


def _no_root(side: str) -> Finding:
    return Finding(
        None,
        f"The discrepancy principle has no root: the residual stays {side} the noise level "
        "to the end of the range.",
    )
