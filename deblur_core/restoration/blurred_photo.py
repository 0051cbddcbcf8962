"""A photo with its blur, and any region of its restoration."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays.images import Array, as_image, from_planes, stored_like, to_planes
from ..arrays.regions import (
    Region,
    busiest,
    in_strips,
    overlap,
    shape_of,
    surrounding,
    whole,
    within,
)
from ..arrays.resample import rescale, resize
from ..arrays.running import Progress, silent
from ..estimation import Estimate, Thing
from ..methods import Method
from ..methods.photo_method import PhotoMethod
from ..photos.measured.nature import Nature
from ..photos.tiles import margin_for, tiled
from ..solvers.problem import Problem
from .part import CELLS, Part
from .solving import solve
from .things import evenly_blurred, without_overshoot

# A textbook method chooses its weight in a part of this side.
SAMPLED_SIDE = 768


@dataclass(frozen=True, eq=False)
class BlurredPhoto:
    """A photo's samples and spared pixels, its blur, and the part to undo that in."""

    samples: Array
    spared: Array | None
    estimate: Estimate
    part: Part | Thing | None = None
    # As on a `Problem`, for a copy of a photo whose restoration has been tried.
    trust: Array | None = None
    boundary: str = "open"
    noise_sigma: float | None = None
    nature: Nature = field(default_factory=Nature)

    @property
    def changed(self) -> Region:
        """All that the restoration writes."""
        return self.part.region(self.samples.shape, True) if self.part else whole(self.samples)

    @cached_property
    def area(self) -> Region:
        """All that the restoration reads."""
        margin = margin_for(max(self.estimate.kernel.shape[:2]))
        return surrounding(self.changed, margin, self.samples)

    @cached_property
    def problem(self) -> Problem:
        """The area, on the standard scale, and its blur."""
        spared = None if self.spared is None else self.spared[self.area]
        kernel, error = self.estimate.kernel, self.estimate.error
        turning = self.estimate.turning and self.estimate.turning.within(self.area)
        levels, assume = self.nature.levels, self.nature.assume
        image = levels.standard(self.samples[self.area])
        if isinstance(self.part, Thing):
            image = evenly_blurred(image, self.part.cover(self.samples.shape, self.area), kernel)
        noise = self.noise_sigma and self.noise_sigma / levels.gain
        problem = Problem(image, kernel, self.boundary, noise, error, spared, turning, assume)
        problem.trust, problem.observation = self.trust, self.estimate.observation
        return problem

    def used(self) -> Array | None:
        """Return a coarse map of how much of the restored area is kept, unless all of it is."""
        if self.part is None:
            return None
        shares, changed = np.zeros(shape_of(self.area), np.float32), self.changed
        shares[within(changed, self.area)] = self.part.shares(self.samples.shape, changed)
        return resize(shares, (CELLS, CELLS))

    def on(self, copy: Array) -> "BlurredPhoto":
        """Return the same blur and part on a reduced copy of the photo."""
        factor = len(copy) / len(self.samples)
        spared = None if self.spared is None else resize(self.spared, copy.shape[:2]) > 0.02
        kernel, turning = rescale(self.estimate.kernel, factor), self.estimate.turning
        estimate = replace(self.estimate, kernel=kernel, turning=turning and turning.scaled(factor))
        return BlurredPhoto(
            copy, spared, estimate, self.part, self.problem.trust, nature=self.nature
        )

    def settled(self, method: Method) -> Method:
        """Return the method with one number for its weight, which every region then shares."""
        problem = self.problem
        if not method.dials((1, 1)) or method.strength != "auto":
            return method.settled(problem)
        if not isinstance(method, PhotoMethod):
            side = max(SAMPLED_SIDE, 2 * max(problem.kernel.shape[:2]))
            problem = Problem(problem.samples[busiest(problem.samples, side)], problem.kernel)
        return method.automatic(problem, silent)

    def restored(
        self, method: Method, wanted: Region, progress: Progress, done: Array | None = None
    ) -> Array:
        """Return a region at the photo's own depth. `done` is the area, if already restored."""
        result, changed = self.samples[wanted].copy(), overlap(wanted, self.changed)
        if not all(shape_of(changed)):
            return result
        inner = within(changed, self.area)
        planes = (
            to_planes(done[inner]) if done is not None else self._planes(method, inner, progress)
        )
        for strip in in_strips(self.samples, changed):
            values = self.nature.levels.original(from_planes(planes[:, *within(strip, changed)]))
            if self.part:
                values = self.blended(values, strip)
            result[within(strip, wanted)] = stored_like(values, result)
        return result

    def blended(self, values: Array, region: Region) -> Array:
        """Return a region of the photo, plus the part's share of the change that `values` hold."""
        assert self.part
        posed = self.nature.levels.original(
            as_image(self.problem.samples[within(region, self.area)])
        )
        change = (values if self.samples.dtype.kind == "f" else values.clip(0, 1)) - posed
        shares = self.part.shares(self.samples.shape, region)
        values = as_image(self.samples[region])
        values = values + (shares if change.ndim == 2 else shares[..., None]) * change
        if self.estimate.thing and self.estimate.kind == "gaussian" and not self.estimate.chosen:
            return without_overshoot(values, self.samples, region, self.estimate.kernel)
        return values

    def _planes(self, method: Method, region: Region, progress: Progress) -> Array:
        problem = self.problem
        if isinstance(method, PhotoMethod):
            return method.part(problem, region, progress)

        def tile(outer: Region, report: Progress) -> Array:
            return to_planes(
                solve(Problem(problem.samples[outer], problem.kernel), method, report).image
            )

        planes = np.moveaxis(np.zeros(np.atleast_3d(problem.samples[region]).shape, "f4"), 2, 0)
        tiled(tile, whole(problem.samples), region, planes, max(problem.kernel.shape[:2]), progress)
        return planes
