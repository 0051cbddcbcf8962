"""Writing bare images. Nothing but pixels goes in, so no location data can."""

import os
import secrets
from pathlib import Path

from numpy.typing import ArrayLike

from ..errors import DeblurError
from ..images import as_numbers
from .encoding import Labels, check_depth, encode
from .strips import at_depth

SUFFIXES = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".tif": "TIFF", ".tiff": "TIFF"}


def save_image(path: str | os.PathLike[str], image: ArrayLike, bit_depth: int = 8) -> None:
    """Write the image, clipped to 0..1, as the PNG, JPEG or TIFF that the name ends with.

    PNG takes a `bit_depth` of 8 or 16; TIFF also takes 32, which is floating point.
    """
    write_whole(Path(path), encode_image(image, format_for(Path(path)), bit_depth))


def format_for(path: Path) -> str:
    """Return the format that a file name asks for."""
    if path.suffix.lower() not in SUFFIXES:
        raise DeblurError(f"The name to save under must end in one of: {', '.join(SUFFIXES)}.")
    return SUFFIXES[path.suffix.lower()]


def encode_image(
    image: ArrayLike, kind: str = "PNG", bit_depth: int = 8, text: dict[str, str] | None = None
) -> bytes:
    """Return the bytes of an image file. A PNG can carry `text` fields."""
    check_depth(kind, bit_depth)
    samples = at_depth(as_numbers(image, "image"), bit_depth)
    return encode(samples, kind, Labels(text=text or {}))


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that it is either complete or as it was, whatever interrupts."""
    partial = path.parent / f".{secrets.token_hex(8)}.partial"
    try:
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise DeblurError(
            f"The file cannot be written ({error.strerror}). "
            "Check that its folder exists, is writable and has room."
        ) from None
