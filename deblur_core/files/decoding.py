"""Handing a file to the decoder for its format."""

from collections.abc import Callable

from .. import memory
from ..errors import DeblurError
from ..images import Array
from . import (
    decode_avif,
    decode_common,
    decode_heic,
    decode_jpeg,
    decode_png,
    decode_raw,
    decode_tiff,
)
from .formats import READABLE, image_format
from .stored import Stored

DECODERS: dict[str, Callable[[bytes, bool], Stored]] = {
    "PNG": decode_png.decode,
    "JPEG": decode_jpeg.decode,
    "GIF": decode_common.decode_gif,
    "BMP": decode_common.decode_bmp,
    "WebP": decode_common.decode_webp,
    "TIFF": decode_tiff.decode,
    "AVIF": decode_avif.decode,
    "HEIC": decode_heic.decode,
    "RAW": decode_raw.decode,
}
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


def decode(data: bytes, reduce: bool = False) -> Stored:
    """Return the first picture in a file of any readable format."""
    kind = image_format(data)
    if kind is None:
        raise DeblurError(
            f"This file is not an image that can be read. Use one of: {', '.join(READABLE)}."
        )
    try:
        with memory.worded():
            stored = DECODERS[kind](data, reduce)
    except DeblurError:
        raise
    except Exception as error:  # Decoders raise nearly anything on damaged input.
        raise DeblurError(
            f"This {kind} file is truncated or damaged. Copy or export it again."
        ) from error
    stored.kind = stored.kind or kind
    return stored


def upright(samples: Array, orientation: int) -> Array:
    """Return a view of the samples, turned and mirrored as the file asks."""
    swap, down, across = TURNS.get(orientation, (False, 1, 1))
    return (samples.swapaxes(0, 1) if swap else samples)[::down, ::across]
