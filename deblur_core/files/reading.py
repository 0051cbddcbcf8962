"""The one reader that every image goes through."""

from dataclasses import dataclass

import numpy as np

from ..errors import DeblurError
from ..images import Array, as_numbers
from . import decode_common, decode_heic, decode_tiff
from .colour import to_srgb
from .formats import READABLE, image_format
from .source import Source, read_bytes
from .stored import Stored

# By EXIF orientation: swap the axes, then the step down the rows and along the columns.
TURNS = {
    2: (False, 1, -1),
    3: (False, -1, -1),
    4: (False, -1, 1),
    5: (True, 1, 1),
    6: (True, 1, -1),
    7: (True, -1, -1),
    8: (True, -1, 1),
}


@dataclass(frozen=True, eq=False)
class Picture:
    """An image with its file's bits per sample and text fields, and what reading did to it."""

    image: Array
    bits: int
    text: dict[str, str]
    notes: tuple[str, ...]


def load_image(source: Source) -> Array:
    """Return the picture in a file, given as a path or as bytes.

    It comes back as float32, (H, W) or (H, W, 3), from 0 to 1, upright and in sRGB. The content
    decides the format. Transparency is laid over white, and only a first frame is read.
    """
    return read_picture(source).image


def read_picture(source: Source) -> Picture:
    """Return what `load_image` does, with what a page or a command should tell of it."""
    stored = decode(read_bytes(source))
    notes: list[str] = []
    image = scaled(upright(stored.samples, stored), stored.bits)
    if stored.samples.dtype.kind in "fi":
        _bring_into_range(image, notes)
    alpha = None
    if stored.alpha is not None:
        alpha = np.clip(np.nan_to_num(scaled(upright(stored.alpha, stored), stored.bits)), 0, 1)
        if stored.premultiplied:
            image = np.minimum(image / np.maximum(alpha, 1e-6), 1)
    image = to_srgb(image, stored, notes)
    if alpha is not None and alpha.min() < 1:
        image = image * alpha + (1 - alpha)
        notes.append("Transparent areas were laid over white.")
    if stored.frames > 1:
        notes.append("The file holds several frames or pages; only the first was read.")
    image = np.ascontiguousarray(image[..., 0] if image.shape[2] == 1 else image)
    return Picture(image, stored.bits, stored.text, tuple(notes))


def decode(data: bytes) -> Stored:
    """Return the first picture in a file of any readable format."""
    kind = image_format(data)
    if kind is None:
        raise DeblurError(
            f"This file is not an image that can be read. Use one of: {', '.join(READABLE)}."
        )
    try:
        if kind == "TIFF":
            return decode_tiff.decode(data)
        return decode_heic.decode(data) if kind == "HEIC" else decode_common.decode(data, kind)
    except DeblurError:
        raise
    except Exception as error:  # Decoders raise nearly anything on damaged input.
        raise DeblurError(
            f"This {kind} file is truncated or damaged. Copy or export it again."
        ) from error


def upright(samples: Array, stored: Stored) -> Array:
    """Return the samples turned and mirrored as the file asks."""
    code = stored.orientation if isinstance(stored.orientation, int) else 1
    swap, down, across = TURNS.get(code, (False, 1, 1))
    return (samples.swapaxes(0, 1) if swap else samples)[::down, ::across]


def scaled(samples: Array, bits: int) -> Array:
    """Return a float32 copy, with an integer format's top code as 1."""
    with np.errstate(over="ignore", invalid="ignore"):
        image = np.array(samples, np.float32, order="C")
    if samples.dtype.kind != "f":
        image /= 2**bits - 1
    return image


def _bring_into_range(image: Array, notes: list[str]) -> None:
    as_numbers(image.reshape(len(image), -1), "image")
    low, high = float(image.min()), float(image.max())
    if high > 1.5:
        image /= high
        notes.append(f"Values ran up to {high:g}, which was taken as white.")
    if low < 0 or 1 < high <= 1.5:
        np.clip(image, 0, 1, out=image)
        notes.append("Values outside 0 to 1 were clipped.")
