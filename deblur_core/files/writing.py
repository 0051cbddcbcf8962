"""Writing bare images. Nothing but pixels goes in, so no location data can."""

import contextlib
import errno
import os
import secrets
from collections.abc import Iterator
from pathlib import Path

from numpy.typing import ArrayLike

from ..arrays import memory
from ..arrays.images import as_numbers
from ..arrays.scale import as_unit_samples
from ..errors import DeblurError
from .encoding import check_depth, encode
from .metadata.labels import Labels
from .strips import at_depth

SUFFIXES = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG", ".tif": "TIFF", ".tiff": "TIFF"}
# By the system's reason for refusing a file, what to do about it.
REMEDIES = {
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT), "Free some room, or choose another disk."),
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), "Choose a folder that is writable."),
}


def save_image(path: str | os.PathLike[str], image: ArrayLike, bit_depth: int = 8) -> None:
    """Write the image, clipped to 0..1, as the PNG, JPEG or TIFF that the name ends with.

    PNG takes a `bit_depth` of 8 or 16; TIFF also takes 32, which is floating point.
    """
    write_whole(Path(path), encode_image(as_unit_samples(image), format_for(Path(path)), bit_depth))


def format_for(path: Path) -> str:
    """Return the format that a file name asks for."""
    if path.suffix.lower() not in SUFFIXES:
        raise DeblurError(f"The name to save under must end in one of: {', '.join(SUFFIXES)}.")
    return SUFFIXES[path.suffix.lower()]


@memory.worded()
def encode_image(
    image: ArrayLike, kind: str = "PNG", bit_depth: int = 8, text: dict[str, str] | None = None
) -> bytes:
    """Return the bytes of an image file. A PNG can carry `text` fields."""
    check_depth(kind, bit_depth)
    samples = at_depth(as_numbers(image, "image"), bit_depth)
    return encode(samples, kind, Labels(text=text or {}))


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that it is either complete or as it was, whatever interrupts."""
    partial = _partial_in(path.parent)
    with _explained():
        try:
            with partial.open("wb") as file:
                file.write(data)
                # A network drive may say only now that it is full, while the old file stands.
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


def prepare_folder(folder: Path) -> None:
    """Make a folder if need be, and refuse one that takes no file, before any long work for it."""
    with _explained():
        folder.mkdir(parents=True, exist_ok=True)
        probe = _partial_in(folder)
        try:
            probe.write_bytes(b"\0")
        finally:
            probe.unlink(missing_ok=True)


def _partial_in(folder: Path) -> Path:
    return folder / f".{secrets.token_hex(8)}.partial"


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        otherwise = "Check that its folder exists, is writable and has room."
        remedy = REMEDIES.get(error.errno or 0, otherwise)
        raise DeblurError(f"The output cannot be written ({error.strerror}). {remedy}") from None
