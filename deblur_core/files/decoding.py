"""Handing a file to the decoder for its format."""

import contextlib
from collections.abc import Callable, Iterator
from itertools import chain

from ..arrays import memory
from ..arrays.images import Array
from ..errors import DeblurError
from .formats import avif, heic, jpeg, pillow, png, raw, tiff
from .formats.signatures import READABLE, image_format
from .source import check_planes
from .stored import Stored

DECODERS: dict[str, Callable[[bytes, bool], Stored]] = {
    "PNG": png.decode,
    "JPEG": jpeg.decode,
    "GIF": pillow.decode_gif,
    "BMP": pillow.decode_bmp,
    "WebP": pillow.decode_webp,
    "TIFF": tiff.decode,
    "AVIF": avif.decode,
    "HEIC": heic.decode,
    "RAW": raw.decode,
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
    with _explained(kind):
        stored = DECODERS[kind](data, reduce)
    stored.kind = stored.kind or kind
    return stored


def decode_all(data: bytes, reduce: bool = False) -> Iterator[Stored]:
    """Yield every plane in a file of any readable format."""
    kind, values = image_format(data), 0
    with _explained(str(kind)):
        if kind == "TIFF":
            planes = tiff.decode_all(data, reduce)
        else:
            first = decode(data, reduce)
            planes = chain([first], first.others)
        for count, stored in enumerate(planes, 1):
            check_planes(count, values := values + stored.samples.size)
            stored.kind = stored.kind or str(kind)
            yield stored


@contextlib.contextmanager
def _explained(kind: str) -> Iterator[None]:
    try:
        with memory.worded():
            yield
    except DeblurError:
        raise
    except Exception as error:  # Decoders raise nearly anything on damaged input.
        raise DeblurError(
            f"This {kind} file is truncated or damaged. Copy or export it again."
        ) from error


def upright(samples: Array, orientation: int) -> Array:
    """Return a view of the samples, turned and mirrored as the file asks."""
    swap, down, across = TURNS.get(orientation, (False, 1, 1))
    return (samples.swapaxes(0, 1) if swap else samples)[::down, ::across]
