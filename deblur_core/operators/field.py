"""What every spatially varying blur offers: a PSF at each place."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np

from ..arrays.images import Array
from ..arrays.regions import Region
from ..arrays.resample import rescale, shrunk


class KernelField(ABC):
    """A blur laid out about a (row, column) `centre`. Its own pixels are `scale` of the photo's."""

    centre: tuple[float, float]
    scale: float

    @abstractmethod
    def kernels(self, places: Array) -> Array:
        """Return the kernel at each (row, column), stacked."""

    @abstractmethod
    def widest(self, shape: tuple[int, ...]) -> int:
        """Return the longest side of any kernel in a photo of this shape."""

    @abstractmethod
    def softened(self, sigma: float) -> Self:
        """Return the blur with a Gaussian of this σ on top."""

    @abstractmethod
    def _placed(self, centre: tuple[float, float], scale: float) -> Self:
        """Return a copy with another centre and scale."""

    @property
    @abstractmethod
    def spacing(self) -> float:
        """How many pixels apart two places may be, and still have nearly one kernel."""

    @property
    def degrees(self) -> float:
        """How far the camera turned, if that is why the blur varies."""
        return 0.0

    def at(self, row: float, column: float) -> Array:
        """Return the kernel at one place."""
        return self.kernels(np.array([[row, column]]))[0]

    def scaled(self, factor: float) -> Self:
        """Return the blur for a copy of the photo that is `factor` times as large."""
        row, column = (factor * (at + 0.5) - 0.5 for at in self.centre)
        return self._placed((row, column), self.scale * factor)

    def moved(self, down: float, across: float) -> Self:
        """Return the blur for the photo placed this far from the top left of a larger one."""
        return self._placed((self.centre[0] + down, self.centre[1] + across), self.scale)

    def within(self, region: Region) -> Self:
        """Return the blur for a region cut out of the photo."""
        return self.moved(-region[0].start, -region[1].start)

    def _at_scale(self, kernels: Array) -> Array:
        """Return stacked kernels in the photo's pixels, each of sum 1."""
        if self.scale != 1:
            resized = (
                rescale(one, self.scale) if self.scale > 1 else shrunk(one, 1 / self.scale)
                for one in _trimmed(kernels)
            )
            kernels = np.array([*resized])
        return _trimmed(kernels / kernels.sum(axis=(1, 2), keepdims=True)).astype(np.float32)


def _trimmed(kernels: Array) -> Array:
    """Return kernels less the margins that are empty in all, with their centres where they were."""
    used = np.argwhere(kernels.any(axis=0))
    top, left = np.minimum(used.min(axis=0), np.subtract(kernels.shape[1:], 1) - used.max(axis=0))
    return kernels[:, top : kernels.shape[1] - top, left : kernels.shape[2] - left]
