"""The observed image's spectrum, made fit for a Fourier filter under any boundary.

A filter takes the image to be periodic. Under another boundary a smooth first restoration,
blurred again, supplies what a periodic camera would have recorded beyond the frame.
"""

import numpy as np
from scipy import fft

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.periodogram import PIVOT
from ..arrays.running import CORES, Progress, silent
from ..operators.penalty import Penalty
from .least_squares import LeastSquares
from .problem import Problem


def spectra(problem: Problem, progress: Progress = silent) -> Array:
    """Return G of each plane, on the blur's grid. It is computed once for each problem."""
    return problem.once("spectra", lambda: _transform(_completed(problem, progress)))


def notes(problem: Problem) -> tuple[str, ...]:
    """Return the note that a filter on this spectrum is approximate, if it is."""
    if problem.boundary == "periodic":
        return ()
    return (
        f"Under the {problem.boundary} boundary this filter is approximate: it acts on the image "
        "extended smoothly to a periodic one.",
    )


def _transform(planes: Array) -> Array:
    # With the general level set aside, its rounding error is not spread over the other frequencies.
    level = planes[:, ::8, ::8].mean()
    with fft.set_workers(CORES):
        transformed = fourier.forward(planes - level)
    transformed[:, 0, 0] += level * planes[0].size
    return transformed


def _completed(problem: Problem, progress: Progress) -> Array:
    if problem.boundary == "periodic":
        return problem.strided
    blur, observed = problem.blur, problem.observed
    # The H1 weight that matches the model's noise-to-signal ratio at its pivot.
    weight = problem.noise**2 / problem.model.amplitude / (2 * np.pi * PIVOT) ** 2
    weight = min(max(weight, 1e-6), 1.0)
    mean = observed.mean(axis=(1, 2), keepdims=True)
    flat = np.broadcast_to(mean, (len(observed), *blur.scene_shape))
    varying = observed - (blur.forward(flat) if problem.boundary == "zero" else mean)
    pilot = LeastSquares(Penalty(blur, 1), weight, varying, limit=100, progress=progress).solve()
    completed = fourier.filtered(fourier.bridge(pilot, blur.grid), blur.transfer)
    blur.frame(completed)[...] += varying - blur.forward(pilot)
    return completed + mean
