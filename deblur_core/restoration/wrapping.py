"""Telling an image that was blurred with a periodic boundary from a photo.

A periodic blur mixes each edge with its opposite, so the step across that seam is like the steps
beside it. In a photo, opposite edges have nothing to do with each other.
"""

import numpy as np
from scipy import ndimage

from ..arrays.images import Array, as_image, dot, energy, to_grey

WRAPS = (
    "The image's opposite edges join smoothly, as after dc.blur's default, so it was restored "
    'under the periodic boundary. Pass boundary="open" if it is a photo.'
)
# Across a true wrap, the step has at most this times the power that the steps beside it predict.
MOST_STEP = 3.0
# Flat borders match whether or not they wrap. So the image must also slope on through the seam:
# the steps on both sides of it correlate this well with the step across it.
LEAST_CORRELATION = 0.6
# Steps are averaged over this many pixels along the seam, so that noise does not hide that slope.
SMOOTHING = 9
# With fewer pixels along an edge than this, a match can be chance.
LEAST_SIDE = 2 * SMOOTHING


def wraps(samples: Array, kernel: Array) -> bool:
    """Return whether the image's opposite edges have been blurred into each other by the kernel."""
    taps, slopes_through = np.abs(to_grey(kernel)), False
    for lines, profile in (samples, taps.sum(axis=1)), (samples.swapaxes(0, 1), taps.sum(axis=0)):
        # The tap at the centre makes the step across the seam, and its neighbours those beside it.
        before, centre, after = np.pad(profile, 1)[len(profile) // 2 :][:3]
        if not (mixing := min(1.0, max(before, after) / centre) if centre else 1.0):
            continue
        if len(lines) < LEAST_SIDE:
            return False
        steps = np.diff(to_grey(as_image(lines[np.arange(-2, 2)])), axis=0)
        first, seam, last = ndimage.uniform_filter1d(steps, SMOOTHING)
        if mixing**2 * energy(seam) > MOST_STEP * max(energy(first), energy(last)):
            return False
        slopes_through |= len(seam) >= LEAST_SIDE and all(
            dot(seam, side) > LEAST_CORRELATION * (energy(seam) * energy(side)) ** 0.5
            for side in (first, last)
        )
    return slopes_through
