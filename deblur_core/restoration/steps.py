"""A restoration in steps: plan it once, then ask for a preview, a window or the whole frame.

`restore`, and so the command and a batch, plan here and take the `result`. A page plans here too,
and asks only for the pixels that it shows.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .. import rules
from ..arrays.images import Array, as_image, as_mask, stored_like
from ..arrays.moments import reach
from ..arrays.regions import Region, surrounding, whole, within
from ..arrays.resample import reduced, resize
from ..arrays.running import Progress, silent
from ..estimation import Estimate, Thing
from ..methods import Method, PhotoMethod, default_method
from ..methods.base import USUAL_STRENGTH
from ..photos.analysis import PhotoAnalysis
from ..photos.measured.nature import Nature
from ..photos.tiles import MOST_UNTILED
from ..solvers.assumptions import UNAIDED, Assumptions
from . import choice, safeguard
from .blurred_photo import BlurredPhoto
from .part import Part
from .solving import Result, solve

# A large photo is previewed in a copy of this many pixels, which is restored in a few seconds.
PREVIEW_PIXELS = 700_000
# A first look is restored at this size, in under a second. It is worth that only for a photo that
# is several times as large, and only if the blur still spans a few of its pixels.
GLIMPSE_PIXELS, LEAST_GLIMPSED, LEAST_GLIMPSED_REACH = 150_000, 600_000, 3
# Beyond this many pixels, merely enlarging and storing a frame takes seconds and a gigabyte.
MOST_QUICK = 20_000_000


def is_large(samples: Array) -> bool:
    """Return whether a photo is restored in tiles, and so previewed in a reduced copy."""
    return samples.shape[0] * samples.shape[1] > MOST_UNTILED


def preview_copy(samples: Array) -> Array:
    """Return a photo's samples, or a reduced copy of them if it is large."""
    if not is_large(samples):
        return samples
    factor = math.sqrt(samples.shape[0] * samples.shape[1] / PREVIEW_PIXELS)
    return stored_like(reduced(samples, factor), samples)


def quick_look(
    samples: Array, copy: Array, estimate: Estimate, square: Region, progress: Progress = silent
) -> Array:
    """Return a square of a photo's `preview_copy` with a blur undone, unchecked for harm."""
    small = BlurredPhoto(samples, None, estimate).on(copy).estimate
    outer = surrounding(square, max(small.kernel.shape[:2]), copy)
    moved = small.moved(-outer[0].start, -outer[1].start)
    photo = BlurredPhoto(copy[outer], None, moved, nature=Nature.of(copy))
    method = photo.settled(default_method(linear_light=bool(estimate.linear_light)))
    return photo.restored(method, within(square, outer), progress)


def glimpse(
    samples: Array, copy: Array, estimate: Estimate, progress: Progress = silent
) -> Array | None:
    """Return a photo's `preview_copy` roughly restored, unchecked, if that is worth the wait."""
    pixels = samples.shape[0] * samples.shape[1]
    shown = reach(estimate.kernel) * math.sqrt(GLIMPSE_PIXELS / pixels)
    if pixels < LEAST_GLIMPSED or shown < LEAST_GLIMPSED_REACH or estimate.thing:
        return None
    factor = math.sqrt(copy.shape[0] * copy.shape[1] / GLIMPSE_PIXELS)
    small = stored_like(reduced(copy, factor), copy)
    change = as_image(quick_look(samples, small, estimate, whole(small), progress)) - as_image(
        small
    )
    return stored_like(as_image(copy) + resize(change, copy.shape[:2], sharp=True), copy)


@dataclass(frozen=True, eq=False)
class Recipe:
    """All that a restoration decided. It holds no pixels, so it is cheap to keep or to send."""

    estimate: Estimate
    part: Part | Thing | None
    trust: Array | None
    method: Method
    nature: Nature

    def frame(self, samples: Array, spared: Array | None, progress: Progress = silent) -> Array:
        """Return what `Restoration.frame` does, given the same photo."""
        photo = BlurredPhoto(
            samples, spared, self.estimate, self.part, self.trust, nature=self.nature
        )
        return photo.restored(self.method, whole(samples), progress)


class Restoration:
    """A photo and a way to restore it that has been checked for harm. Make one by `planned`.

    `preview`, `window` and `frame` return samples of the type that they were given. The
    numbers in a method are for the standard scale, except in the `result`.
    """

    def __init__(self, plan: safeguard.Plan) -> None:
        self._plan, self._photo = plan, plan.photo
        # If the photo is left as it is: the doubtful restoration that was turned down.
        self.best_try = Restoration(plan.best_try) if plan.best_try else None
        # The last reduced copy that was previewed, with its own noise analysis.
        self._copy: BlurredPhoto | None = None

    @classmethod
    def planned(
        cls,
        image: ArrayLike,
        estimate: Estimate,
        method: Method,
        *,
        boundary: str = "open",
        noise_sigma: float | None = None,
        spared: ArrayLike | None = None,
        part: Part | Thing | None = None,
        assume: Assumptions | Nature = UNAIDED,
        named: bool = True,
        progress: Progress = silent,
    ) -> Self:
        """Try the estimate, and settle on as much of its result as helps, which may be none.

        The arguments are those of `restore`. With a `part`, only that much of the photo changes.
        An estimate of one thing brings its own.
        A method that was not `named` by a person gives way to one that suits the image better.
        """
        samples = np.asarray(image)
        mask = as_mask(spared, samples)
        nature = assume if isinstance(assume, Nature) else Nature.of(samples, assume)
        is_plain = mask is None or not mask.any()
        best = method if named else choice.suited(method, nature, estimate, is_plain)
        if estimate.thing and estimate.is_usable:
            part = estimate.thing
        if not safeguard.judges(best, boundary):
            estimate = cls.confirmed(samples, estimate, mask, nature, progress)
        photo = BlurredPhoto(samples, mask, estimate, part, None, boundary, noise_sigma, nature)
        plan = safeguard.planned(photo, best, progress)
        if not named and part is None:
            plan = safeguard.checked(plan, progress)
        if plan.estimate.is_usable:
            told = choice.told(nature, plan.method, best is not method)
            plan = replace(plan, notes=(*plan.notes, *told))
        return cls(plan)

    @classmethod
    def confirmed(
        cls,
        image: ArrayLike,
        estimate: Estimate,
        spared: ArrayLike | None = None,
        assume: Assumptions | Nature = UNAIDED,
        progress: Progress = silent,
    ) -> Estimate:
        """Return what `likeliest_blur` found, made fit for a use that is not judged.

        If it is provisional, that is whatever the default method would undo, which may be nothing.
        """
        if not estimate.is_provisional:
            return estimate
        method = default_method()
        return cls.planned(
            image, estimate, method, spared=spared, assume=assume, named=False, progress=progress
        ).estimate

    @property
    def estimate(self) -> Estimate:
        """The blur that is undone: the one given, unless trying it did harm."""
        return self._plan.estimate

    @property
    def notes(self) -> tuple[str, ...]:
        """The outcome in a sentence, and then whatever had to be done differently."""
        return self._plan.notes

    @cached_property
    def method(self) -> Method:
        """The method with its weight as a number, at the usual strength."""
        return self._photo.settled(self._plan.method)

    @property
    def is_quick(self) -> bool:
        """Whether the `frame` takes little longer than a `preview`, as under a wide blur."""
        photo = self._photo
        if not is_large(photo.samples):
            return True
        return (
            isinstance(self._plan.method, PhotoMethod)
            and math.prod(photo.samples.shape[:2]) <= MOST_QUICK
            and PhotoAnalysis.of(photo.problem).is_one_tile
        )

    def recipe(self, strength: float = USUAL_STRENGTH) -> Recipe:
        """Return what it takes to make the `frame` later, or in another process."""
        method = self._at(strength, self.method)
        photo = self._photo
        return Recipe(self.estimate, photo.part, photo.problem.trust, method, photo.nature)

    def result(self, strength: float = USUAL_STRENGTH, progress: Progress = silent) -> Result:
        """Return the whole frame in unclipped floats, with only the solver's notes."""
        plan, photo, levels = self._plan, self._photo, self._photo.nature.levels
        if not plan.estimate.is_usable:
            method, _ = rules.choose(photo.problem, plan.method)
            unchanged = np.array(as_image(photo.samples))
            method = method.settled(photo.problem).scaled(levels.gain)
            return Result(unchanged, plan.estimate.kernel, method)
        done = self._tried(strength) or solve(photo.problem, plan.method, progress, strength)
        image, method = levels.original(done.image), done.method.scaled(levels.gain)
        if photo.part:
            area, image = image, np.array(as_image(photo.samples))
            changed = photo.changed
            image[changed] = photo.blended(area[within(changed, photo.area)], changed)
        return replace(done, image=image, method=method)

    def frame(self, strength: float = USUAL_STRENGTH, progress: Progress = silent) -> Array:
        """Return the whole photo, restored."""
        tried, method = self._tried(strength), self._at(strength, self.method)
        done = tried.image if tried else None
        return self._photo.restored(method, whole(self._photo.samples), progress, done)

    def window(
        self, region: Region, strength: float = USUAL_STRENGTH, progress: Progress = silent
    ) -> Array:
        """Return a region exactly as it is in the `frame`, restoring only the tiles under it."""
        return self._photo.restored(self._at(strength, self.method), region, progress)

    def preview(
        self, copy: Array, strength: float = USUAL_STRENGTH, progress: Progress = silent
    ) -> Array:
        """Return the photo's `preview_copy`, restored. For a small photo that is the `frame`."""
        if copy.shape == self._photo.samples.shape:
            return self.frame(strength, progress)
        if self._copy is None or self._copy.samples.shape != copy.shape:
            self._copy = self._photo.on(copy)
        small, method = self._copy, self._plan.method
        if isinstance(method, PhotoMethod):
            # Its weight is a noise level, which is lower in the copy.
            full = self._photo.settled(method.at("auto"))
            method = small.settled(full.at("auto"))
            scale = float(self.method.strength) / float(full.strength)
            method = method.at(scale * float(method.strength))
        return small.restored(self._at(strength, small.settled(method)), whole(copy), progress)

    def _at(self, strength: float, method: Method) -> Method:
        return method.sharper(strength, self._photo.samples.shape[:2])

    def _tried(self, strength: float) -> Result | None:
        """Return the whole restoration, if its trial has already made it."""
        return self._plan.result if strength == USUAL_STRENGTH else None
