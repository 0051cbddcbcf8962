"""The search for a camera that turned: `candidates.descent`, with an axis of angles added.

Each tile's latent edges are found under its own kernel, and one set of poses is fitted to them all.
A tile has a say in proportion to its edges, so plain sky takes its kernel from the rest. The model
is that of Whyte, Sivic, Zisserman and Ponce, "Non-uniform deblurring for shaken images", 2012.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.regions import Region
from ...arrays.running import Progress, in_threads, stages
from ...operators.rotation import RotationalBlur
from ..candidate import Candidate
from ..candidates.learned_step import MULTIPLE, correlations
from ..kernel_fit import cropped, refitted
from ..pyramid import STEP, Level, Pyramid
from .sweeps import best_sweep

# The sweep is sought in a copy of at most this many pixels.
SWEPT_PIXELS = 180_000
# A sweep must explain this much more of the tiles' spectra with its turn than without. Simulated
# photos with no turn stayed just below this, and nearly all turns that were found lay above it.
LEAST_LEAD = 0.007
# The turn must also move the corners by this many of the copy's pixels.
LEAST_REACH = 2.5
# Each level takes so many steps.
STEPS = 4
# The search ends in a copy of at most this many pixels.
FINEST_PIXELS = 380_000
# In the first copy, tiles have this side.
TILE = 64
# Poses with less than this share of the commonest one's time are kept only beside stronger ones.
FAINT = 0.06
# The search drifts towards no turn, but a hand keeps its pace during an exposure. So each
# angle's share of the time, down to a fair one, is raised towards the greatest by this power.
FAIR_SHARE, EVENING = 0.4, 0.25
# The box of poses has this many angles and pixels to grow into, and at most this many angles.
ROOM, MOST_ANGLES = 2, 41


def turned(pyramid: Pyramid, progress: Progress) -> Candidate | None:
    """Return the blur of a camera that turned, if the tiles' spectra show any sign of one."""
    first = pyramid.level_within(SWEPT_PIXELS)
    shape = pyramid.at(first).grey.shape
    sweep = best_sweep(pyramid.at(first).grey)
    lead = sweep.fit - sweep.unturned
    if lead < LEAST_LEAD or sweep.turn * math.hypot(*shape) / 2 < LEAST_REACH:
        return None
    turning, last = sweep.turning(shape), min(first, pyramid.level_within(FINEST_PIXELS))
    for level, _ in stages(progress, range(first, last - 1, -1)):
        image = pyramid.at(level, linear=True)
        (height, width), poses, step = image.grey.shape, turning.poses, turning.step
        if level < first:
            poses, step = _enlarged(poses), step / STEP
        turning = RotationalBlur(
            _boxed(poses, (height, width)), step, ((height - 1) / 2, (width - 1) / 2)
        )
        for _ in range(STEPS):
            turning = _improved(_evened(turning), image, TILE * STEP ** ((first - level) / 2))
    turning = replace(turning, poses=_boxed(turning.poses, (height, width)))
    turning = turning.scaled(pyramid.shape[1] / width)
    kernel = turning.at(*turning.centre)
    return Candidate("shake", kernel, turning=turning, is_exact=True, lead=lead)


def _evened(turning: RotationalBlur) -> RotationalBlur:
    """Spread the time more evenly over the angles that have a fair share of it."""
    shares = turning.poses.sum(axis=(1, 2), keepdims=True)
    poses = turning.poses / np.maximum(shares / shares.max(), FAIR_SHARE) ** EVENING
    return replace(turning, poses=poses / poses.sum())


def _improved(turning: RotationalBlur, image: Level, side: float) -> RotationalBlur:
    tiles = _tiles(image.grey.shape, max(side, 1.5 * max(turning.poses.shape[1:])))
    places = np.array([[(part.start + part.stop - 1) / 2 for part in tile] for tile in tiles])
    kernels, count = turning.kernels(places), len(turning.poses)
    found = in_threads(lambda at: correlations(image[tiles[at]], kernels[at]), range(len(tiles)))

    # A pose shifts each tile's kernel, so the sums that fit them are the tiles' own, shifted back.
    lags, angles = turning.step * np.arange(count), np.fft.ifftshift(turning.angles)
    grid = found[0][1]
    powers, crosses = np.zeros((2, count, *found[0][0].shape[1:]), np.complex64)
    for ((power, misfit), _), kernel, lever in zip(
        found, kernels, turning.levers(places), strict=True
    ):
        cross = misfit + power * fourier.transfer(kernel, grid)
        powers += power * fourier.shifting(-np.outer(lags, lever), grid)
        crosses += cross * fourier.shifting(-np.outer(angles, lever), grid)
    auto = fourier.inverse(np.concatenate([powers, np.conj(powers)[:0:-1]]), grid)
    poses = refitted(auto, fourier.inverse(crosses, grid), turning.poses, sparse=True)
    return replace(turning, poses=poses)


def _tiles(shape: tuple[int, ...], side: float) -> list[Region]:
    """Return tiles of one size that cover the image, and overlap a little."""
    spans = []
    for length in shape:
        count = max(2, round(length / side))
        size = min(length, round(1.15 * length / count) + 6) // MULTIPLE * MULTIPLE
        starts = np.linspace(0, length - size, count).round().astype(int).tolist()
        spans.append([slice(start, start + size) for start in starts])
    return [(rows, columns) for rows in spans[0] for columns in spans[1]]


def _enlarged(poses: Array) -> Array:
    axes = (
        np.arange(-(reach := math.ceil(n // 2 * STEP)), reach + 1) / STEP + n // 2
        for n in poses.shape
    )
    return ndimage.map_coordinates(poses, np.meshgrid(*axes, indexing="ij"), order=1)


def _boxed(poses: Array, shape: tuple[int, ...]) -> Array:
    """Return the poses centred in a box that holds the strong ones, with room to grow."""
    strong = poses > FAINT * poses.max()
    poses = poses * ndimage.binary_dilation(strong, np.ones((3, 3, 3)))
    centre = np.round(ndimage.center_of_mass(poses)).astype(int)
    most = MOST_ANGLES // 2, min(shape) // 6, min(shape) // 6
    cut = cropped(poses, strong, centre, ROOM, most)
    return cut / cut.sum() if cut.any() else poses / poses.sum()
