"""Several things in one photo, each restored under its own blur, over the photo or its result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..arrays.images import Array, as_image
from ..arrays.regions import Region, overlap, shape_of, whole, within
from ..arrays.running import Progress, silent, stages
from ..estimation import Thing
from ..estimation.regions.thing import KEPT
from ..methods.base import USUAL_STRENGTH
from ..photos.networks.judge import judged
from .steps import Recipe, Restoration

Layer = TypeVar("Layer", bound=Recipe | Restoration)

# A thing's own result replaces the whole photo's only if the judge sees it gain this many decibels
# more. With one blur all over, the whole result is nearly always the better.
LEAD = 1.0


@dataclass(frozen=True, eq=False)
class Recipes:
    """A `Recipe` for each thing, and one for the `ground` if that is restored too."""

    each: Sequence[Recipe]
    ground: Recipe | None = None

    def frame(self, samples: Array, spared: Array | None, progress: Progress = silent) -> Array:
        """Return the whole photo with every thing restored."""

        def restored(one: Recipe, report: Progress) -> Array:
            return one.frame(samples, spared, report)

        return _together(samples, whole(samples), self.each, self.ground, restored, progress)


@dataclass(frozen=True, eq=False)
class Several:
    """A photo's samples and a `Restoration` of each thing, with the same calls as one has.

    Each thing must come `after` those before it, so that their changes can simply be added. A
    `ground` is a restoration of the whole photo, which holds wherever no thing does.
    """

    samples: Array
    each: Sequence[Restoration]
    ground: Restoration | None = None

    @property
    def is_quick(self) -> bool:
        """Whether the `frame` takes little longer than a `preview`."""
        return all(one.is_quick for one in (*self.each, self.ground) if one)

    def frame(self, strength: float, progress: Progress = silent) -> Array:
        """Return the whole photo with every thing restored."""
        return self._of(self.samples, None, lambda one, part: one.frame(strength, part), progress)

    def recipe(self, strength: float) -> Recipes:
        """Return what it takes to make the whole frame later, or in another process."""
        ground = self.ground.recipe(strength) if self.ground else None
        return Recipes([one.recipe(strength) for one in self.each], ground)

    def window(self, region: Region, strength: float, progress: Progress = silent) -> Array:
        """Return a region exactly as it is in the whole frame."""
        return self._of(
            self.samples, region, lambda one, part: one.window(region, strength, part), progress
        )

    def preview(self, copy: Array, strength: float, progress: Progress = silent) -> Array:
        """Return the photo's `preview_copy`, restored."""
        return self._of(copy, None, lambda one, part: one.preview(copy, strength, part), progress)

    def _of(
        self,
        photo: Array,
        region: Region | None,
        restored: Callable[[Restoration, Progress], Array],
        progress: Progress,
    ) -> Array:
        return _together(photo, region or whole(photo), self.each, self.ground, restored, progress)


def betters(
    own: Restoration, ground: Restoration, copy: Array, progress: Progress = silent
) -> bool:
    """Return whether one thing looks better under its `own` blur than under the whole photo's.

    Both results are made on the photo's `preview_copy`, and shown to the judge.
    """
    thing = own.estimate.thing
    assert thing
    region = thing.region(copy.shape, faded=True)
    before, cover = as_image(copy[region]), _cover(thing, copy, region)
    reach = thing.reach * len(copy) / len(thing.inside)
    mine, theirs = (
        as_image(one.preview(copy, USUAL_STRENGTH, report)[region])
        for one, report in stages(progress, (own, ground))
    )
    theirs = before + cover * (theirs - before)
    gains = [judged(before, one, reach).blended_gain() for one in (mine, theirs)]
    return gains[0] > gains[1] + LEAD


def _cover(thing: Thing, photo: Array, region: Region) -> Array:
    """Return the share of each sample in a region that the thing takes over from the ground."""
    shares = thing.shares(photo.shape, region) / KEPT
    return shares if photo.ndim == 2 else shares[..., None]


def _together(
    photo: Array,
    region: Region,
    things: Sequence[Layer],
    ground: Layer | None,
    restored: Callable[[Layer, Progress], Array],
    progress: Progress,
) -> Array:
    """Return a region of the ground's result, with each thing's change in place of the ground's."""
    before, steps = photo[region], iter(stages(progress, [*filter(None, [ground]), *things]))
    under = restored(*next(steps)) if ground else before
    result = under.copy()
    for one, report in steps:
        thing = one.estimate.thing
        assert thing
        changed = overlap(region, thing.region(photo.shape, faded=True))
        if not all(shape_of(changed)):
            continue
        inner = within(changed, region)
        old = before[inner].astype(float)
        total = result[inner] + (restored(one, report)[inner] - old)
        total -= _cover(thing, photo, changed) * (under[inner] - old)
        is_float = photo.dtype.kind == "f"
        result[inner] = total if is_float else total.round().clip(0, np.iinfo(photo.dtype).max)
    return result
