"""Getting a file's bytes, and the limits on what is read."""

import os
from pathlib import Path
from typing import BinaryIO

from ..errors import DeblurError

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO

MOST_MEGABYTES = 400
MOST_MEGAPIXELS = 110
LONGEST_SIDE = 30_000
# Phones go up to 200 megapixels. Most formats must be decoded whole before they can be reduced.
MOST_REDUCIBLE_MEGAPIXELS = 260
# A reduced copy is about the size that works throughout: half each way, for 200 megapixels.
MOST_REDUCED_MEGAPIXELS = 55
# Every plane is held in floats, before and after, which at this many values is over 3 GB.
MOST_PLANES, MOST_STACK_VALUES = 10_000, 400_000_000
# JPEG can be decoded straight to these fractions.
REDUCTIONS = 2, 4, 8
LIMITS = f"The limits are {MOST_MEGAPIXELS} megapixels and {LONGEST_SIDE} px a side."


class ReducibleError(DeblurError):
    """A picture past the limits that can be read with `reduce=True`. Sizes are (width, height)."""

    def __init__(self, size: tuple[int, int], reduced: tuple[int, int]) -> None:
        super().__init__(size, reduced)
        self.size, self.reduced = size, reduced

    def __str__(self) -> str:
        return (
            "The image is too large: {} × {} px. {} Crop it, or ask for a reduced copy of {} × {} "
            "px: --reduce in the command, reduce=True in Python."
        ).format(*self.size, LIMITS, *self.reduced)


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


def check_size(width: int, height: int, reduce: bool = False) -> int:
    """Refuse a picture past the limits, or return how many times to `reduce` it each way.

    Decoders call this with the header's figures.
    """
    if min(width, height) < 1:
        raise DeblurError("The image has no pixels. Export it again.")
    if _fits(width, height, MOST_MEGAPIXELS):
        return 1
    for factor in REDUCTIONS if width * height <= MOST_REDUCIBLE_MEGAPIXELS * 10**6 else ():
        reduced = -(-width // factor), -(-height // factor)
        if _fits(*reduced, MOST_REDUCED_MEGAPIXELS):
            if reduce:
                return factor
            raise ReducibleError((width, height), reduced)
    raise DeblurError(
        f"The image is too large: {width} × {height} px. {LIMITS} Crop it or scale it down."
    )


def check_planes(count: int, values: int) -> None:
    """Refuse a file of several planes that together, with so many `values`, are past the limits."""
    if count > 1 and (count > MOST_PLANES or values > MOST_STACK_VALUES):
        raise DeblurError(
            f"The file is too large: {count:,} planes with {values / 1e6:,.0f} million values. The "
            f"limits are {MOST_PLANES:,} and {MOST_STACK_VALUES // 10**6} million. Split it."
        )


def _fits(width: int, height: int, megapixels: int) -> bool:
    return width * height <= megapixels * 10**6 and max(width, height) <= LONGEST_SIDE
