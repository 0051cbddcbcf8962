"""A blur for each tile of the frame, where one blur does not suit them all.

Things at several depths, or on the move, each have their own. A tile shows too little to find its
blur from nothing, so it starts from the leader, or from a neighbour's kernel if that scores better.
"""

import math
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from scipy import ndimage

from ...arrays import fourier
from ...arrays.images import Array
from ...arrays.regions import Region
from ...arrays.resample import shrunk
from ...arrays.running import Progress, in_threads, stages
from ...operators.mosaic import MosaicBlur
from ..candidate import Candidate
from ..kernel_fit import likeness, trimmed
from ..pyramid import Level, Pyramid, level_for
from ..scoring.scorer import CELL, GAIN, REGRET, kernel_for, scored
from .descent import Descent
from .learned_step import centred
from .polish import thinned

# It works in a copy where the leader spans at most this many pixels, and which has at most so many.
WIDEST, PIXELS = 28, 500_000
# A tile has at least this side there, and there are at most so many. Each is seen with a margin.
LEAST_SIDE, MOST_TILES, MARGIN = 112, 20, 28
# A tile's own kernel must add this much to the scorer's gain less its regret, since the better of
# two noisy scores always seems to gain something.
LEAST_LEAD = 0.15
# The worst few tiles go first, and must gain this much on average. With less, a mosaic hardly ever
# led in simulated photos.
PROBED, PROMISING = 3, 0.25
# Then every tile is refined, and its neighbours' kernels are offered to it, so many times.
SWEEPS = 2
# A kernel as alike as this to one that a tile has tried is the same blur, if thicker or thinner.
ALIKE = 0.96
# A tile may have far to go from the leader. In simulation five steps end 0.6 dB nearer than three.
LOCAL = Descent(steps=5, patience=2)


@dataclass(eq=False)
class Tile:
    """One tile as it is scored and as it is searched, and its best kernel so far."""

    seen: Level
    searched: Level
    kernel: Array
    merit: float = -math.inf
    # How much better that scores than the leader's did.
    lead: float = 0.0
    is_fresh: bool = True
    tried: list[Array] = field(default_factory=list)

    def offer(self, kernel: Array) -> None:
        """Take a kernel if it scores better. The first is the leader's, which is favoured."""
        if any(likeness(kernel, tried) >= ALIKE for tried in self.tried):
            return
        values, doubts = scored(self.seen, kernel)
        means = np.average(values, axis=(1, 2), weights=np.exp(-2 * doubts))
        if (merit := means[GAIN] - means[REGRET] + LEAST_LEAD * (not self.tried)) > self.merit:
            self.lead += merit - self.merit if self.tried else 0
            self.kernel, self.merit, self.is_fresh = kernel, merit, True
        self.tried.append(kernel)

    def refine(self) -> None:
        """Offer it what a short search makes of its kernel, unless that has been tried."""
        if self.is_fresh:
            self.is_fresh = False
            self.offer(trimmed(thinned(LOCAL.at_one_level(self.searched, self.kernel))))


def tile_by_tile(
    pyramid: Pyramid, leader: Candidate, linear: bool, progress: Progress
) -> Candidate | None:
    """Return the leader with a kernel for each tile, if some tiles score better with their own."""
    level = max(level_for(leader.size, WIDEST), pyramid.level_within(PIXELS))
    shape = pyramid.at(level).grey.shape
    side = max(LEAST_SIDE, math.sqrt(math.prod(shape) / MOST_TILES))
    counts = [max(1, round(length / side)) for length in shape]
    if math.prod(counts) < 2 * PROBED:
        return None
    factor = pyramid.shape[1] / shape[1]
    kernel = shrunk(leader.kernel, factor) if level else leader.kernel
    turning = leader.turning and leader.turning.scaled(1 / factor)
    tiles = {
        at: Tile(
            pyramid.at(level)[region],
            pyramid.at(level, linear)[region],
            kernel_for(region, kernel, turning),
        )
        for at in product(*map(range, counts))
        for region in [_window(at, counts, shape)]
    }
    in_threads(lambda tile: tile.offer(tile.kernel), [*tiles.values()])
    in_threads(Tile.refine, sorted(tiles.values(), key=lambda tile: tile.merit)[:PROBED])
    if sum(tile.lead for tile in tiles.values()) < PROBED * PROMISING:
        return None
    for _ in stages(progress, range(SWEEPS)):
        in_threads(Tile.refine, [*tiles.values()])
        _share(tiles)
    kernels = _stacked([tile.kernel for tile in tiles.values()], kernel)
    pitch = shape[0] / counts[0], shape[1] / counts[1]
    centre = (shape[0] - 1) / 2, (shape[1] - 1) / 2
    mosaic = MosaicBlur(kernels.reshape(*counts, *kernels.shape[1:]), pitch, centre)
    return replace(leader, kind="shake", numbers=(), is_exact=False, turning=mosaic.scaled(factor))


def _share(tiles: dict[tuple[int, ...], Tile]) -> None:
    """Offer each tile the kernels that its four neighbours have found."""
    found = {at: tile.kernel for at, tile in tiles.items() if tile.lead}

    def offer(at: tuple[int, ...]) -> None:
        for other, kernel in found.items():
            if math.dist(at, other) == 1:
                tiles[at].offer(kernel)

    in_threads(offer, [*tiles])


def _window(at: tuple[int, ...], counts: list[int], shape: tuple[int, ...]) -> Region:
    spans = []
    for index, count, length in zip(at, counts, shape, strict=True):
        size = min(length, round(length / count) + 2 * MARGIN) // CELL * CELL
        start = int(np.clip((index + 0.5) * length / count - size / 2, 0, length - size))
        spans.append(slice(start, start + size))
    return spans[0], spans[1]


def _stacked(kernels: list[Array], leader: Array) -> Array:
    """Return kernels of one size, each with the leader's centre of mass, so that tiles line up."""
    side = max(max(one.shape) for one in kernels) + 4 | 1
    wanted = ndimage.center_of_mass(centred(leader, side))
    squares = [centred(one, side) for one in kernels]
    shifts = np.subtract(wanted, [ndimage.center_of_mass(one) for one in squares])
    moved = fourier.filtered(np.array(squares), fourier.shifting(shifts, (side, side)))
    return moved.clip(0) * ndimage.maximum_filter(np.array(squares) > 0, (1, 3, 3))
