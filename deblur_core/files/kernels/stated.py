"""A kernel with what its file states of it, and fitting that to an image."""

from dataclasses import dataclass

import numpy as np

from ...arrays.images import Array
from ...errors import DeblurError
from ...kernels import LARGEST_SIDE, as_kernel
from ..original import Original
from ..planes.stack import Stack

# Pixel sizes within this share of each other are one size, rounded in two ways.
SAME_SIZE = 0.01
# Sizes further apart than this are more likely a slip in a unit than two magnifications.
MOST_RATIO = 20
# A plane whose peak is under this share of the brightest is out of focus, however small its spot.
DIM = 0.5
LOBES = 3


@dataclass(frozen=True, eq=False)
class StatedKernel:
    """A kernel for each of a file's channels, and a pixel's width and height in metres if stated.

    `notes` say what reading chose, corrected or found wrong.
    """

    channels: tuple[Array, ...]
    pixel_size: tuple[float, float] | None = None
    notes: tuple[str, ...] = ()

    def single(self) -> Array:
        """Return the one kernel, grey or in colour, that the file amounts to."""
        if len(self.channels) == 1:
            return self.channels[0]
        if len(self.channels) == 3 and all(one.ndim == 2 for one in self.channels):
            return np.dstack(self.channels)
        raise DeblurError(
            f"The kernel has {len(self.channels)} channels, and the image has not. "
            "Save the channel that it was taken in as a file of its own."
        )

    def fitted(self, picture: Original | Stack, plane: int = 0) -> tuple[Array, tuple[str, ...]]:
        """Return the kernel for one plane's channel and pixel size, and notes on what that took."""
        stack = Stack.of(picture)
        size, own = stack.planes[plane].metadata.pixel_size, self.pixel_size
        kernel = self._of_channel(stack.channel_of(plane), stack.channels)
        if own is None:
            return kernel, ()
        if size is None:
            told = f"The kernel's pixels are {_length(own)}, and the image does not state its own."
            return kernel, (f"{told} They were taken to be the same.",)
        ratios = np.divide(size, own)
        if np.allclose(ratios, 1, 0, SAME_SIZE):
            return kernel, ()
        told = f"The kernel's pixels are {_length(own)} and the image's {_length(size)}"
        is_too_large = max(kernel.shape[:2]) > LARGEST_SIDE * ratios.min()
        if is_too_large or not (ratios.min() > 1 / MOST_RATIO and ratios.max() < MOST_RATIO):
            raise DeblurError(f"{told}, which is too far apart. Check the unit in each file.")
        down, across = map(_resampling, kernel.shape[:2], ratios[::-1])
        resampled = np.einsum("ij,jk...,lk->il...", down, kernel, across, optimize=True)
        resampled = as_kernel(np.maximum(resampled, min(0, kernel.min())))
        return resampled.astype(np.float32), (f"{told}, so the kernel was resampled.",)

    def _of_channel(self, channel: int, count: int) -> Array:
        if len(self.channels) == count:
            return self.channels[channel]
        kernel = self.single()
        return kernel[..., channel] if kernel.ndim == 3 and count == 3 else kernel


def in_focus(planes: list[Array]) -> int:
    """Return the number of the plane whose light is the most concentrated."""
    spots = [np.maximum(plane - np.median(plane), 0, dtype=np.float64) for plane in planes]
    peaks = np.array([spot.max() for spot in spots])
    shares = np.array([np.sum(spot**2) / (spot.sum() ** 2 or 1) for spot in spots])
    return int(np.argmax(shares * (peaks >= DIM * peaks.max())))


def _resampling(length: int, ratio: float) -> Array:
    """Return the Lanczos weights that take a row to pixels `ratio` times as large, centred."""
    reach = int(np.ceil(length // 2 / ratio))
    new, old = ratio * np.arange(-reach, reach + 1), np.arange(length) - length // 2
    apart = (new[:, None] - old) / max(ratio, 1)
    return np.sinc(apart) * np.sinc(apart / LOBES) * (np.abs(apart) < LOBES)


def _length(size: tuple[float, float]) -> str:
    return " × ".join(dict.fromkeys(f"{1e6 * side:.4g}" for side in size)) + " µm"
