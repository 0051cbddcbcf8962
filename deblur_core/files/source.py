"""Getting a file's bytes, and the limits on what is read."""

import os
from pathlib import Path
from typing import BinaryIO

from ..errors import DeblurError

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO

MOST_MEGABYTES = 400
MOST_MEGAPIXELS = 110
LONGEST_SIDE = 30_000


def read_bytes(source: Source) -> bytes:
    """Return the content of a path, an open file or a bytes-like object."""
    if isinstance(source, str | os.PathLike):
        try:
            _check_length(Path(source).stat().st_size)
            data = Path(source).read_bytes()
        except OSError as error:
            raise DeblurError(
                f"The file cannot be read ({error.strerror}). Check its name and permissions."
            ) from None
    elif isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif hasattr(source, "read"):
        data = source.read()
    else:
        raise DeblurError(f"Give a path or a file's bytes, not {type(source).__name__}.")
    _check_length(len(data))
    if not data:
        raise DeblurError("The file is empty (0 bytes). Copy or download it again.")
    return data


def _check_length(length: int) -> None:
    if length > MOST_MEGABYTES * 2**20:
        raise DeblurError(
            f"The file is too large: {length / 2**20:.0f} MB, and the limit is "
            f"{MOST_MEGABYTES} MB. Crop it, or save it as JPEG."
        )


def check_size(width: int, height: int) -> None:
    """Refuse a picture past the limits. Decoders call this with the header's figures."""
    if width * height > MOST_MEGAPIXELS * 10**6 or max(width, height) > LONGEST_SIDE:
        raise DeblurError(
            f"The image is too large: {width} × {height} px. The limits are {MOST_MEGAPIXELS} "
            f"megapixels and {LONGEST_SIDE} px a side. Crop it or scale it down."
        )
    if min(width, height) < 1:
        raise DeblurError("The image has no pixels. Export it again.")
