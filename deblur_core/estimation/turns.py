"""The search for a camera that turned. It is `freeform`'s search, with an axis of angles added.

Each tile has a cartoon under its own kernel, and one set of poses is fitted to all of them at once.
A tile has a say in proportion to its edges, so plain sky takes its kernel from the rest.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from .. import fourier
from ..images import Array
from ..regions import Region
from ..running import in_threads
from ..turning import Turning
from .freeform import Cartoon, Recipe, refitted
from .views import STEP, Views

RECIPE = Recipe(1.2e-2, 1e-3, 4, 0.002, levelled=True, linear=True)
# The search ends in a copy of at most this many pixels.
FINEST_PIXELS = 380_000
# In the first copy, tiles have this side, and every copy is levelled for a blur of this reach.
TILE, REACH = 56, 9
# Poses with less than this share of the commonest one's time are kept only beside stronger ones.
FAINT = 0.06
# The search drifts towards no turn, but a hand keeps its pace during an exposure. So each
# angle's share of the time, down to a fair one, is raised towards the greatest by this power.
FAIR_SHARE, EVENING = 0.4, 0.25
# The box of poses has this many angles and pixels to grow into, and at most this many angles.
ROOM, MOST_ANGLES = 2, 41


def sought(views: Views, start: Turning, first: int) -> Turning:
    """Return the blur of the whole photo, from a `start` for its copy at level `first`."""
    turning, last = start, min(first, views.level_within(FINEST_PIXELS))
    for level in range(first, last - 1, -1):
        image = views.levelled(level, RECIPE.linear, REACH)
        (height, width), poses, step = image.shape, turning.poses, turning.step
        if level < first:
            poses, step = _enlarged(poses), step / STEP
        turning = Turning(_boxed(poses, image.shape), step, ((height - 1) / 2, (width - 1) / 2))
        side = TILE * STEP ** ((first - level) / 2)
        for weight in np.geomspace(RECIPE.first, RECIPE.last, RECIPE.turns).tolist():
            turning = _improved(_evened(turning), image, side, weight)
    return replace(turning, poses=_boxed(turning.poses, image.shape)).scaled(views.shape[1] / width)


def _evened(turning: Turning) -> Turning:
    """Spread the time more evenly over the angles that have a fair share of it."""
    shares = turning.poses.sum(axis=(1, 2), keepdims=True)
    poses = turning.poses / np.maximum(shares / shares.max(), FAIR_SHARE) ** EVENING
    return replace(turning, poses=poses / poses.sum())


def _improved(turning: Turning, image: Array, side: float, weight: float) -> Turning:
    tiles = _tiles(image.shape, max(side, 1.5 * max(turning.poses.shape[1:])))
    places = np.array([[(part.start + part.stop - 1) / 2 for part in tile] for tile in tiles])
    kernels, count = turning.kernels(places), len(turning.poses)

    def heard(at: int) -> tuple[Cartoon, Array, Array]:
        cartoon = Cartoon(image[tiles[at]], kernels[at], weight)
        return cartoon, *cartoon.spectra()

    # A pose shifts each tile's kernel, so the sums that fit them are the tiles' own, shifted back.
    lags, angles = turning.step * np.arange(count), np.fft.ifftshift(turning.angles)
    found = in_threads(heard, range(len(tiles)))
    grid = found[0][0].grid
    powers, crosses = np.zeros((2, count, *found[0][1].shape), np.complex64)
    for (_, power, cross), lever in zip(found, turning.levers(places), strict=True):
        powers += power * fourier.shifting(-np.outer(lags, lever), grid)
        crosses += cross * fourier.shifting(-np.outer(angles, lever), grid)
    auto = fourier.inverse(np.concatenate([powers, np.conj(powers)[:0:-1]]), grid)
    poses = refitted(auto, fourier.inverse(crosses, grid), turning.poses, RECIPE.sparsity, 60)
    return replace(turning, poses=poses)


def _tiles(shape: tuple[int, ...], side: float) -> list[Region]:
    """Return tiles of one size that cover the image, and overlap a little."""
    spans = []
    for length in shape:
        count = max(2, round(length / side))
        size = min(length, round(1.15 * length / count))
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
    reach = np.minimum(np.abs(np.argwhere(strong) - centre).max(axis=0) + ROOM, most)
    box = tuple(slice(at, at + 2 * n + 1) for at, n in zip(centre, reach, strict=True))
    cut = np.pad(poses, [(n, n) for n in reach])[box]
    return cut / cut.sum() if cut.any() else poses / poses.sum()
