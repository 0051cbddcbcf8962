"""One photo of a batch, from its samples to its copy's bytes. It runs in a process of its own."""

from dataclasses import dataclass

import deblur_core as dc
from deblur_core.arrays.images import Array, as_image, quantise
from deblur_core.arrays.resample import shrink_to
from deblur_core.arrays.running import Progress
from deblur_core.files import export_notes, export_photo, usual_format
from deblur_core.photos.networks import MISSING
from deblur_core.restoration import Recipe, Recipes

from ...serving.readers import Photo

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
class Order:
    """All that it takes to make what the page showed of a photo, but for the photo itself.

    With no `recipe`, the page showed it unchanged.
    """

    estimate: dc.Estimate
    recipe: Recipe | Recipes | None
    kind: str
    keep_location: bool


def unaided(photo: Photo, progress: Progress) -> Outcome:
    """Return the photo's copy with the blur that is found in it undone."""
    assert photo.original
    result = dc.restore(photo.samples, spared=photo.original.transparent, progress=progress)
    # The page says that once, for all the photos.
    notes = tuple(note for note in result.notes if note != MISSING)
    after = result.image if result.kernel.size > 1 else None
    return _outcome(photo, after, notes, usual_format(photo.original))


def as_ordered(photo: Photo, order: Order, progress: Progress) -> Outcome:
    """Return the photo's copy as the visitor corrected it."""
    assert photo.original
    after, notes = None, (str(order.estimate),)
    if order.recipe:
        after = order.recipe.frame(photo.samples, photo.original.transparent, progress)
        notes = (CORRECTED,)
    return _outcome(photo, after, notes, order.kind, order.keep_location)


def _outcome(
    photo: Photo, after: Array | None, notes: tuple[str, ...], kind: str, located: bool = False
) -> Outcome:
    """Return the copy, with a picture of the photo before, and after if it was changed."""
    assert photo.original
    images = [photo.samples] if after is None else [photo.samples, after]
    step = slice(None, None, max(1, max(photo.samples.shape) // (3 * THUMBNAIL_SIDE)))
    every = step, step
    pictures = tuple(
        quantise(shrink_to(as_image(photo.on_screen(every, image[every])), THUMBNAIL_SIDE))
        for image in images
    )
    left_out = export_notes(photo.original, kind, keep_location=located)
    content = export_photo(photo.original, images[-1], kind, keep_location=located)
    return Outcome(" ".join((*notes, *photo.notes, *left_out)), pictures, content, kind)
