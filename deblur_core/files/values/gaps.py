"""Missing data: filled in for the restoration, and put back in the copy."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from skimage import restoration

from ...arrays.images import Array

# A gap is bridged smoothly this many pixels in from its edge. Deeper ones barely reach the data.
BRIDGED = 8
# Bridging is a sparse solve, which takes seconds at this many pixels. More are only smoothed.
MOST_BRIDGED = 150_000


@dataclass(frozen=True, eq=False)
class Gaps:
    """Where a plane has no data, and what the file holds there: NaN, infinity or its `mark`."""

    where: Array
    values: Array
    mark: float | None = None

    @classmethod
    def of(cls, samples: Array, mark: float | None) -> "Gaps | None":
        """Return the gaps in samples, (H, W, C), if there are any."""
        if samples.dtype.kind != "f" and mark is None:
            return None
        where = ~np.isfinite(samples)
        if mark is not None:
            with np.errstate(over="ignore"):
                where |= samples == mark
        return cls(where, samples[where], mark) if where.any() else None

    def filled(self, samples: Array) -> Array:
        """Return the samples with each gap carrying on from its surroundings, so none rings."""
        result = samples.copy()
        for channel in range(samples.shape[2]):
            gap = self.where[..., channel]
            if gap.any():
                values = 0 if gap.all() else _bridged(samples[..., channel], gap)[gap]
                result[gap, channel] = values if samples.dtype.kind == "f" else np.rint(values)
        return result

    def reopen(self, samples: Array) -> None:
        """Put the gaps back, in samples that are in the file's units."""
        np.atleast_3d(samples)[self.where] = self.values


def _bridged(plane: Array, gap: Array) -> Array:
    depth, nearest = ndimage.distance_transform_edt(gap, return_indices=True)
    spread, edge = plane[*nearest].astype(np.float64), gap & (depth <= BRIDGED)
    if np.count_nonzero(edge) > MOST_BRIDGED or min(plane.shape) < BRIDGED:
        return ndimage.gaussian_filter(spread, 1)
    spread[gap] = ndimage.gaussian_filter(spread, BRIDGED / 2)[gap]
    return restoration.inpaint_biharmonic(spread, edge)
