"""What "auto" means for a filter: the strength with the least error under the spectral model.

GCV trusts every frequency of the data, and collapses when JPEG has stripped the noise or the
frame's edges do not wrap. The model has three numbers, and is fitted so as to avoid both.
"""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from ..solvers.problem import Problem
from .base import Dial
from .frequency_bins import FrequencyBins


def least_expected_error(problem: Problem, bins: FrequencyBins, dial: Dial) -> float:
    """Return the strength that minimises Σ (1 − φ)² S + φ² σ² / |K|²."""
    scene, noise = expected_errors(problem, bins)
    strengths = dial.grid(160)
    total = bins.at(strengths)
    return float(strengths[np.argmin(total(scene, 0, 2) + total(noise, 2, 0))])


def expected_errors(problem: Problem, bins: FrequencyBins) -> tuple[Array, Array]:
    """Return, on each level, the error expected from dropping it and that from inverting it."""
    scene, noise = problem.once("expected power", lambda: _expected_power(problem))
    return bins.gather(scene), bins.gather(noise)


def _expected_power(problem: Problem) -> tuple[Array, Array]:
    """Return the scene's power, and the noise's after inversion, at each frequency."""
    blur = problem.blur
    scene = problem.model.scene_power(np.maximum(fourier.radius(blur.grid), 1 / max(blur.shape)))
    scene[0, 0] = float(np.mean(problem.observed.mean(axis=(1, 2)) ** 2)) * problem.observed[0].size
    noise = np.full(blur.gain.shape, problem.misfit_level**2)
    if problem.boundary == "periodic":
        noise += _seam_power(problem) * fourier.power(1 - blur.transfer)
    else:
        noise = np.maximum(noise, problem.noise_floor**2)
    share = fourier.multiplicity(blur.grid) / len(blur.gain)
    return scene[None] * share, noise * share / blur.gain


def _seam_power(problem: Problem) -> Array:
    """Return the power of any unblurred step between opposite edges, which acts as noise does."""
    observed, grid = problem.observed, problem.blur.grid
    rough = np.maximum(fourier.difference_symbol(grid), 1e-12)
    total = np.zeros(rough.shape)
    if min(grid) < 4:
        return total
    down, across = (4 * np.sin(np.pi * nu) ** 2 for nu in fourier.frequencies(grid))
    for lines, steepness in ((observed, down), (observed.swapaxes(1, 2), across)):
        # Across a true wrap the step is like its neighbours, so their power is taken off.
        seam, *beside = (
            fourier.power(np.fft.fft(lines[:, n] - lines[:, n - 1])).mean(axis=0)
            for n in (0, 1, -1)
        )
        excess = np.maximum(seam - 3 * np.maximum(*beside), 0)
        total += steepness * (excess[: rough.shape[1]] if lines is observed else excess[:, None])
    return total / rough**2 / observed[0].size
