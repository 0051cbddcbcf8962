"""Spatially varying blur from camera shake with in-plane rotation, and its PSF at each place.

The photo is a weighted sum of rotated and shifted copies of the scene. The weights, one for each
camera pose, are the motion density function.

References:
Gupta, Joshi, Zitnick, Cohen and Curless, "Single image deblurring using motion density functions",
    2010.
Whyte, Sivic, Zisserman and Ponce, "Non-uniform deblurring for shaken images", 2012.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import ndimage

from ..arrays import fourier
from ..arrays.images import Array
from .field import KernelField

# Shifting by a fraction of a pixel leaves ripples of up to this share of a kernel's peak.
RIPPLE = 0.015
# Kernels that differ in length by this many pixels can stand for each other.
MOST_DIFFERENCE = 3.3


@dataclass(frozen=True, eq=False)
class RotationalBlur(KernelField):
    """How long the camera spent in each pose: for every angle, a kernel of its shifts.

    The angles are `step` radians apart, about the (row, column) `centre`. They are small enough
    that each point moves in a line. One pixel of `poses` is `scale` pixels of the photo.
    """

    poses: Array
    step: float
    centre: tuple[float, float]
    scale: float = 1.0

    @classmethod
    def along(
        cls, path: Array, angles: Array, shape: tuple[int, ...], lens: float = 0.6
    ) -> "RotationalBlur":
        """Return the blur of (down, across) shifts and angles at equal times, in such a photo.

        The lens spreads each point by a Gaussian of σ `lens`.
        """
        # One step of angle moves the corners by a pixel.
        step = 2 / math.hypot(*shape[:2])
        track = np.column_stack([angles / step, path])
        track -= track.mean(axis=0)
        reach = np.ceil(np.abs(track).max(axis=0) + 3 * lens).astype(int)
        turn, *shifts = (
            np.abs(np.arange(-n, n + 1) - at[:, None]) for at, n in zip(track.T, reach, strict=True)
        )
        spreads = np.maximum(1 - turn, 0), *(np.exp(-0.5 * (one / lens) ** 2) for one in shifts)
        poses = np.einsum("ta,ty,tx->ayx", *spreads, optimize=True).astype(np.float32)
        return cls(poses / poses.sum(), step, ((shape[0] - 1) / 2, (shape[1] - 1) / 2))

    @cached_property
    def angles(self) -> Array:
        """Each angle in radians, from their mean."""
        count = np.arange(len(self.poses))
        return self.step * (count - np.average(count, weights=self.poses.sum(axis=(1, 2))))

    @property
    def degrees(self) -> float:
        """The range of a rotation at constant speed that has the same variance of angle."""
        variance = np.average(self.angles**2, weights=self.poses.sum(axis=(1, 2)))
        return float(np.degrees(np.sqrt(12 * variance)))

    def levers(self, places: Array) -> Array:
        """Return how far one radian moves each (row, column), in the pixels of `poses`."""
        down, across = (np.asarray(places) - self.centre).T / self.scale
        return np.stack([-across, down], axis=1)

    def kernels(self, places: Array) -> Array:
        shifts = self.levers(places)[:, None] * self.angles[:, None]
        down, across = np.ceil(np.abs(shifts).max(axis=(0, 1))).astype(int)
        padded = np.pad(self.poses, ((0, 0), (down, down), (across, across)))
        grid = fourier.fast_grid(*padded.shape[1:])
        spectra = fourier.forward(padded, grid)
        sums = np.array([(spectra * fourier.shifting(one, grid)).sum(axis=0) for one in shifts])
        each = fourier.inverse(sums, grid)[:, : padded.shape[1], : padded.shape[2]]
        each *= each > RIPPLE * each.max(axis=(1, 2), keepdims=True)
        return self._at_scale(each)

    def widest(self, shape: tuple[int, ...]) -> int:
        return max(self.kernels(lattice(shape, (2, 2), inset=0)).shape[1:])

    def softened(self, sigma: float) -> Self:
        room = (math.ceil(3 * sigma / self.scale),) * 2
        poses = np.pad(self.poses, ((0, 0), room, room))
        return replace(self, poses=ndimage.gaussian_filter(poses, sigma / self.scale, axes=(1, 2)))

    def _placed(self, centre: tuple[float, float], scale: float) -> Self:
        return replace(self, centre=centre, scale=scale)

    @property
    def spacing(self) -> float:
        return MOST_DIFFERENCE / math.radians(self.degrees + 1e-6)


def lattice(shape: Iterable[int], counts: tuple[int, ...], inset: float = 0.5) -> Array:
    """Return evenly spread (row, column) places, row by row, `inset` cells from the edges."""
    axes = (
        np.linspace(inset * side / count, side - inset * side / count, count) - 0.5
        for side, count in zip(shape, counts, strict=False)
    )
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 2)
