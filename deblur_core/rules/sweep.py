"""A method's residual, size and error across many strengths.

Where the Fourier transform describes the method exactly, each curve is a sum over filter factors
and costs no transform. Elsewhere each point is a restoration.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, energy
from ..arrays.running import Progress, silent, stage, stages
from ..methods.base import Method
from ..methods.filtering import Filter
from ..solvers import completion
from ..solvers.problem import Problem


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

    def crossing(self, strengths: Array) -> float | None:
        """Return the strength nearest the least total at which bias equals variance, if any."""
        lead = np.log((self.bias + 1e-30) / (self.variance + 1e-30))
        changes = np.flatnonzero(lead[:-1] * lead[1:] < 0)
        if not len(changes):
            return None
        at = changes[np.abs(changes - self.total.argmin()).argmin()]
        return float(
            strengths[at]
            * (strengths[at + 1] / strengths[at]) ** (lead[at] / (lead[at] - lead[at + 1]))
        )


def is_instant(problem: Problem, method: Method) -> bool:
    """Return whether a sweep needs no restorations, so that many points cost as little as few."""
    return isinstance(method, Filter) and method.is_diagonal(problem)


def grid(problem: Problem, method: Method, progress: Progress = silent) -> Array:
    """Return the strengths worth visiting: the whole dial, or a part of it where each is slow."""
    dial = method.dials(problem.blur.shape)[0]
    if is_instant(problem, method):
        return dial.grid(200)
    centre, span = float(method.automatic(problem, progress).strength), 300 if dial.smooths else 8
    return replace(dial, low=dial.nearest(centre / span), high=dial.nearest(centre * span)).grid(15)


def fit(problem: Problem, method: Method, strengths: Array, progress: Progress = silent) -> Fit:
    """Return the two sides of the L-curve."""
    if not (isinstance(method, Filter) and method.is_diagonal(problem)):
        known: dict[float, Array] = problem.once(("points", method.at(1)), dict)
        new = np.array([strength for strength in strengths if strength not in known])

        def sides(scene: Array) -> tuple[float, float]:
            return problem.misfit(scene), method.size(problem, scene)

        known.update(zip(new, each_scene(problem, method, new, sides, progress), strict=True))
        return Fit(*np.transpose([known[strength] for strength in strengths]))
    bins = method.bins(problem)

    def gathered() -> tuple[Array, Array]:
        data = _power(problem, np.array(completion.spectra(problem)))
        return bins.gather(data), bins.gather(data * method.roughness(problem) / problem.blur.gain)

    data, inverted = problem.once(("fit", method.at(1)), gathered)
    total = bins.at(strengths)
    return Fit(total(data, 0, 2), total(inverted, 2, 0))


def gcv(problem: Problem, method: Filter, strengths: Array, progress: Progress = silent) -> Array:
    """Return ‖K f − g‖² / (M − Σφ)², for M values."""
    residual = fit(problem, method, strengths, stage(progress, 0, 0.5)).residual
    if method.is_diagonal(problem):
        bins = method.bins(problem)
        counts = np.broadcast_to(fourier.multiplicity(problem.blur.grid), bins.shape)
        counts = counts * (len(problem.observed) / len(counts))
        freedom = bins.at(strengths)(bins.gather(counts), 0, 1)
    else:
        freedom = _probed_freedom(problem, method, strengths, stage(progress, 0.5, 1))
    return np.where(freedom > 0.5, residual / np.maximum(freedom, 0.5) ** 2, np.inf)


def errors(
    problem: Problem,
    method: Method,
    strengths: Array,
    truth: Array,
    clean: Array,
    progress: Progress = silent,
) -> Errors:
    """Split the error, given the planes of the true image and of its noise-free blur."""
    if not (isinstance(method, Filter) and method.is_diagonal(problem)):
        noiseless, rows = problem.with_observed(clean), []
        for strength, report in stages(progress, strengths):
            noisy, calm = (
                problem.blur.frame(method.at(strength).solve(one, report).scene)
                for one in (problem, noiseless)
            )
            rows.append((energy(calm - truth), energy(noisy - calm), energy(noisy - truth)))
        return Errors(*np.transpose(rows))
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


def each_scene(
    problem: Problem,
    method: Method,
    strengths: Array,
    measure: Callable[[Array], object],
    progress: Progress = silent,
) -> Array:
    """Restore at each strength, and return what `measure` makes of each scene."""
    rows = [
        measure(method.at(strength).solve(problem, report).scene)
        for strength, report in stages(progress, strengths)
    ]
    return np.array(rows)


def _probed_freedom(
    problem: Problem, method: Method, strengths: Array, progress: Progress
) -> Array:
    """Estimate N − Σφ = trace(I − K R) from how much of a random pattern is left unfitted."""
    observed, random = problem.observed, np.random.default_rng(0)
    # One pattern is accurate on a real image; a tiny one needs the mean of several.
    count, estimates = min(32, 1 + 10_000 // observed.size), []
    for _, report in stages(progress, range(count)):
        signs = (2 * random.integers(0, 2, observed.shape) - 1).astype(observed.dtype)

        def unfitted(scene: Array, signs: Array = signs) -> float:
            return float(np.sum(1 - signs * problem.blur.forward(scene), dtype=np.float64))

        estimates.append(
            each_scene(problem.with_observed(signs), method, strengths, unfitted, report)
        )
    return np.mean(estimates, axis=0)


def _share(problem: Problem) -> Array:
    return fourier.multiplicity(problem.blur.grid) / problem.observed[0].size


def _power(problem: Problem, spectrum: Array) -> Array:
    """Return each frequency's part in the sum of squares, over the channels that share a kernel."""
    squares = fourier.power(spectrum)
    if len(problem.blur.kernel) == 1:
        squares = squares.sum(axis=0, keepdims=True)
    return squares * _share(problem)
