"""How a file arranges its planes."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...arrays.images import Array

# By tifffile's letter, what a step along an axis is called. Any other is a plane.
WORDS = {"Z": "depth", "T": "time", "C": "channel", "S": "channel", "E": "wavelength"}
# The axes along which the light's colour changes, and with it the blur.
SPECTRAL = "CSE"
# The letters for an axis that the file does not name.
UNNAMED = "IQ"


@dataclass(frozen=True, eq=False)
class Layout:
    """One array of a file. A page or a frame is an array of its own.

    `axes` are tifffile's letters: Y and X for a plane, S for a pixel's samples, and any others,
    whose lengths are `shape`. The samples make up so many `bands`: colour with its alpha is one,
    and each further sample another. `notation` is what tifffile wrote of the array, if it did.
    """

    axes: str = "YX"
    shape: tuple[int, ...] = ()
    bands: int = 1
    notation: dict[str, Any] | None = field(default=None, repr=False)

    @property
    def outer(self) -> str:
        """The axes that lead from plane to plane."""
        return "".join(axis for axis in self.axes if axis not in "YXS")

    @property
    def count(self) -> int:
        """How many planes the array holds."""
        return math.prod(self.shape) * self.bands

    def places(self) -> list[list[tuple[str, int]]]:
        """Return each plane's place along each axis that is longer than one."""
        lengths = *self.shape, self.bands
        return [
            [
                (axis, at)
                for axis, at, n in zip(self.outer + "S", place, lengths, strict=True)
                if n > 1
            ]
            for place in np.ndindex(lengths)
        ]

    def taken_apart(self, array: Array) -> list[Array]:
        """Return views of the array, each (H, W, S), in the order of `places`."""
        axes = self.axes if "S" in self.axes else self.axes + "S"
        array = array if "S" in self.axes else array[..., None]
        array = np.moveaxis(array, [axes.index(axis) for axis in "YXS"], [-3, -2, -1])
        return [array[place] for place in np.ndindex(self.shape)]

    def put_together(self, planes: list[Array]) -> tuple[Array, str]:
        """Return the array that holds these planes, and its axes."""
        parts = [planes[at : at + self.bands] for at in range(0, len(planes), self.bands)]
        whole = [np.dstack(part) if self.bands > 1 else np.atleast_3d(part[0]) for part in parts]
        array = np.stack(whole) if len(whole) > 1 else whole[0]
        array = array.reshape(*self.shape, *whole[0].shape)
        # Reading can change the number of samples, as when it looks up a palette.
        axes = self.axes if "S" in self.axes else self.axes + "S"
        array = np.moveaxis(array, [-3, -2, -1], [axes.index(axis) for axis in "YXS"])
        if array.shape[axes.index("S")] == 1:
            return array.squeeze(axes.index("S")), axes.replace("S", "")
        return array, axes
