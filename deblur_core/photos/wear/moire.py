"""Telling that a restoration has amplified one ripple that lies over the whole frame.

Moiré arises on the sensor, after the blur, so undoing the blur can raise it many times. Close up,
the stripes look like detail that has been recovered. Only their being everywhere gives them away.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

from ...arrays.images import Array

# Spectra are taken of squares of this side, in pixels, up to this many each way.
SIDE, SQUARES = 48, 8
# Below this frequency, in cycles a pixel, a square cannot tell a ripple from shading.
LOWEST = 0.06
# A ripple's power is what it has beyond so many times the median in a square of this many bins.
PROMINENCE, AROUND = 3, 7
# It must hold more than this share of the change's power. That gained most on 400 simulated photos:
# half with moiré, and half with such a pattern in the scene itself, as cloth has.
MOST_SHARE = 0.25


def is_one_ripple(change: Array) -> bool:
    """Return whether much of a change is of one frequency, the same in most parts of the frame."""
    side = min(SIDE, *change.shape[:2])
    down, across = (max(side // 2, (n - side) // (SQUARES - 1), 1) for n in change.shape[:2])
    squares = sliding_window_view(np.atleast_3d(change), (side, side), (0, 1))[::down, ::across]
    window, frequencies = np.hanning(side), fft.fftfreq(side)
    power = (np.abs(fft.fft2(squares * np.outer(window, window))) ** 2).sum(axis=2)
    # The window spreads a frequency over 3 × 3 bins, and it shows with both signs.
    usual = 2 * ndimage.correlate(np.median(power, axis=(0, 1)), np.ones((3, 3)), mode="wrap")
    excess = usual - PROMINENCE * ndimage.median_filter(usual, AROUND, mode="wrap")
    excess *= np.hypot(frequencies[:, None], frequencies) > LOWEST
    return bool(excess.max() > MOST_SHARE * power.sum(axis=(2, 3)).mean())
