"""The L-curve's corner: where log ‖L f‖ against log ‖K f − g‖ bends most."""

import numpy as np
from scipy import interpolate, ndimage, signal

from ..images import Array
from ..methods.base import Dial, Method
from ..problem import Problem
from ..running import Progress
from . import sweep
from .search import Finding

POINTS = 600
# Where the curve has all but stopped moving, as at its ends, it can bend without meaning.
LEAST_SPEED = 0.02
LEAST_CURVATURE = 0.2


def curvature(dial: Dial, strengths: Array, fit: sweep.Fit) -> tuple[Array, Array]:
    """Return a fine grid of strengths and the curvature there. An L's corner is positive."""
    t = np.linspace(np.log(strengths[0]), np.log(strengths[-1]), POINTS)
    slopes = []
    for squares in (fit.residual, fit.size):
        side = 0.5 * np.log(np.maximum(squares, 1e-30))
        if dial.smooths:
            side = interpolate.CubicSpline(np.log(strengths), side)(t)
        else:
            # A cut-off moves in steps, which have to be smoothed before they have a curvature.
            side = np.interp(t, np.log(strengths), side)
            side = ndimage.gaussian_filter1d(side, POINTS / 60, mode="nearest")
        first = np.gradient(side, t)
        slopes.append((first, np.gradient(first, t)))
    (dx, ddx), (dy, ddy) = slopes
    speed = np.hypot(dx, dy)
    bend = (dx * ddy - ddx * dy) / np.maximum(speed, LEAST_SPEED) ** 3
    return np.exp(t), bend if dial.smooths else -bend


def corner(dial: Dial, strengths: Array, fit: sweep.Fit) -> Finding:
    """Return the greatest peak of curvature away from the curve's ends."""
    if len(strengths) < 4:
        return Finding(None, "The L-curve has too few points here to have a corner.")
    fine, bend = curvature(dial, strengths, fit)
    peaks, _ = signal.find_peaks(bend, height=LEAST_CURVATURE, prominence=LEAST_CURVATURE / 2)
    peaks = peaks[(peaks > POINTS / 50) & (peaks < POINTS * 49 / 50)]
    if not len(peaks):
        return Finding(None, "The L-curve has no corner here, as is common with photographs.")
    return Finding(dial.nearest(fine[peaks[np.argmax(bend[peaks])]]))


def lcurve(problem: Problem, method: Method, progress: Progress) -> Finding:
    """Return the strength at the corner."""
    dial = method.dials(problem.blur.shape)[0]
    grid = sweep.grid(problem, method)
    return corner(dial, grid, sweep.fit(problem, method, grid, progress))
