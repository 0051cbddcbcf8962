"""Two ways in which a measured kernel is stored that would ruin a restoration."""

import numpy as np
from scipy import ndimage
from skimage import filters

from ...arrays.images import Array

# Below this there is no telling a background or a corner from the blur itself.
LEAST_SIDE = 5
# In units of the noise: still background, surely signal, and the least height of a measured spot.
BACKGROUND, SIGNAL, LEAST_PEAK = 2, 5, 15
# With no noise to go by, values count as equal within the smaller of these two shares.
LEAST_NOISE_OF_PEAK, LEAST_NOISE_OF_LEVEL = 1e-3, 1e-2
# A spot is measured with room round it: at least this much inside the border is background.
LEAST_EMPTY = 0.25
# An offset that holds less of the kernel's sum than this does no visible harm.
LEAST_OFFSET_SHARE = 0.03
# A lens gives one spot, much the same in each colour; a key picture need not. These are the share
# of the sum in the largest piece, and the least cosine between two channels.
LEAST_IN_ONE_PIECE, LEAST_LIKENESS = 0.5, 0.7
# Values under this share of the peak are a blur's faint skirt.
FAINT = 0.05
# Centring must shrink the mean squared radius to this. A disk that fills its frame gives 0.44.
MOST_SPREAD_LEFT = 0.6
# What centring makes the border must be dimmer than this share of the peak. A drawn frame is not.
BRIGHTEST_BORDER = 0.6
# Two or three dots at the frame's ends are a double exposure.
LEAST_SPLIT_PIXELS = 4

OFFSET = "sits on a flat offset, as from a camera's black level"
CORNERS = "has its peak split over the corners, as for an FFT"


def corrected(kernel: Array) -> tuple[Array, tuple[str, ...]]:
    """Return the kernel centred and on a background of zero, with the faults that it had."""
    if min(kernel.shape[:2]) < LEAST_SIDE:
        return kernel, ()
    centred = np.fft.fftshift(kernel, axes=(0, 1))
    lowered = _without_offset(centred)
    if _was_split(centred if lowered is None else lowered):
        return (centred, (CORNERS,)) if lowered is None else (lowered, (CORNERS, OFFSET))
    lowered = _without_offset(kernel)
    return (kernel, ()) if lowered is None else (lowered, (OFFSET,))


def _border(plane: Array) -> Array:
    """Return the outermost values, in order round the frame."""
    return np.concatenate([plane[0, :-1], plane[:-1, -1], plane[-1, :0:-1], plane[:0:-1, 0]])


def _without_offset(kernel: Array) -> Array | None:
    planes = []
    for plane in np.moveaxis(np.atleast_3d(kernel), 2, 0):
        if (lowered := _lowered(plane)) is None:
            return None
        planes.append(lowered)
    directions = np.array([plane.ravel() / np.linalg.norm(plane) for plane in planes])
    if np.min(directions @ directions.T) < LEAST_LIKENESS:
        return None
    return np.dstack(planes).reshape(kernel.shape)


def _lowered(plane: Array) -> Array | None:
    """Return the spot alone, if the plane is a spot on a level background that is not zero."""
    border, inside = _border(plane), plane[1:-1, 1:-1]
    level = float(np.median(border))
    peak = plane.max() - level
    # Second differences see the noise, but not the smooth tail of a blur that was cut short.
    noise = float(np.diff(border, 2).std()) / 6**0.5
    noise = max(noise, min(LEAST_NOISE_OF_PEAK * peak, LEAST_NOISE_OF_LEVEL * abs(level)))
    empty = inside[np.abs(inside - level) <= SIGNAL * noise]
    if abs(level) <= noise or peak <= LEAST_PEAK * noise or empty.size < LEAST_EMPTY * inside.size:
        return None
    # A tail rises towards the middle; an offset is the same there as all round the border.
    if abs(np.median(empty) - level) > noise or border.std() > BACKGROUND * noise:
        return None
    spot = plane - level
    spot *= filters.apply_hysteresis_threshold(spot, BACKGROUND * noise, SIGNAL * noise)
    pieces, _ = ndimage.label(spot, np.ones((3, 3)))
    if np.bincount(pieces.ravel(), spot.ravel()).max() < LEAST_IN_ONE_PIECE * spot.sum():
        return None
    return spot if abs(level) * plane.size > LEAST_OFFSET_SHARE * spot.sum() else None


def _was_split(centred: Array) -> bool:
    """Return whether this is one compact spot that the frame's edges cut apart before centring."""
    spot = np.atleast_3d(centred).sum(axis=2)
    spot = np.where(spot > FAINT * spot.max(), spot, 0)
    if np.count_nonzero(spot) < LEAST_SPLIT_PIXELS:
        return False
    before = np.fft.ifftshift(spot)
    if _border(spot).max() > BRIGHTEST_BORDER * spot.max():
        return False
    if _spread(spot) > MOST_SPREAD_LEFT * _spread(before):
        return False
    pieces = [ndimage.label(one, np.ones((3, 3)))[1] for one in (spot, before)]
    fills_frame = before[0, 0] > BRIGHTEST_BORDER * spot.max() and _border(spot).any()
    return bool(pieces[0] < pieces[1] or fills_frame)


def _spread(spot: Array) -> float:
    """Return the mean squared distance from the centre of mass."""
    places = np.indices(spot.shape).reshape(2, -1)
    return float(np.trace(np.cov(places, aweights=spot.ravel(), bias=True)))
