"""An image whose blur is to be worked out. Nothing here knows of a visitor or a page."""

from collections.abc import Hashable
from dataclasses import dataclass

from deblur_core.arrays.images import Array

from ...visit.cache import digest
from ..experiment import LabExperiment

# The kinds of kernel that sliders alone can set.
BY_SLIDERS = "motion", "gaussian", "disk", "box", "composed"


@dataclass(frozen=True, eq=False)
class Exercise:
    """A `degraded` image, and what is known of it. `key` stands for both images in caches.

    Without an `original` nothing is scored. The visitor assumes a kernel of one of the `kinds`,
    unless the `kernel` is told, and restores by one of the `methods`, or by any if that is None.
    The images are a working copy, with `reduction` times fewer pixels each way than their file.
    """

    key: Hashable
    degraded: Array
    original: Array | None = None
    boundary: str = "auto"
    sigma: float | None = None
    kinds: tuple[str, ...] = BY_SLIDERS
    methods: tuple[str, ...] | None = None
    kernel: Array | None = None
    reduction: float = 1

    def key_with(self, kernel: Array) -> tuple:
        """Return the key of the experiment in which this kernel is assumed."""
        return self.key, digest(kernel), self.boundary, self.sigma, self.original is None

    def assuming(self, kernel: Array) -> LabExperiment:
        """Return the experiment in which this kernel is undone. Its scores allow for a shift."""
        experiment = LabExperiment.from_degraded(
            self.degraded,
            kernel,
            self.original,
            boundary=self.boundary,
            sigma=self.sigma,
            allow_shift=True,
        )
        experiment.key = self.key_with(kernel)
        return experiment
