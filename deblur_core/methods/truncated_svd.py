"""The truncated singular value decomposition.

References:
Hansen, Nagy and O'Leary, "Deblurring Images: Matrices, Spectra, and Filtering", 2006.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.running import Progress
from ..operators.kronecker import KroneckerSVD
from ..solvers.problem import Problem
from .base import Choice, Dial, Solution, Strength
from .filtering import Filter

# Singular values below this are rounding error, and are never inverted.
NEGLIGIBLE = {4: 1e-7, 8: 1e-11}


@dataclass(frozen=True)
class TruncatedSVD(Filter):
    """f = Σ (uᵢᵀg / sᵢ) vᵢ over the `rank` largest singular values of K, in each channel.

    A higher rank gives more detail and more noise. Under the periodic boundary the Fourier
    transform is the SVD, and a frequency is kept together with its conjugate. Otherwise K is
    taken as its nearest Kronecker product. `per_axis` keeps `rank` values of each factor instead.
    """

    rank: Strength = "auto"
    per_axis: bool = False

    title = "Truncated SVD"
    summary = "Inverts the k strongest singular components of the blur and drops the rest."
    choices = (
        Choice("per_axis", "Rank per axis", (False, True), "Keep k values of each factor.", True),
    )

    def formula(self) -> str:
        return r"\hat f = \textstyle\sum_{i \le k} (u_i^\top g \,/\, s_i)\, v_i"

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        most = max(2, max(shape) if self.per_axis else math.prod(shape))
        told = "Singular values kept. Higher: more detail, more noise."
        return (Dial("rank", "Rank", "k", 1, most, told, whole=True, smooths=False),)

    def is_diagonal(self, problem: Problem) -> bool:
        return problem.boundary == "periodic" and not self.per_axis

    def keys(self, problem: Problem) -> Array:
        return problem.once("ranks", lambda: _fourier_ranks(problem), shared=True)

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        rank = float(Filter.automatic(replace(self, per_axis=False), problem, progress).rank)
        if self.is_diagonal(problem):
            return self.at(rank)
        # Keep the singular values that are as strong as the weakest frequency worth keeping,
        # and that stand clear of the Kronecker product's own error.
        svd = _factorise(problem, 0)
        weakest = problem.blur.gain[self.keys(problem) <= rank].min(initial=1) ** 0.5
        rank = max(1, int(np.count_nonzero(svd.values >= max(weakest, svd.error / 2))))
        return self.at(round(math.sqrt(rank)) if self.per_axis else rank)

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        if self.is_diagonal(problem):
            return super().solve(problem, progress)
        planes, error, rank = [], 0.0, int(self.rank)
        for channel, observed in enumerate(problem.observed):
            progress(channel / len(problem.observed))
            svd = _factorise(problem, channel % len(problem.blur.kernel))
            kept = svd.values > NEGLIGIBLE[observed.itemsize]
            if self.per_axis:
                kept[rank:] = kept[:, rank:] = False
            else:
                kept &= svd.places < rank
            coefficients = svd.analyse(observed) / np.where(kept, svd.values, np.inf)
            planes.append(svd.synthesise(coefficients))
            error = max(error, svd.error)
        note = (
            "This kernel is not separable, so the result is approximate: its nearest Kronecker "
            f"product was inverted, which is off by {error:.0%}."
        )
        return Solution(np.array(planes), (note,) if error > 1e-4 else ())


def _factorise(problem: Problem, channel: int) -> KroneckerSVD:
    blur = problem.blur.channel(channel)
    return problem.once(("kronecker", channel), lambda: KroneckerSVD(blur), shared=True)


def _fourier_ranks(problem: Problem) -> Array:
    """Return the rank at which each frequency comes in."""
    gain, grid = problem.blur.gain, problem.blur.grid
    counts = fourier.multiplicity(grid).copy()
    # In these columns the half spectrum holds both of a conjugate pair; the upper speaks for both.
    paired = np.flatnonzero(counts[0] == 1)
    upper = np.arange(1, (grid[0] + 1) // 2)[:, None]
    counts[upper, paired], counts[-upper, paired] = 2, 0
    ranks = np.empty(gain.shape)
    for plane, rank in zip(gain, ranks, strict=True):
        order = np.argsort(-plane, axis=None, kind="stable")
        rank.flat[order] = np.cumsum(counts.flat[order]) - counts.flat[order] + 1
        rank[-upper, paired] = rank[upper, paired]
    # Another boundary's grid is larger than its image; scale to the image's count.
    ranks *= math.prod(problem.blur.shape) / math.prod(grid)
    return np.where(gain > NEGLIGIBLE[gain.itemsize] ** 2, ranks, np.inf)
