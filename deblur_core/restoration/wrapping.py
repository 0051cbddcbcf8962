"""Telling an image that was blurred with a periodic boundary from a photo.

A periodic blur mixes each edge with its opposite, so the step across that seam is like the steps
beside it. In a photo, opposite edges have nothing to do with each other.
"""

import numpy as np

from ..arrays.images import Array, as_image, dot, energy, to_grey

WRAPS = (
    "The image's opposite edges join smoothly, as after dc.blur's default, so it was restored "
    'under the periodic boundary. Pass boundary="open" if it is a photo.'
)
# Across a true wrap, the step has at most this times the power that the steps beside it predict.
MOST_STEP = 3.0
# Flat borders match whether or not they wrap. So the image must also vary along the seam by this
# many times the step's power, or else slope through the seam, with steps that correlate this well.
LEAST_VARIETY = 4.0
LEAST_CORRELATION = 0.7
# A blur mixes lines enough to tell by if the tap beside its centre has this share of the centre's.
LEAST_MIXING = 0.5
# With fewer pixels along an edge than this, a match can be chance.
LEAST_SIDE = 16


def wraps(samples: Array, kernel: Array) -> bool:
    """Return whether the image's opposite edges have been blurred into each other by the kernel."""
    taps, is_shown = np.abs(to_grey(kernel)), False
    for lines, profile in (samples, taps.sum(axis=1)), (samples.swapaxes(0, 1), taps.sum(axis=0)):
        before, centre, after = np.pad(profile, 1)[len(profile) // 2 :][:3]
        mixing = min(1.0, max(before, after) / centre) if centre else 1.0
        if not mixing:
            continue
        if len(lines) < LEAST_SIDE:
            return False
        near = as_image(lines[np.arange(-2, 2)])
        first, seam, last = np.diff(near, axis=0)
        if mixing**2 * energy(seam) > MOST_STEP * max(energy(first), energy(last)):
            return False
        # A thin frame drawn round a photo falls into the seam from both sides.
        if dot(first, last) < -LEAST_CORRELATION * (energy(first) * energy(last)) ** 0.5:
            return False
        varies = near[1:3].var(axis=1).mean() > LEAST_VARIETY * np.mean(seam**2)
        beside = first + last
        slopes = dot(seam, beside) > LEAST_CORRELATION * (energy(seam) * energy(beside)) ** 0.5
        is_shown |= mixing >= LEAST_MIXING and len(seam) >= LEAST_SIDE and (varies or slopes)
    return bool(is_shown)
