"""Several things in one photo, each restored under its own blur."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array
from ..arrays.regions import Region
from ..arrays.running import Progress, silent, stages
from .steps import Recipe, Restoration


@dataclass(frozen=True, eq=False)
class Recipes:
    """A `Recipe` for each thing."""

    each: Sequence[Recipe]

    def frame(self, samples: Array, spared: Array | None, progress: Progress = silent) -> Array:
        """Return the whole photo with every thing restored."""
        steps = stages(progress, self.each)
        return _together(samples, (one.frame(samples, spared, report) for one, report in steps))


@dataclass(frozen=True, eq=False)
class Several:
    """A photo's samples and a `Restoration` of each thing, with the same calls as one has.

    Each thing must come `after` those before it, so that their changes can simply be added.
    """

    samples: Array
    each: Sequence[Restoration]

    @property
    def is_quick(self) -> bool:
        """Whether the `frame` takes little longer than a `preview`."""
        return all(one.is_quick for one in self.each)

    def frame(self, strength: float, progress: Progress = silent) -> Array:
        """Return the whole photo with every thing restored."""
        steps = stages(progress, self.each)
        return _together(self.samples, (one.frame(strength, report) for one, report in steps))

    def recipe(self, strength: float) -> Recipes:
        """Return what it takes to make the whole frame later, or in another process."""
        return Recipes([one.recipe(strength) for one in self.each])

    def window(self, region: Region, strength: float, progress: Progress = silent) -> Array:
        """Return a region exactly as it is in the whole frame."""
        parts = (one.window(region, strength, part) for one, part in stages(progress, self.each))
        return _together(self.samples[region], parts)

    def preview(self, copy: Array, strength: float, progress: Progress = silent) -> Array:
        """Return the photo's `preview_copy`, restored."""
        steps = stages(progress, self.each)
        return _together(copy, (one.preview(copy, strength, report) for one, report in steps))


def _together(before: Array, afters: Iterable[Array]) -> Array:
    result = before.copy()
    for after in afters:
        changed = after != before
        total = result[changed].astype(float) + after[changed] - before[changed]
        is_float = before.dtype.kind == "f"
        result[changed] = total if is_float else total.clip(0, np.iinfo(before.dtype).max)
    return result
