"""The part of a periodic grid that bears on its clipped pixels, as a smaller grid of its own."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from ...arrays import fourier
from ...arrays.images import Array
from ...operators.pieces import OnePiece, Patchwork

# A kernel ends where it falls below this share of its peak.
FAINTEST = 1e-3


@dataclass(frozen=True, eq=False)
class Surroundings:
    """A `window` that indexes the grid, and the blur's `transfer` function and `pieces` on it.

    A light that clips a pixel lies within one reach of the kernel, where the scene `may_shine`.
    Its trail lies within two, where the photo `is_read`. A third keeps the window's ends apart.
    """

    window: tuple
    transfer: Array
    pieces: OnePiece
    may_shine: Array | bool = True
    is_read: Array | bool = True

    @classmethod
    def of(cls, clipped: Array, transfer: Array, pieces: OnePiece) -> "Surroundings":
        """Return the surroundings of a mask. Under a blur that varies they are the whole grid."""
        if isinstance(pieces, Patchwork):
            return cls((slice(None),) * 2, transfer, pieces)
        kernel = fourier.inverse(transfer, pieces.piece)
        strong = np.abs(kernel[0]) > FAINTEST * kernel.max()
        down, across = map(_axis, clipped.shape, np.nonzero(clipped), np.nonzero(strong))
        places, lags, shining, read = zip(down, across, strict=True)
        return cls(
            np.ix_(*places),
            fourier.forward(kernel[:, lags[0][:, None], lags[1]]),
            OnePiece((len(places[0]), len(places[1]))),
            np.outer(*shining),
            np.outer(*read),
        )


def _axis(size: int, clipped: Array, strong: Array) -> tuple[Array, Array, Array, Array]:
    """Return along one axis the window's places, its kernel's lags, and its two masks.

    `clipped` holds the indices of the pixels that clip, and `strong` those that the kernel reaches.
    """
    first, last = clipped.min(), clipped.max()
    reach = 1 + int(np.abs(fourier.lags(size)[strong]).max())
    length = fft.next_fast_len(int(last - first) + 1 + 6 * reach, real=True)
    if length >= size:
        return np.arange(size), np.arange(size), np.ones(size, bool), np.ones(size, bool)
    places = np.arange(length) + first - 3 * reach
    distance = np.maximum(first - places, places - last)
    return places % size, fourier.lags(length), distance <= reach, distance <= 2 * reach
