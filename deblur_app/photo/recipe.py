"""A real photo with its blur and strength: what both the preview and the export restore."""

from dataclasses import dataclass

import deblur_core as dc
from deblur_core.images import Array, quantise
from deblur_core.methods import Photographic
from deblur_core.problem import Problem
from deblur_core.restoration import solve
from deblur_core.running import Progress, silent


@dataclass(frozen=True, eq=False)
class Recipe:
    """A photo's integer samples, its blur, and the factor on the automatic weight."""

    samples: Array
    estimate: dc.Estimate
    caution: float
    linear: bool

    def problem(self) -> Problem:
        """Return the problem of the whole photo."""
        return Problem(self.samples, self.estimate.kernel, kernel_error=self.estimate.error)

    def restore(self, part: Problem | None, progress: Progress) -> Array:
        """Return a part of the problem, or the whole, restored at the photo's own depth."""
        problem = part or self.problem()
        method = Photographic(linear_light=self.linear).automatic(problem, silent)
        method = method.at(float(method.weight) * self.caution)
        return quantise(solve(problem, method, progress).image, 8 * self.samples.itemsize)
