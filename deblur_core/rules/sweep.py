"""A method's residual, size and error across many strengths.

Where the Fourier transform describes the method exactly, each curve is a sum over filter factors
and costs no transform. Elsewhere they are measured on the restorations in `scenes`.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, dot, energy
from ..arrays.running import Progress, silent, stage
from ..methods.base import Method
from ..methods.filtering import Filter
from ..solvers import completion
from ..solvers.problem import Problem
from ..solvers.shared_space import Effort
from .scenes import scenes

# The probe's estimate errs by the square of its solution's error, so a rough solution will do.
PROBE = Effort(spacing=11, settled=3e-3)
# Random signs estimate the trace to about a per cent once there are this many.
PROBED_VALUES = 20_000
# Up to this many pixels, the exact trace costs little more.
MOST_EXACT = 256


@dataclass(frozen=True)
class Fit:
    """‖K f − g‖² and ‖L f‖² at each strength."""

    residual: Array
    size: Array


@dataclass(frozen=True)
class Errors:
    """‖R K f − f‖², ‖R n‖² and ‖R g − f‖² at each strength, R being the restorer."""

    bias: Array
    variance: Array
    total: Array


def fit(problem: Problem, method: Method, strengths: Array, progress: Progress = silent) -> Fit:
    """Return the two sides of the L-curve, at rising strengths."""
    if not (isinstance(method, Filter) and method.is_diagonal(problem)):
        found = scenes(problem, method, strengths, progress)
        return Fit(*np.transpose([(problem.misfit(f), method.size(problem, f)) for f in found]))
    bins = method.bins(problem)

    def gathered() -> tuple[Array, Array]:
        data = _power(problem, completion.spectra(problem))
        return bins.gather(data), bins.gather(data * method.roughness(problem) / problem.blur.gain)

    data, inverted = problem.once(("fit", method.at(1)), gathered)
    total = bins.at(strengths)
    return Fit(total(data, 0, 2), total(inverted, 2, 0))


def gcv(problem: Problem, method: Filter, strengths: Array, progress: Progress = silent) -> Array:
    """Return ‖K f − g‖² / (M − Σφ)², for M values."""
    residual = fit(problem, method, strengths, stage(progress, 0, 0.7)).residual
    return gcv_of(residual, freedom(problem, method, strengths, stage(progress, 0.7, 1)))


def gcv_of(residual: Array, free: Array) -> Array:
    """Return `gcv`, given ‖K f − g‖² and M − Σφ."""
    return np.where(free > 0.5, residual / np.maximum(free, 0.5) ** 2, np.inf)


def freedom(problem: Problem, method: Method, strengths: Array, progress: Progress) -> Array:
    """Return M − Σφ, the degrees of freedom that a linear method leaves in the residual."""
    if not (isinstance(method, Filter) and method.is_diagonal(problem)):
        return _probed_freedom(problem, method, strengths, progress)
    bins = method.bins(problem)
    counts = np.broadcast_to(fourier.multiplicity(problem.blur.grid), bins.shape)
    counts = counts * (len(problem.observed) / len(counts))
    return bins.at(strengths)(bins.gather(counts), 0, 1)


def errors(
    problem: Problem, method: Filter, strengths: Array, truth: Array, clean: Array
) -> Errors:
    """Split a diagonal filter's error, given the true planes and their noise-free blur."""
    bins, scene = method.bins(problem), fourier.forward(truth)
    total, reciprocal = bins.at(strengths), problem.blur.reciprocal
    noise = fourier.forward(problem.observed - clean) * reciprocal
    # Not zero when the image was blurred under another boundary than the solver assumes.
    wrong = fourier.forward(clean) * reciprocal - scene
    lost = total(bins.gather(_power(problem, scene)), 0, 2)

    def with_kept(extra: Array) -> Array:
        """Return Σ |φ · extra − (1 − φ) · scene|²."""
        overlap = _share(problem) * (extra.real * scene.real + extra.imag * scene.imag)
        kept = total(bins.gather(_power(problem, extra)), 2, 0)
        return np.maximum(kept + lost - 2 * total(bins.gather(overlap), 1, 1), 0)

    variance = total(bins.gather(_power(problem, noise)), 2, 0)
    return Errors(with_kept(wrong), variance, with_kept(wrong + noise))


def _probed_freedom(
    problem: Problem, method: Method, strengths: Array, progress: Progress
) -> Array:
    """Return M − Σφ = trace(I − K R), from how much of some patterns is left unfitted."""
    probes = _probes(problem)
    seen, size = problem.blur.adjoint(probes), energy(probes)
    found = scenes(problem.with_observed(probes), method, strengths, progress, PROBE)
    return problem.observed.size * (1 - np.array([dot(seen, scene) for scene in found]) / size)


def _probes(problem: Problem) -> Array:
    """Return planes of random signs or, for an exact trace of a tiny problem, each lone pixel."""
    shape, dtype, channels = problem.blur.shape, problem.observed.dtype, len(problem.blur.kernel)
    pixels = math.prod(shape)
    if channels == 1 and pixels <= MOST_EXACT:
        return np.eye(pixels, dtype=dtype).reshape(-1, *shape)
    count = channels if channels > 1 else 1 + PROBED_VALUES // pixels
    return (2 * np.random.default_rng(0).integers(0, 2, (count, *shape)) - 1).astype(dtype)


def _share(problem: Problem) -> Array:
    return fourier.multiplicity(problem.blur.grid) / problem.observed[0].size


def _power(problem: Problem, spectrum: Array) -> Array:
    """Return each frequency's part in the sum of squares, over the channels that share a kernel."""
    squares = fourier.power(spectrum)
    if len(problem.blur.kernel) == 1:
        squares = squares.sum(axis=0, keepdims=True)
    return squares * _share(problem)
