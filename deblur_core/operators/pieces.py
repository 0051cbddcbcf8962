"""Convolution on a periodic grid: with one filter, or with one for each overlapping patch.

References:
Nagy and O'Leary, "Restoring images degraded by spatially variant blur", 1998.
Hirsch, Sra, Schölkopf and Harmeling, "Efficient filter flow for space-variant multiframe blind
    deconvolution", 2010.
"""

import numpy as np
from scipy import fft

from ..arrays import fourier
from ..arrays.images import Array, Shape
from ..arrays.running import in_threads

# The share of a patch's side over which it fades into the next.
FADE = 1 / 3


class OnePiece:
    """Filtering a whole periodic grid alike. A response is a half spectrum on `piece`."""

    def __init__(self, grid: Shape) -> None:
        self.piece = grid

    def filtered(self, planes: Array, response: Array) -> Array:
        """Return the filtered planes. Where filters vary, the output pixel's place chooses one."""
        own, result = (
            np.broadcast_to(response, (len(planes), *response.shape[-2:])),
            np.empty_like(planes),
        )

        def filter_plane(at: int) -> None:
            result[at] = fourier.filtered(planes[at], own[at])

        in_threads(filter_plane, range(len(planes)))
        return result

    def spread(self, planes: Array, response: Array) -> Array:
        """Filter by the input pixel's place. With conj(response) it is `filtered`'s adjoint."""
        return self.filtered(planes, response)


class Patchwork(OnePiece):
    """The same, with a response for each of `places`, stacked on a first axis.

    The frame is at the grid's top left. `margin` is how far a response reaches.
    """

    def __init__(self, shape: Shape, grid: Shape, step: float, margin: int) -> None:
        self.grid = grid
        down, across = (_Axis(*sides, step, margin) for sides in zip(shape, grid, strict=True))
        self.axes, self.piece = (down, across), (down.piece, across.piece)
        self.places = np.array([(row, column) for row in down.middles for column in across.middles])

    def filtered(self, planes: Array, response: Array) -> Array:
        return self._by_columns(planes, response, fades_first=False)

    def spread(self, planes: Array, response: Array) -> Array:
        return self._by_columns(planes, response, fades_first=True)

    def _by_columns(self, planes: Array, response: Array, fades_first: bool) -> Array:
        """Filter each patch, fading it before or after. A column shares its transforms across."""
        (padded, total), (down, across) = self._padded(planes), (one.spans for one in self.axes)
        fades = np.array([fade for _, fade in down])[:, None, :, None]

        def column(at: int) -> Array:
            columns, fade = across[at]
            strip = fft.rfft(padded[..., columns] * fade if fades_first else padded[..., columns])
            patches = np.array([strip[:, rows] for rows, _ in down])
            if fades_first:
                patches *= fades
            patches = fft.fft(patches, axis=-2, overwrite_x=True)
            patches *= response[at :: len(across)]
            patches = fft.ifft(patches, axis=-2, overwrite_x=True)
            if not fades_first:
                patches *= fades
            strip[:] = 0
            for (rows, _), patch in zip(down, patches, strict=True):
                strip[:, rows] += patch
            values = fft.irfft(strip, len(fade))
            return values if fades_first else values * fade

        for (columns, _), strip in zip(across, in_threads(column, range(len(across))), strict=True):
            total[..., columns] += strip
        return self._folded(total)

    def _padded(self, planes: Array) -> tuple[Array, Array]:
        ends = [(0, 0)] * (planes.ndim - 2) + [axis.padding for axis in self.axes]
        padded = np.pad(planes, ends, "wrap")
        return padded, np.zeros_like(padded)

    def _folded(self, padded: Array) -> Array:
        """Return the adjoint of padding."""
        for axis, size in zip(self.axes, self.grid, strict=True):
            before = axis.padding[0]
            inner = padded[..., before : before + size, :]
            for row in (*range(before), *range(before + size, padded.shape[-2])):
                inner[..., (row - before) % size, :] += padded[..., row, :]
            padded = inner.swapaxes(-1, -2)
        return np.ascontiguousarray(padded)


class _Axis:
    """The patches along one axis: their spans of the padded grid, and windows that sum to 1."""

    def __init__(self, frame: int, grid: int, step: float, margin: int) -> None:
        count, fade = max(1, round(frame / step)), 2 * round(FADE * step / 2)
        cuts = np.linspace(0, frame, count + 1).round().astype(int)
        self.middles = (cuts[1:] + cuts[:-1] - 1) / 2
        # The two ends meet in the middle of what is unseen, where no fade is needed.
        cuts[0] = -((grid - frame) // 2)
        cuts[-1] = cuts[0] + grid
        starts, stops = cuts[:-1] - fade // 2, cuts[1:] + fade // 2
        starts[0], stops[-1] = cuts[0], cuts[-1]
        self.piece = fourier.fast_grid(int((stops - starts).max()) + 2 * margin, 1)[0]
        firsts = (starts + stops - self.piece) // 2
        self.padding = int(-firsts.min()), max(int(firsts.max()) + self.piece - grid, 0)
        self.spans: list[tuple[slice, Array]] = []
        for n, first in enumerate(firsts):
            at = first + np.arange(self.piece) + 0.5
            rise = (at - starts[n]) / (fade if n else 0.5)
            fall = (stops[n] - at) / (fade if n < count - 1 else 0.5)
            start = int(first) + self.padding[0]
            weights = np.clip(np.minimum(rise, fall), 0, 1).astype(np.float32)
            self.spans.append((slice(start, start + self.piece), weights))
