"""The outline of the thing at a point: what joins it, and is about as blurred as it is.

The blur gives a first outline. The colours inside and outside that then have their say, as in
Rother, Kolmogorov and Blake, "GrabCut", 2004, with edge-aware smoothing in place of the cut.
"""

import numpy as np
from scipy import ndimage
from skimage import segmentation

from ...arrays.images import Array
from .smoothing import Smoother

# These were fitted for the overlap with the true outline, in simulated layered scenes.
# The thing's log reach is first read within this many squares of the point.
NEAR = 4
# It ends halfway down to the photo's sharpest tenth, but within these bounds, in logs.
SHARPEST_SHARE, DROPS = 0.1, (0.15, 0.4)
# What is more blurred than it by this much, in logs, lies further off and is another thing.
RISE = 0.8
# Each channel has this many levels in the colours' histograms.
LEVELS = 12
# A colour's log odds count this much beside a log reach, and the outline is redrawn so many times.
COLOUR_SAY, ROUNDS = 0.3, 5
# A hole of less than this share of the thing is a part of it, such as an eye's glint.
HOLE = 0.02
# A thread reaches no more than this many squares to either side of its middle.
THREAD = 2


def outline(colours: Array, reach: Array, weights: Array, at: tuple[int, int]) -> Array:
    """Return the squares that belong to the thing in square `at`, given a `Survey`'s arrays."""
    inside = np.zeros(reach.shape, bool)
    inside[at] = True
    near = inside = ndimage.binary_dilation(inside, iterations=NEAR)
    sharpest = np.quantile(reach, SHARPEST_SHARE)
    smoothed = Smoother(colours, np.ones(reach.shape))
    for turn in range(ROUNDS + 1):
        level = np.average(reach[inside], weights=weights[inside])
        drop = np.clip((level - sharpest) / 2, *DROPS)
        votes = np.minimum(np.minimum(reach - level + drop, level + RISE - reach), drop)
        if turn and not inside.all():
            votes += COLOUR_SAY * smoothed(_colour_odds(colours, inside))
        inside = segmentation.flood(_without_threads(votes > 0) | near, at, connectivity=1)
    holes, count = ndimage.label(~inside)
    return inside | (np.bincount(holes.ravel(), minlength=count + 1) < HOLE * inside.sum())[holes]


def _without_threads(squares: Array) -> Array:
    """Return the squares less what is too thin to be a thing, and would join it to others."""
    opened = ndimage.binary_opening(np.pad(squares, THREAD, "edge"), iterations=THREAD)
    return opened[THREAD:-THREAD, THREAD:-THREAD]


def _colour_odds(colours: Array, inside: Array) -> Array:
    """Return the log of how much commoner each square's colour is inside than outside."""
    bins = np.moveaxis(np.atleast_3d(colours).clip(0, 0.999) * LEVELS, 2, 0).astype(int)
    shape = (LEVELS,) * len(bins)
    codes = np.ravel_multi_index(tuple(bins), shape)

    def shares(where: Array) -> Array:
        counts = np.bincount(codes[where], minlength=LEVELS ** len(bins)).reshape(shape)
        return ndimage.gaussian_filter(counts / where.sum(), 0.5).ravel() + 1 / counts.size

    return np.log(shares(inside) / shares(~inside))[codes]
