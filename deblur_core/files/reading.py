"""Reading an image as the numerics and the screen want it: float32, in sRGB and opaque."""

from dataclasses import dataclass

from ..arrays import memory
from ..arrays.images import Array
from ..errors import DeblurError
from .original import CLIPPED, SCALED, Original, is_past_range, read_original
from .source import Source

OVER_WHITE = "Transparent areas were laid over white."


@dataclass(frozen=True, eq=False)
class Picture:
    """An image with its file's bits per sample and text fields, and what reading did to it."""

    image: Array
    bits: int
    text: dict[str, str]
    notes: tuple[str, ...]


def load_image(source: Source, *, reduce: bool = False) -> Array:
    """Return the picture in a file, given as a path or as bytes.

    It comes back as float32, (H, W) or (H, W, 3), from 0 to 1, upright and in sRGB. A TIFF's
    values below 0 or above 1 are not clipped. The content decides the format. Transparency is laid
    over white, and only a first frame is read. With `reduce`, a photo past the size limit comes
    back smaller instead of being refused.
    """
    original = read_original(source, reduce)
    if original.gaps:
        raise DeblurError(
            "The image has missing values, such as NaN. Read it with "
            "deblur_core.files.read_original, which fills them in and remembers them."
        )
    with memory.worded():
        image = original.in_srgb()
        if original.units and is_past_range(original.samples):
            # What lies past the range has no colour to convert, and is carried over as it is.
            excess = original.samples - original.samples.clip(0, 1)
            if original.alpha is not None:
                excess = (excess.T * original.alpha.T).T
            if not original.table or original.table.colours is None:
                image += -excess if original.table else excess
    return image


@memory.worded()
def read_picture(source: Source, reduce: bool = False) -> Picture:
    """Return what `load_image` does, within 0 to 1, with what a user should be told of it."""
    return as_picture(read_original(source, reduce))


def as_picture(original: Original) -> Picture:
    """Return a file that has been read already, in sRGB and opaque."""
    notes = original.notes if original.alpha is None else (OVER_WHITE, *original.notes)
    if original.units and original.units.dtype.startswith("float") and original.units.white != 1:
        notes = (*notes, SCALED.format(original.units.white))
    if original.units and is_past_range(original.samples):
        notes = (*notes, CLIPPED)
    return Picture(original.in_srgb(), original.bits, original.text, notes)
