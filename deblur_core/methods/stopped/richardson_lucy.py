"""Richardson–Lucy deconvolution.

References:
Richardson, "Bayesian-based iterative method of image restoration", 1972.
Lucy, "An iterative technique for the rectification of observed distributions", 1974.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Self

import numpy as np

from ...arrays.images import Array, energy
from ...arrays.running import Progress, in_threads
from ...errors import DeblurError
from ...operators.blur import Blur
from ...solvers.history import History, ratio
from ...solvers.problem import Problem
from ..base import Solution
from ..expected_error import least_expected_error
from ..frequency_bins import FrequencyBins
from .early_stopping import EarlyStopping, asked_for
from .landweber import landweber_factor

BATCH_PIXELS = 3_000_000
# Scene pixels that give less than this share of their light to the frame are left as they are.
UNSEEN = 1e-4


@dataclass(frozen=True)
class RichardsonLucy(EarlyStopping):
    """f ← f · Kᵀ(g / K f) / Kᵀ1, from a flat start, with negative pixels of g taken as 0.

    More iterations give more detail and more noise. The result is never negative.
    """

    title = "Richardson–Lucy"
    summary = "Multiplies towards the most likely image under photon noise. Stopping early smooths."
    most_iterations = 500

    def formula(self) -> str:
        return r"f_{n+1} = f_n \cdot K^\top (g \,/\, K f_n) \,/\, K^\top 1"

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        # Near its solution the update is Landweber's, whose filter factors are known.
        bins = FrequencyBins(problem.blur.gain, landweber_factor)
        return self.at(least_expected_error(problem, bins, self.dial(problem.blur.shape)))

    def steps(self, problem: Problem) -> Iterator[tuple[Array, float]]:
        for results in zip(*_runs(problem), strict=True):
            planes, misfits, *_ = zip(*results, strict=True)
            yield np.concatenate(planes), math.fsum(misfits)

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        history, scale, total = History(), energy(problem.observed), int(self.iterations)
        for count, (planes, misfit, change) in enumerate(_iterate(problem, total), start=1):  # noqa: B007
            history.record(count, ratio(misfit, scale), change)
            progress(count / total)
        history.stopped = asked_for(total)
        return Solution(np.concatenate(planes), history=history)


def _runs(problem: Problem) -> list[Iterator[tuple[Array, float, float, float]]]:
    if problem.kernel.min() < -0.01 * problem.kernel.max():
        raise DeblurError(
            "Richardson–Lucy needs a kernel with no negative values. "
            "Set them to zero, or use Tikhonov."
        )
    return [
        _updates(problem.blur.channel(c), problem.observed[c : c + 1])
        for c in range(len(problem.observed))
    ]


def _iterate(problem: Problem, count: int) -> Iterator[tuple[list[Array], float, float]]:
    """Yield the scene's planes, ‖K f − g‖² and the relative change, after each iteration.

    The planes are updated in place and run ahead, so they are right only at the end.
    """
    runs = _runs(problem)
    # Three planes share two cores evenly only if they seldom wait for each other.
    batch = max(1, min(10, BATCH_PIXELS // problem.observed[0].size))
    for done in range(0, count, batch):
        batches = [islice(run, min(batch, count - done)) for run in runs]
        for results in zip(*in_threads(list, batches), strict=True):
            planes, misfits, changes, sizes = zip(*results, strict=True)
            yield list(planes), math.fsum(misfits), ratio(sum(changes), sum(sizes))


def _updates(blur: Blur, observed: Array) -> Iterator[tuple[Array, float, float, float]]:
    """Yield one plane's scene and the squares of its misfit, its change and its size, for ever."""
    light = np.maximum(observed, 0)
    floor = 1e-6 * float(light.max()) or 1e-12
    scene = np.full((1, *blur.scene_shape), light.mean(), light.dtype)
    share = None
    if blur.boundary != "periodic":
        share = (blur.coverage > UNSEEN) / np.maximum(blur.coverage, UNSEEN)
    blurred = blur.forward(scene)
    while True:
        np.maximum(blurred, floor, out=blurred)
        # Written as f + f · Kᵀ(g / K f − 1) / Kᵀ1, which rounds far less where Kᵀ1 is small.
        np.divide(light, blurred, out=blurred)
        blurred -= 1
        step = blur.adjoint(blurred)
        if share is not None:
            step *= share
        np.maximum(step, -1, out=step)
        step *= scene
        scene += step
        blurred = blur.forward(scene)
        yield scene, energy(blurred - observed), energy(step), energy(scene)
