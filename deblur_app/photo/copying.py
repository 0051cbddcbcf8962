"""From a file's samples to its copy, in a process of its own: for a batch, or for many planes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import deblur_core as dc
from deblur_core.arrays.images import Array, as_image, quantise
from deblur_core.arrays.resample import shrink_to
from deblur_core.arrays.running import Progress, stage, stages
from deblur_core.files import Stack, export_notes, export_stack, usual_format
from deblur_core.methods import Method
from deblur_core.photos.networks import MISSING
from deblur_core.restoration import Recipe, Recipes, Restoration, leading_plane, restore_stack

from ..serving.readers import Photo

THUMBNAIL_SIDE = 560
CORRECTED = "With your corrections."


@dataclass(frozen=True, eq=False)
class Outcome:
    """What is to be said of a file. If it was read: small pictures, and its copy in some format."""

    verdict: str
    pictures: tuple[Array, ...] = ()
    content: bytes = b""
    kind: str = ""


@dataclass(frozen=True, eq=False)
class EveryPlane:
    """How to make each plane of a file as the page shows it.

    `blurs` are by group of planes. A group with none has its own found, with `softness` added.
    """

    blurs: Mapping[int, dc.Estimate]
    softness: float
    linear_light: bool | str
    method: Method
    named: bool
    strength: float

    def frames(self, stack: Stack, progress: Progress) -> list[Array]:
        """Return every plane, restored."""
        frames = [plane.samples for plane in stack.planes]
        for group, report in stages(progress, range(len(stack.groups))):
            numbers = stack.groups[group]
            share = 0 if group in self.blurs else 1 / (1 + len(numbers))
            if not (blur := self.blurs.get(group)):
                found = found_in(stack, group, self.linear_light, stage(report, 0, share))
                blur = softened(found, self.softness)
            for number, step in stages(stage(report, share, 1), numbers * blur.is_usable):
                restoration = Restoration.planned(
                    frames[number],
                    blur,
                    self.method,
                    spared=stack.planes[number].transparent,
                    named=self.named,
                    progress=stage(step, 0, 0.5),
                )
                if restoration.estimate.is_usable:
                    frames[number] = restoration.frame(self.strength, stage(step, 0.5, 1))
        return frames


@dataclass(frozen=True, eq=False)
class Order:
    """All that it takes to make what the page showed of a photo, but for the photo itself.

    With no `recipe`, the page showed it unchanged.
    """

    estimate: dc.Estimate
    recipe: Recipe | Recipes | EveryPlane | None
    kind: str
    keep_location: bool


def found_in(stack: Stack, group: int, linear: bool | str, progress: Progress) -> dc.Estimate:
    """Return the blur of a group of planes."""
    plane = stack.planes[leading_plane(stack, group)]
    return dc.estimate_kernel(
        plane.samples, linear_light=linear, spared=plane.transparent, progress=progress
    )


def softened(estimate: dc.Estimate, softness: float) -> dc.Estimate:
    """Return a blur with a Gaussian of this σ on top. The visitor has then chosen it."""
    if not softness:
        return estimate
    softer = dc.kernels.compose(estimate.kernel, dc.kernels.gaussian(softness))
    how = estimate.kind if estimate.is_usable else "gaussian"
    turning = estimate.turning and estimate.turning.softened(softness)
    return replace(estimate, kernel=softer, kind=how, chosen=True, turning=turning)


def unaided(photo: Photo, progress: Progress) -> Outcome:
    """Return the file's copy with the blur that is found in it undone."""
    restored = restore_stack(photo.planes, progress=progress)
    # The page says that once, for all the photos.
    notes = tuple(note for note in restored.notes if note != MISSING)
    return _outcome(photo, restored.images, notes, usual_format(photo.planes))


def as_ordered(photo: Photo, order: Order, progress: Progress) -> Outcome:
    """Return the file's copy as the visitor corrected it."""
    frames, told = [photo.samples], CORRECTED if order.recipe else str(order.estimate)
    if isinstance(order.recipe, EveryPlane):
        frames = order.recipe.frames(photo.planes, progress)
    elif order.recipe:
        frames = [order.recipe.frame(photo.samples, photo.planes.planes[0].transparent, progress)]
    return _outcome(photo, frames, (told,), order.kind, order.keep_location)


def _outcome(
    photo: Photo, frames: Sequence[Array], notes: tuple[str, ...], kind: str, located: bool = False
) -> Outcome:
    """Return the copy, with a picture of its first changed plane before and after, if any is."""
    stack = photo.planes
    changed = (n for n, one in enumerate(stack.planes) if (frames[n] != one.samples).any())
    number = next(changed, None)
    shown = photo.at(number or 0)
    images = [shown.samples] if number is None else [shown.samples, frames[number]]
    step = slice(None, None, max(1, max(shown.samples.shape) // (3 * THUMBNAIL_SIDE)))
    every = step, step
    pictures = tuple(
        quantise(shrink_to(as_image(shown.on_screen(every, image[every])), THUMBNAIL_SIDE))
        for image in images
    )
    count = (f"The copy holds all {len(frames)} planes.",) * photo.has_planes
    left_out = export_notes(stack, kind, keep_location=located)
    content = export_stack(stack, frames, kind, keep_location=located)
    return Outcome(" ".join((*notes, *count, *shown.notes, *left_out)), pictures, content, kind)
