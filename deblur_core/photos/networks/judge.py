"""The judge: a network that sees a photo beside a restoration, and maps what that has gained.

Ripples and recovered texture have much the same size and spectrum, and differ only in how they
look. So this is learned, from simulated photos whose truth is known (`training/judge.py`). The
network is not told how the restoration was made, so it serves any kernel, a turn or a mosaic.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...arrays.images import Array, to_grey
from ...arrays.resample import reduced
from .runtime import session

# The network answers for each square of this side, in pixels.
CELL = 16
# It learned on blurs up to this many pixels across, so a wider one is shown to it reduced.
WIDEST = 36
# No copy is reduced to a shorter side than this, which holds a few cells.
LEAST_SIDE = 64
# It sees grey. Brightness holds at least this share of the change in 98 % of simulated photos, but
# hardly any of a coloured moiré's.
LEAST_GREY_SHARE = 2 / 3
# Squared errors are averaged over squares of this side, and then by a Gaussian of this σ in pixels.
PITCH, SMOOTHING = 4, 5
# A squared error this small, 47 dB, cannot be seen. It is added wherever one is divided by.
FAINT = 2e-5
# The network gives the log of a squared error over this one, 26 dB, so that its answers lie near 0.
USUAL_ERROR = 2.5e-3


@dataclass(frozen=True, eq=False)
class Judgement:
    """Four coarse maps of a restoration.

    `change` is its mean squared difference from the photo, and `error` that from the true scene.
    `gain` is how far the error fell, in decibels. `right` is the share of the change that leads
    towards the truth: 1 if all of it does, 0 if none does, and more than 1 if it stops short.
    """

    change: Array
    error: Array
    gain: Array
    right: Array

    def blended_error(self, kept: Array | float) -> Array:
        """Return the squared error when only the share `kept` of the change is made."""
        extra = self.change * (1 - kept) * (2 * self.right - 1 - kept)
        # The maps are separate guesses, and could otherwise add up to less than nothing.
        return np.maximum(self.error + extra, self.error / 10)

    def blended_gain(self, kept: Array | float = 1.0) -> float:
        """Return the whole frame's gain in decibels, when the share `kept` is made."""
        return float(10 * np.log10(self.blended_error(0.0).sum() / self.blended_error(kept).sum()))

    def mean(self, values: Array) -> float:
        """Return the mean of a map, in which a cell counts as much as it was changed."""
        return float(np.average(values, weights=np.sqrt(self.change) + 1e-9))


def judged(before: Array, after: Array, reach: float) -> Judgement:
    """Return the network's view of a restoration that undid a blur `reach` pixels across."""
    factor = max(1, min(reach / WIDEST, min(before.shape[:2]) / LEAST_SIDE))
    brightest = before if before.ndim == 2 else np.maximum.reduce(np.moveaxis(before, 2, 0))
    greys = *_in_grey(before, np.nan_to_num(after)), brightest
    planes = _in_whole_cells(np.array([reduced(one.clip(0, 1), factor) for one in greys], "f4"))
    (said,) = session("judge").run(None, {"planes": planes[None]})
    right, gain, error = said[0]
    change = local_means((planes[1] - planes[0]) ** 2)
    return Judgement(
        _means(change, CELL // PITCH), USUAL_ERROR * np.exp(2 * error), 2 * np.sinh(gain), right
    )


def _in_grey(before: Array, after: Array) -> tuple[Array, Array]:
    """Return the pair's brightness or, if that hides the change, the channel that changed most."""
    if after.ndim == 3:
        change = after[::PITCH, ::PITCH].clip(0, 1) - before[::PITCH, ::PITCH]
        squares = np.mean(change**2, axis=(0, 1))
        if np.mean(to_grey(change) ** 2) < LEAST_GREY_SHARE * squares.mean():
            return before[..., squares.argmax()], after[..., squares.argmax()]
    return to_grey(before), to_grey(after)


def local_means(squares: Array) -> Array:
    """Return smooth local means, one for each square of side `PITCH`."""
    return ndimage.gaussian_filter(_means(squares, PITCH), SMOOTHING / PITCH)


def _means(values: Array, side: int) -> Array:
    return values.reshape(len(values) // side, side, -1, side).mean(axis=(1, 3))


def _in_whole_cells(planes: Array) -> Array:
    """Return the middle of the planes, mirrored first if they are less than two cells."""
    short = [(0, max(0, 2 * CELL - side)) for side in planes.shape[1:]]
    planes = np.pad(planes, [(0, 0), *short], "symmetric")
    rows, columns = (slice(n % CELL // 2, n - (n % CELL + 1) // 2) for n in planes.shape[1:])
    return np.ascontiguousarray(planes[:, rows, columns])
