"""The blur K under each boundary: extend to a periodic grid, convolve there, crop."""

from copy import copy
from functools import cached_property

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, Shape, to_planes
from ..errors import DeblurError, check_choice
from .pieces import OnePiece

BOUNDARIES = ("periodic", "reflect", "zero", "open")
# Room beyond the kernel's reach, so that a penalty on an open scene ties no edge to its opposite.
OPEN_GAP = 12


class Blur:
    """K, from a scene to the observed planes of size `shape`.

    The frame sits at the grid's top left, so the margins above it and to its left lie at the
    grid's far ends. Under the open boundary the scene is the whole grid; otherwise it is the frame.
    `kernel` must have passed `kernels.as_kernel`.
    """

    varies = False

    def __init__(
        self, kernel: Array, shape: tuple[int, ...], boundary: str, dtype: np.dtype | type
    ) -> None:
        check_choice("boundary", boundary, BOUNDARIES)
        channels, height, width = shape
        self.kernel = to_planes(kernel).astype(dtype)
        rows, columns = self.kernel.shape[1:]
        if rows > height or columns > width:
            raise DeblurError(
                f"The kernel ({columns} × {rows} px) is larger than the image "
                f"({width} × {height} px). Use a smaller blur or a larger image."
            )
        if len(self.kernel) > channels:
            raise DeblurError(
                "The kernel has three colour channels but the image is grey. "
                "Use a colour image or a grey kernel."
            )
        self.boundary = boundary
        self.shape: Shape = height, width
        self.before: Shape = (rows - 1) // 2, (columns - 1) // 2
        self.after: Shape = rows // 2, columns // 2
        self.grid: Shape = self.shape
        if boundary != "periodic":
            gap = OPEN_GAP if boundary == "open" else 1
            down, across = fourier.fast_grid(height + rows + gap, width + columns + gap)
            # A single row is a signal, which has no margin above or below it.
            self.grid = 1 if height == 1 else down, across
        self.scene_shape: Shape = self.grid if boundary == "open" else self.shape
        self.wraps = self.scene_shape == self.grid
        self.pieces = OnePiece(self.grid)

    @cached_property
    def transfer(self) -> Array:
        """H, on the grid."""
        return fourier.transfer(self.kernel, self.grid)

    @cached_property
    def conjugate(self) -> Array:
        """conj(K)."""
        return self.transfer.conj()

    @cached_property
    def gain(self) -> Array:
        """|K|², kept just above zero so that it can be divided by."""
        gain = fourier.power(self.transfer)
        return np.maximum(gain, 1e-24, out=gain)

    @cached_property
    def reciprocal(self) -> Array:
        """1 / H, kept finite."""
        reciprocal = self.transfer.conj()
        reciprocal *= 1 / self.gain
        return reciprocal

    @cached_property
    def coverage(self) -> Array:
        """Kᵀ1: how much of each scene pixel reaches the observed image."""
        return self.adjoint(np.ones((len(self.kernel), *self.shape), self.kernel.dtype))

    def channel(self, index: int) -> "Blur":
        """Return the operator for one colour plane."""
        if len(self.kernel) == 1:
            return self
        one = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(one, name, value[index : index + 1])
        return one

    def forward(self, scene: Array) -> Array:
        """Return K f."""
        return self.frame(fourier.filtered(self.extend(scene), self.transfer))

    def adjoint(self, observed: Array) -> Array:
        """Return Kᵀ g."""
        return self.fold(fourier.filtered(self.embed(observed), self.conjugate))

    def normal(self, scene: Array) -> Array:
        """Return KᵀK f."""
        if self.boundary == "periodic":
            return fourier.filtered(scene, self.gain)
        return self.adjoint(self.forward(scene))

    def frame(self, planes: Array) -> Array:
        """Return the part of a scene or grid that the observed image shows."""
        return planes[..., : self.shape[0], : self.shape[1]]

    def embed(self, planes: Array) -> Array:
        """Return planes padded with zeros to the grid: the adjoint of `frame`."""
        if planes.shape[-2:] == self.grid:
            return planes
        padded = np.zeros((*planes.shape[:-2], *self.grid), planes.dtype)
        self.frame(padded)[...] = planes
        return padded

    def guess(self, observed: Array) -> Array:
        """Return the observed image as a first guess at the scene."""
        return fourier.bridge(observed, self.scene_shape, self.after)

    def extend(self, scene: Array) -> Array:
        """Return the scene on the grid, its margins filled as the boundary says."""
        padded = self.embed(scene)
        if self.boundary == "reflect":
            for margin, mirror in self._mirrors():
                padded[margin] = padded[mirror]
        return padded

    def fold(self, padded: Array) -> Array:
        """Return the adjoint of `extend`, overwriting `padded`.

        Reflected margins are added back onto the pixels that they copied. Blurring with the
        flipped kernel instead is right only for kernels symmetric about both axes.
        """
        if self.boundary == "reflect":
            for margin, mirror in reversed(self._mirrors()):
                padded[mirror] += padded[margin]
        return padded if self.wraps else self.frame(padded)

    def _mirrors(self) -> list[tuple[tuple, tuple]]:
        """Index each margin, and the pixels that it mirrors."""
        pairs = []
        for axis, rest in ((0, (slice(None),)), (1, ())):
            size, end = self.shape[axis], self.grid[axis]
            before, after = self.before[axis], self.after[axis]
            for margin, mirror in (
                (slice(size, size + after), slice(size - 1, size - 1 - after, -1)),
                (slice(end - 1, end - 1 - before, -1), slice(0, before)),
            ):
                pairs.append(((..., margin, *rest), (..., mirror, *rest)))
        return pairs
