"""Kernels in files: an image, a NumPy array or a table of numbers."""

import io
import math
import os
from pathlib import Path

import numpy as np
from numpy.lib import format as npy
from numpy.typing import ArrayLike

from ...arrays import memory
from ...arrays.images import Array, as_numbers
from ...errors import DeblurError
from ...kernels import LARGEST_SIDE, as_kernel
from ..containers.png_chunks import chunks
from ..decoding import decode, decode_all, upright
from ..formats.signatures import image_format
from ..metadata.exif import Declared
from ..planes.stack import Stack
from ..source import ReducibleError, Source, read_bytes
from ..stored import Stored
from ..strips import scaled
from ..writing import encode_image, write_whole
from .faults import corrected
from .stated import StatedKernel, in_focus
from .table import read_table

KERNEL_SUFFIXES = ".png", ".csv", ".npy"
MOST_TEXT_MEGABYTES = 8
# Our arrays sum to 1 within float32's rounding. The zlib header of our PNGs says "fast", 1, where
# other programs' say "default" or "fastest".
OWN_SUM_ERROR, OWN_EFFORT = 1e-6, 1


def load_kernel(source: Source) -> Array:
    """Return the kernel in an image, a `.npy` file or a text table, as float32 of sum 1.

    In an image, black is no blur. The content decides the format. A measured kernel in an image
    or an array is taken off its camera's offset, and centred if it is split over the corners.
    """
    return read_kernel(source)[0]


def read_kernel(source: Source) -> tuple[Array, tuple[str, ...]]:
    """Return what `load_kernel` does, with notes on what was corrected or looks wrong."""
    stated = read_stated_kernel(source)
    return stated.single(), stated.notes


def read_stated_kernel(source: Source) -> StatedKernel:
    """Return a file's kernel with its channels and pixel size, to be fitted to an image."""
    data, is_table, size = read_bytes(source), False, None
    if data.startswith(npy.MAGIC_PREFIX):
        channels = [[_from_npy(data)]]
    elif data.startswith((b"PK\x03\x04", b"MATLAB", b"\xd0\xcf\x11\xe0")):
        raise DeblurError(
            "This is a workbook, a .mat file or an .npz archive. Save the kernel as CSV or .npy."
        )
    elif image_format(data):
        channels, size = _from_image(data)
    elif len(data) > MOST_TEXT_MEGABYTES * 2**20:
        raise DeblurError(f"A table can be {MOST_TEXT_MEGABYTES} MB at most. Save it as .npy.")
    else:
        channels, is_table = [[read_table(data)]], True
    kernels, notes = [], []
    for planes in channels:
        number = in_focus(planes) if len(planes) > 1 else 0
        if len(planes) > 1:
            notes.append(
                f"The kernel has {len(planes)} planes. Number {number + 1}, in focus, was used."
            )
        values = planes[number]
        _check_shape(values.shape)
        mended, faults = corrected(as_numbers(values, "kernel").astype(np.float64))
        if faults and (is_table or is_own_kernel(data)):
            remedy = "It was used as it is. To have that corrected, save it as a TIFF."
        else:
            values, remedy = mended, "That was corrected."
        if faults:
            notes.append(f"The kernel {', and '.join(faults)}. {remedy}")
        kernels.append(as_kernel(values).astype(np.float32))
    return StatedKernel(tuple(kernels), size, tuple(dict.fromkeys(notes)))


def is_own_kernel(data: bytes) -> bool:
    """Return whether an image or array file is as `encode_kernel` writes them.

    Those are never corrected, since a key made from a picture can look like anything.
    """
    if data.startswith(npy.MAGIC_PREFIX):
        values = _from_npy(data)
        sums = values.sum(axis=(0, 1), dtype=np.float64)
        return values.dtype == np.float32 and np.allclose(sums, 1, 0, OWN_SUM_ERROR)
    if not data.startswith(b"\x89PNG"):
        return False
    found = list(chunks(data))
    is_bare = {name for name, _ in found} == {b"IHDR", b"IDAT", b"IEND"}
    if not (is_bare and data[24] == 16 and found[1][1][9] >> 6 == OWN_EFFORT):
        return False
    return bool(decode(data).samples.max() == 2**16 - 1)


def save_kernel(path: str | os.PathLike[str], kernel: ArrayLike) -> None:
    """Write the kernel as the `.csv`, `.npy` or 16-bit `.png` that the name ends with."""
    write_whole(Path(path), encode_kernel(kernel, Path(path).suffix.lower()))


def encode_kernel(kernel: ArrayLike, suffix: str) -> bytes:
    """Return the bytes of a kernel file."""
    values, buffer = as_kernel(kernel).astype(np.float32), io.BytesIO()
    if suffix == ".npy":
        np.save(buffer, values)
    elif suffix == ".csv" and values.ndim == 2:
        np.savetxt(buffer, values, "%.8e", ",")
    elif suffix == ".png" and values.min() >= 0:
        return encode_image(values / values.max(), "PNG", 16)
    else:
        raise DeblurError(
            "A kernel is saved as .npy, as .csv if it is grey, or as .png if it has no "
            "negative values. Use one of those endings."
        )
    return buffer.getvalue()


def _check_shape(shape: tuple[int, ...]) -> None:
    if max(shape, default=0) > LARGEST_SIDE or math.prod(shape) > 3 * LARGEST_SIDE**2:
        raise DeblurError(
            f"The kernel is too large: {' × '.join(map(str, shape))}, and the limit is "
            f"{LARGEST_SIDE} px a side. Crop it to the blur itself."
        )


def _from_npy(data: bytes) -> Array:
    file = io.BytesIO(data)
    try:
        first = npy.read_magic(file) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(file)
        if dtype.kind not in "biuf":
            raise DeblurError(
                "This .npy file holds pickled objects or something else that is not real "
                "numbers, and was not loaded. Save a plain numeric array."
            )
        _check_shape(shape)
        with memory.worded():
            values = np.load(io.BytesIO(data), allow_pickle=False)
    except DeblurError:
        raise
    except Exception as error:  # The header is Python source, and fails in as many ways.
        raise DeblurError("This .npy file is truncated or damaged. Save it again.") from error
    return values[..., 0] if values.shape[2:] == (1,) else np.atleast_2d(values)


def _from_image(data: bytes) -> tuple[list[list[Array]], tuple[float, float] | None]:
    """Return the planes of each channel, and the size of a pixel."""
    planes = []
    try:
        for stored in decode_all(data):
            _check_shape(stored.samples.shape)
            planes.append(stored)
    except ReducibleError as error:
        # A reduced copy would be another blur.
        _check_shape(error.size[::-1])
        raise
    stack = Stack.decoded(planes)
    channels: list[list[Array]] = [[] for _ in range(stack.channels)]
    for number, stored in enumerate(planes):
        channels[stack.channel_of(number)].append(_amounts(stored))
    return channels, stack.planes[0].metadata.pixel_size


def _amounts(stored: Stored) -> Array:
    """Take the stored values as they are: a kernel is amounts, not colours."""
    orientation = Declared(stored).orientation
    values = scaled(upright(stored.samples, orientation), stored.bits)
    if stored.alpha is not None and not stored.premultiplied:
        values *= scaled(upright(stored.alpha, orientation), stored.bits)
    return values[..., 0] if np.all(values == values[..., :1]) else values
