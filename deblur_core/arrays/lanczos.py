"""Lanczos resampling as banded matrix products, which is what a phone's photo needs for speed.

It gives Pillow's result to within rounding, in about a third of the time, and reads integer samples
without first making a copy in floats.
"""

from collections.abc import Iterator

import numpy as np

from .images import Array, Shape
from .running import in_threads, one_blas_thread

LOBES = 3
# So many lines of the smaller size are done in one product. With more, most weights would be zero.
LINES = 16

# Some lines of the result, the lines that they are made from, and the matrix between the two.
Block = tuple[slice, slice, Array]


@one_blas_thread
def resampled(planes: Array, shape: Shape, white: int = 1) -> Array:
    """Return planes of any type at another size, in float32 and as shares of `white`."""

    def widened(source: Array) -> Array:
        wide = np.empty((*source.shape[:2], shape[1]), np.float32)
        for made, read, weights in _blocks(planes.shape[2], shape[1]):
            np.matmul(source[..., read], weights.T, out=wide[..., made])
        return wide

    # The pass across is the slower, so it is made on whichever has the fewer rows.
    grows = shape[0] > planes.shape[1]
    source, white = (widened(in_floats(planes, white)), 1) if grows else (planes, white)
    rows = np.empty((len(planes), shape[0], source.shape[2]), np.float32)
    # A photo's channels lie side by side, and are quicker to part once there are fewer rows.
    is_interleaved = len(source) > 1 and source.strides[0] == source.itemsize

    def down(block: Block) -> None:
        made, read, weights = block
        if is_interleaved:
            lines = in_floats(source[:, read].transpose(1, 2, 0), white)
            mixed = weights @ lines.reshape(len(lines), -1)
            rows[:, made] = mixed.reshape(-1, *lines.shape[1:]).transpose(2, 0, 1)
        else:
            np.matmul(weights, in_floats(source[:, read], white), out=rows[:, made])

    in_threads(down, list(_blocks(planes.shape[1], shape[0])))
    return rows if grows else widened(rows)


def in_floats(samples: Array, white: int) -> Array:
    """Return samples as shares of `white`, in contiguous float32, rounded as `as_image` does."""
    if white == 1:
        return np.ascontiguousarray(samples, np.float32)
    return np.divide(samples, white, dtype=np.float32, order="C")


def _blocks(old: int, new: int) -> Iterator[Block]:
    """Yield the band of the matrix that takes `old` samples to `new` ones over the same length."""
    pitch = old / new
    width, count = max(pitch, 1), round(LINES / min(pitch, 1))
    for first in range(0, new, count):
        centres = (np.arange(first, min(first + count, new)) + 0.5) * pitch - 0.5
        start = max(0, int(centres[0] - LOBES * width))
        stop = min(old, int(centres[-1] + LOBES * width) + 1)
        offsets = (np.arange(start, stop) - centres[:, None]) / width
        weights = np.sinc(offsets) * np.sinc(offsets / LOBES) * (np.abs(offsets) < LOBES)
        weights /= weights.sum(axis=1, keepdims=True)
        yield slice(first, first + len(centres)), slice(start, stop), weights.astype(np.float32)
