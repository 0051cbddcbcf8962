"""One file of a batch, fixed from its bytes to its copy's. It runs in a process of its own."""

from dataclasses import dataclass

import deblur_core as dc
from deblur_core.files import export_notes, export_photo, usual_format
from deblur_core.images import Array, as_image, quantise
from deblur_core.resample import shrink_to
from deblur_core.running import Progress

from ..serving.readers import read_own_photo

THUMBNAIL_SIDE = 560


@dataclass(frozen=True, eq=False)
class Outcome:
    """What is to be said of a file. If it was read: small pictures, and its copy in some format."""

    verdict: str
    pictures: tuple[Array, ...] = ()
    content: bytes = b""
    kind: str = ""


def fixed(name: str, data: bytes, progress: Progress) -> Outcome:
    """Return the file's copy, with a picture of it before, and after if it was changed."""
    photo = read_own_photo(name, data)
    original = photo.original
    assert original
    result = dc.restore(photo.samples, spared=original.transparent, progress=progress)
    step = slice(None, None, max(1, max(photo.samples.shape) // (3 * THUMBNAIL_SIDE)))
    every = step, step
    shown = [photo.samples] + [result.image] * (result.kernel.size > 1)
    pictures = tuple(
        quantise(shrink_to(as_image(photo.on_screen(every, image[every])), THUMBNAIL_SIDE))
        for image in shown
    )
    kind = usual_format(original)
    verdict = " ".join((*result.notes, *photo.notes, *export_notes(original, kind)))
    return Outcome(verdict, pictures, export_photo(original, result.image, kind), kind)
