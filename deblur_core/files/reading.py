"""Reading an image as the numerics and the screen want it: float32, in sRGB and opaque."""

from dataclasses import dataclass

from ..arrays import memory
from ..arrays.images import Array
from .original import CLIPPED, Original, is_past_range, read_original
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

    It comes back as float32, (H, W) or (H, W, 3), from 0 to 1, upright and in sRGB. The content
    decides the format. Transparency is laid over white, and only a first frame is read. With
    `reduce`, a photo past the size limit comes back smaller instead of being refused.
    """
    return read_picture(source, reduce).image


@memory.worded()
def read_picture(source: Source, reduce: bool = False) -> Picture:
    """Return what `load_image` does, with what a page or a command should tell of it."""
    return as_picture(read_original(source, reduce))


def as_picture(original: Original) -> Picture:
    """Return a file that has been read already, in sRGB and opaque."""
    notes = original.notes if original.alpha is None else (OVER_WHITE, *original.notes)
    if original.units and is_past_range(original.samples):
        notes = (*notes, CLIPPED)
    return Picture(original.in_srgb(), original.bits, original.text, notes)
