"""The L-curve's corner: where log ‖L f‖ against log ‖K f − g‖ bends most.

References:
Hansen and O'Leary, "The use of the L-curve in the regularization of discrete ill-posed problems",
    1993.
"""

import numpy as np
import scipy
from scipy import ndimage

from ..arrays.images import Array
from ..arrays.running import Progress
from ..methods.base import Dial, Method
from ..solvers.problem import Problem
from . import scenes, sweep
from .search import Finding

POINTS = 600
# A curve that comes to rest curls up at its end. So a bend counts only with a leg of this length
# on each side, in natural logs: a change of 1 % in either norm.
LEAST_LEG = 0.01
LEAST_CURVATURE = 0.2
# A cut-off's first coarse steps bend the curve too. At its true corner the L's upright follows: by
# this many times the cut-off, ‖L f‖ has risen by this factor.
UPRIGHT = 3
LEAST_RISE = 1.1


def curvature(dial: Dial, strengths: Array, fit: sweep.Fit) -> tuple[Array, Array]:
    """Return a fine grid of strengths and the curvature there. An L's corner is positive.

    It is NaN at an end where the curve has stopped moving.
    """
    t = np.linspace(np.log(strengths[0]), np.log(strengths[-1]), POINTS)
    slopes = []
    for squares in (fit.residual, fit.size):
        side = 0.5 * np.log(np.maximum(squares, 1e-30))
        if dial.smooths:
            side = scipy.interpolate.CubicSpline(np.log(strengths), side)(t)
        else:
            # A cut-off moves in steps, which have to be smoothed before they have a curvature.
            side = np.interp(t, np.log(strengths), side)
            side = ndimage.gaussian_filter1d(side, POINTS / 60, mode="nearest")
        first = np.gradient(side, t)
        slopes.append((first, np.gradient(first, t)))
    (dx, ddx), (dy, ddy) = slopes
    speed = np.hypot(dx, dy)
    travelled = np.cumsum(speed) * (t[1] - t[0])
    has_legs = (np.minimum(travelled, travelled[-1] - travelled) > LEAST_LEG) & (speed > 0)
    bend = np.divide(dx * ddy - ddx * dy, speed**3, out=np.full(POINTS, np.nan), where=has_legs)
    return np.exp(t), bend if dial.smooths else -bend


def corner(dial: Dial, strengths: Array, fit: sweep.Fit) -> Finding:
    """Return the greatest peak of curvature away from the curve's ends."""
    if len(strengths) < 4:
        return Finding(None, "The L-curve has too few points here to have a corner.")
    fine, bend = curvature(dial, strengths, fit)
    # A spline's ends are loose.
    inner = np.flatnonzero(np.isfinite(bend))
    inner = inner[(inner > POINTS / 50) & (inner < POINTS * 49 / 50)]
    at, _ = scipy.signal.find_peaks(
        bend[inner], height=LEAST_CURVATURE, prominence=LEAST_CURVATURE / 2
    )
    peaks = inner[at]
    if not dial.smooths:
        here, beyond = (np.interp(fine[peaks] * by, strengths, fit.size) for by in (1, UPRIGHT))
        # Where the inverse is only approximate, a higher cut-off can fit worse, and that is no L.
        setback = np.interp(
            fine[peaks], strengths, fit.residual / np.minimum.accumulate(fit.residual + 1e-30)
        )
        peaks = peaks[(beyond > LEAST_RISE**2 * here) & (setback < LEAST_RISE**2)]
    if not len(peaks):
        return Finding(None, "The L-curve has no corner here, as is common with photographs.")
    return Finding(dial.nearest(fine[peaks[np.argmax(bend[peaks])]]))


def lcurve(problem: Problem, method: Method, progress: Progress) -> Finding:
    """Return the strength at the corner."""
    dial = method.dials(problem.blur.shape)[0]
    grid = scenes.grid(problem, method)
    return corner(dial, grid, sweep.fit(problem, method, grid, progress))
