"""Generalised cross-validation: the strength that best predicts a pixel left out.

References:
Golub, Heath and Wahba, "Generalized cross-validation as a method for choosing a good ridge
    parameter", 1979.
"""

import numpy as np

from ..arrays.images import Array
from ..arrays.running import Progress, stage
from ..methods.base import Method
from ..methods.filtering import Filter
from ..solvers.problem import Problem
from . import scenes, sweep
from .search import Finding, refine


def gcv(problem: Problem, method: Method, progress: Progress) -> Finding:
    """Return the minimum of ‖K f − g‖² / (M − Σφ)², for M values."""
    assert isinstance(method, Filter)
    dial, instant = method.dials(problem.blur.shape)[0], scenes.is_instant(problem, method)
    grid = scenes.grid(problem, method)
    scores = sweep.gcv(problem, method, grid, stage(progress, 0, 0.7))
    grid, scores = grid[np.isfinite(scores)], scores[np.isfinite(scores)]
    if len(scores) < 3 or scores.max() <= 1.001 * scores.min():
        return Finding(None, "GCV has a flat minimum: it scores every strength alike.")
    best = int(np.argmin(scores))
    if min(scores[0], scores[-1]) <= scores[best] * (1 + 1e-6):
        return Finding(None, "GCV has no minimum: it keeps falling to the end of the range.")

    def cost(strengths: Array) -> Array:
        return sweep.gcv(problem, method, strengths, stage(progress, 0.7, 1))

    strength = refine(cost, dial, grid, best, 101 if instant else 11)
    alike = grid[scores <= 1.001 * scores[best]]
    note = ""
    if alike[-1] > 30 * alike[0]:
        note = f"GCV has a flat minimum: {alike[0]:.2g} to {alike[-1]:.2g} score alike."
    elif dial.smooths and strength < float(method.automatic(problem, progress).strength) / 100:
        note = (
            "GCV asks for far less smoothing than the noise calls for. It does so on JPEG files "
            'and under the wrong boundary; "auto" does not.'
        )
    return Finding(strength, note)
