"""A real photo with its blur and method: what the export's process is sent."""

from dataclasses import dataclass

from deblur_core.images import Array, quantise
from deblur_core.methods import Method
from deblur_core.problem import Problem
from deblur_core.running import Progress
from deblur_core.solving import solve

# The result is rounded this many rows at a time, so that it is never held twice in floats.
STRIP = 256


@dataclass(frozen=True, eq=False)
class Recipe:
    """A photo's integer samples and spared pixels, its kernel and that kernel's error."""

    samples: Array
    spared: Array | None
    kernel: Array
    error: float
    method: Method

    def restore(self, progress: Progress) -> Array:
        """Return the whole photo restored, at its own depth."""
        problem = Problem(self.samples, self.kernel, kernel_error=self.error, spared=self.spared)
        image, result = solve(problem, self.method, progress).image, self.samples.copy()
        for top in range(0, len(image), STRIP):
            result[top : top + STRIP] = quantise(image[top : top + STRIP], 8 * result.itemsize)
        return result
