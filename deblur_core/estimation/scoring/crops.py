"""The few small crops that every candidate restores, and each candidate's score on them."""

import math
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from scipy import ndimage

from ...arrays.images import Array
from ...arrays.regions import busiest_in
from ...arrays.resample import resize, shrunk
from ...arrays.running import in_threads
from ..candidate import Candidate
from ..pyramid import STEP, Pyramid
from .scorer import CELL, GAIN, REGRET, kernel_for, scored

SIDE = 144
# The best cells have this share of the weight.
BEST_SHARE = 0.08


@dataclass(frozen=True)
class Score:
    """The scorer's `GAIN` and `REGRET` over all crops, and the gain in their best cells."""

    gain: float
    regret: float
    best_gain: float


class Crops:
    """The busiest square in each of about `count` parts of the frame, at one level.

    If only some of the frame is to be judged, `counted` marks that, at any size.
    """

    def __init__(
        self, pyramid: Pyramid, level: int, count: int, counted: Array | None = None
    ) -> None:
        self.image, self.factor = pyramid.at(level), STEP**level
        height, width = self.image.grey.shape
        side = min(SIDE, height, width) // CELL * CELL
        rows = max(1, min(round(math.sqrt(count * height / width)), round(height / side), count))
        columns = max(1, min(round(count / rows), round(width / side)))
        parts = product(_parts(height, rows, side), _parts(width, columns, side))
        grey = self.image.grey
        shares = None if counted is None else resize(counted, (height, width))
        if shares is not None:
            grey = shares * (grey - ndimage.uniform_filter(grey, CELL))
        self.regions = [busiest_in(grey, part, side) for part in parts]
        self._said: dict[Candidate, Array] = {}
        self._counts: Array | float = 1.0
        if shares is not None:
            cells = [resize(shares[one], (side // CELL, side // CELL)) for one in self.regions]
            self._counts = np.ravel(cells) ** 2 + 1e-6

    def _restored(self, candidates: list[Candidate]) -> Array:
        """Return what the scorer says, as (candidate, value or doubt, quantity, cell)."""
        new = [one for one in candidates if one not in self._said]
        jobs = [job for one in new for job in zip(self.regions, self._kernels(one), strict=True)]
        said = in_threads(lambda job: scored(self.image[job[0]], job[1]).reshape(2, 3, -1), jobs)
        for n, one in enumerate(new):
            self._said[one] = np.dstack(said[n * len(self.regions) :][: len(self.regions)])
        return np.array([self._said[one] for one in candidates])

    def _kernels(self, candidate: Candidate) -> list[Array]:
        kernel = shrunk(candidate.kernel, self.factor) if self.factor > 1 else candidate.kernel
        turning = candidate.turning and candidate.turning.scaled(1 / self.factor)
        return [kernel_for(region, kernel, turning) for region in self.regions]

    def scores(self, candidates: list[Candidate]) -> dict[Candidate, Score]:
        """Return each one's score. Cells with less doubt count for more, and alike for them all."""
        values, doubts = self._restored(candidates).swapaxes(0, 1)
        weights = np.exp(-2 * doubts.mean(axis=0)) * self._counts
        means = (values * weights).sum(axis=2) / weights.sum(axis=1)
        bests = (
            np.quantile(cells, 1 - BEST_SHARE, method="inverted_cdf", weights=weights[GAIN])
            for cells in values[:, GAIN]
        )
        return {
            one: Score(float(mean[GAIN]), float(mean[REGRET]), float(best))
            for one, mean, best in zip(candidates, means, bests, strict=True)
        }


def _parts(length: int, count: int, least: int) -> list[slice]:
    """Cut a length into equal parts, which overlap if they would be shorter than `least`."""
    cuts = np.linspace(0, length, count + 1).astype(int).tolist()
    return [
        slice(first := min(start, length - least), max(stop, first + least))
        for start, stop in pairwise(cuts)
    ]
