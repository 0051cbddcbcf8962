"""Restoring a photo on trial, for the judge. A small photo's trial is its restoration."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array, as_image, to_grey
from ..arrays.regions import Region, busiest_in
from ..arrays.resample import reduced, shrunk
from ..arrays.running import Progress, silent
from ..estimation.kernel_fit import extent, span
from ..methods import Method
from ..operators.rotation import lattice
from ..photos.analysis import PhotoAnalysis
from ..photos.blend import faded
from ..photos.networks.judge import Judgement, judged
from ..photos.observation import Observation
from ..photos.tiles import MOST_UNTILED
from ..photos.wear.moire import is_one_ripple
from ..solvers.problem import Problem
from .solving import Result, solve

# A photo of up to this many pixels that is solved in one tile is tried as it is. Beyond that,
# keeping the result costs more than trying a copy does.
MOST_TRIED = 4_500_000
# A larger photo is tried on a copy of at least this many pixels...
LEAST_PIXELS = 250_000
# ...or on a larger one, up to one tile, if the blur would be under this many pixels across.
USUAL_EXTENT = 9
# If it would still be under this many, it cannot be judged there, and the busiest part is tried.
LEAST_EXTENT = 4
# A copy that is this many times coarser than the restoration hides what becomes of fine patterns,
# such as moiré. So a square of this side, in the restoration's own pixels, is tried as well.
HIDING, CLOSE_SIDE = 1.25, 384
# A result is plainly harmful if the judge sees it lose this many decibels.
PLAIN_LOSS = 0.5


@dataclass(frozen=True, eq=False)
class Trial:
    """A photo's frame `before` and `after`, at a size where the blur spans `reach` pixels.

    If `is_whole` is false, they show only the busiest part. `result` is the photo's own
    restoration if `is_final`, and otherwise a copy's.
    """

    before: Array
    after: Array
    reach: float
    is_whole: bool
    result: Result
    is_final: bool

    @classmethod
    def of(
        cls, problem: Problem, method: Method, progress: Progress, used: Array | None = None
    ) -> "Trial":
        """Try a restoration. If only a part of it is wanted, `used` is a coarse map of that."""
        return cls._made(problem, *_small_enough(problem), method, progress, used)

    @classmethod
    def _made(
        cls,
        problem: Problem,
        posed: Problem,
        is_whole: bool,
        method: Method,
        progress: Progress = silent,
        used: Array | None = None,
    ) -> "Trial":
        result, analysis = solve(posed, method, progress), PhotoAnalysis.of(posed)
        photo, image = as_image(posed.samples), result.image
        if used is not None and is_whole:
            image = faded(image, photo, used)
        # A large photo is shown at the size at which it was solved.
        factor = analysis.factor if math.prod(posed.blur.shape) > MOST_UNTILED else 1
        before, after = (reduced(one[analysis.overlays.frame], factor) for one in (photo, image))
        return cls(before, after, _reach(posed) / factor, is_whole, result, posed is problem)

    @property
    def final(self) -> Result | None:
        """The photo's own restoration, if that is what was tried."""
        return self.result if self.is_final else None

    def close_up(self, problem: Problem, method: Method) -> "Trial | None":
        """Return a trial of the busiest part at the restoration's own size, if this is coarser."""
        analysis = PhotoAnalysis.of(problem)
        if self.is_final or _reach(problem) / analysis.factor < HIDING * self.reach:
            return None
        side = round(analysis.factor * CLOSE_SIDE)
        region = busiest_in(problem.samples, analysis.overlays.frame, side)
        return self._made(problem, _copied(problem, region, analysis.factor), False, method)

    def judgement(self) -> Judgement:
        """Return the judge's maps."""
        return judged(self.before, self.after, self.reach)

    def raises_moire(self) -> bool:
        """Return whether it amplifies one ripple, which the judge would take for detail."""
        return is_one_ripple(self.after.clip(0, 1) - self.before)

    def is_harmful(self) -> bool:
        """Return whether the judge sees a plain loss."""
        judgement = self.judgement()
        return judgement.mean(judgement.gain) < -PLAIN_LOSS


def _reach(problem: Problem) -> float:
    """Return how far the blur usually reaches, in pixels."""
    kernels = np.abs(to_grey(problem.kernel))[None]
    if problem.turning:
        kernels = problem.turning.kernels(lattice(problem.blur.shape, (2, 2)))
    return float(np.mean([max(extent(kernel), span(kernel)) for kernel in kernels]))


def _small_enough(problem: Problem) -> tuple[Problem, bool]:
    """Return the problem, for a small copy if the photo is large, and whether that holds it all."""
    pixels, analysis = math.prod(problem.blur.shape), PhotoAnalysis.of(problem)
    if pixels <= MOST_UNTILED or (pixels <= MOST_TRIED and analysis.is_one_tile):
        return problem, True
    overlays, reach, region = analysis.overlays, _reach(problem), analysis.overlays.frame
    pixels = math.prod(problem.samples[region].shape[:2])
    factor = min(reach / USUAL_EXTENT, math.sqrt(pixels / LEAST_PIXELS))
    factor = max(1, factor, math.sqrt(pixels / MOST_UNTILED))
    if reach / factor < LEAST_EXTENT:
        factor = max(1, reach / USUAL_EXTENT)
        region = busiest_in(problem.samples, region, round(factor * math.sqrt(LEAST_PIXELS)))
    return _copied(problem, region, factor), region == overlays.frame


def _copied(problem: Problem, region: Region, factor: float) -> Problem:
    """Return the problem for a region of the photo, so many times smaller."""
    analysis = PhotoAnalysis.of(problem)
    copy = analysis.overlays.cleaned(analysis.dusted, region, factor).clip(0, 1)
    smaller = Problem(
        copy,
        shrunk(problem.kernel, factor) if factor > 1 else problem.kernel,
        kernel_error=problem.kernel_error,
        turning=problem.turning and problem.turning.within(region).scaled(1 / factor),
        assume=problem.assume,
    )
    smaller.observation = Observation.plain(copy, problem.assume.dust)
    return smaller
