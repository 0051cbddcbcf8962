"""The data and the filters, laid along the blur's singular values from strongest to weakest.

References:
Hansen, "The discrete Picard condition for discrete ill-posed problems", 1990.
"""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from ..methods.filtering import Filter
from ..solvers import completion
from ..solvers.problem import Problem


class Picard:
    """Groups the Fourier components by the rank of |K|, in bands that widen as they go."""

    def __init__(self, problem: Problem, bands: int = 120) -> None:
        self.problem = problem
        gain = problem.blur.gain.mean(axis=0)
        self.order = np.argsort(-gain, axis=None, kind="stable")
        self.counts = fourier.multiplicity(problem.blur.grid).flat[self.order]
        ends = np.geomspace(1, gain.size, bands), np.linspace(1, gain.size, bands // 4)
        self.starts = (
            np.unique(np.concatenate(ends).astype(int))[:-1] - 1
            if gain.size > 1
            else np.zeros(1, int)
        )
        pixels = problem.blur.grid[0] * problem.blur.grid[1]
        # The grid outgrows the image under a boundary that is not periodic.
        self.scale = problem.observed[0].size / pixels
        self.index = np.cumsum(self.counts)[self.starts] * self.scale
        self.singular_values = np.sqrt(self.mean(problem.blur.gain))
        self.coefficients = np.sqrt(self.mean(fourier.power(completion.spectra(problem))) / pixels)

    def mean(self, values: Array) -> Array:
        """Return the mean of half spectra over channels and over each band."""
        ordered = values.mean(axis=0).flat[self.order] * self.counts
        return np.add.reduceat(ordered, self.starts) / np.add.reduceat(self.counts, self.starts)

    def kept(self, method: Filter, strengths: Array) -> Array:
        """Return Σφ in one channel at each strength: how many components the filter keeps."""
        bins = method.bins(self.problem)
        counts = fourier.multiplicity(self.problem.blur.grid) * self.scale / bins.shape[0]
        return bins.at(strengths)(bins.gather(counts[None]), 1, 0)

    def strengths_keeping(self, method: Filter, components: Array) -> Array:
        """Return the strengths at which the filter keeps these numbers of components."""
        dial = method.dials(self.problem.blur.shape)[0]
        grid = dial.grid(200)[:: -1 if dial.smooths else 1]
        return np.exp(np.interp(components, self.kept(method, grid), np.log(grid)))
