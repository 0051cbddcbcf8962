"""Kernels in files: an image, a NumPy array or a table of numbers."""

import io
import math
import os
from pathlib import Path

import numpy as np
from numpy.lib import format as npy
from numpy.typing import ArrayLike

from ..errors import DeblurError
from ..images import Array
from ..kernels import LARGEST_SIDE, as_kernel
from .decoding import decode, upright
from .formats import image_format
from .metadata import Declared
from .source import Source, read_bytes
from .strips import scaled
from .table import read_table
from .writing import encode_image, write_whole

MOST_TEXT_MEGABYTES = 8


def load_kernel(source: Source) -> Array:
    """Return the kernel in an image, a `.npy` file or a text table, as float32 of sum 1.

    In an image, black is no blur. The content decides the format.
    """
    data = read_bytes(source)
    if data.startswith(npy.MAGIC_PREFIX):
        values = _from_npy(data)
    elif data.startswith((b"PK\x03\x04", b"MATLAB", b"\xd0\xcf\x11\xe0")):
        raise DeblurError(
            "This is a workbook, a .mat file or an .npz archive. Save the kernel as CSV or .npy."
        )
    elif image_format(data):
        values = _from_image(data)
    elif len(data) > MOST_TEXT_MEGABYTES * 2**20:
        raise DeblurError(f"A table can be {MOST_TEXT_MEGABYTES} MB at most. Save it as .npy.")
    else:
        values = read_table(data)
    _check_shape(values.shape)
    return as_kernel(values).astype(np.float32)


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
        values = np.load(io.BytesIO(data), allow_pickle=False)
    except DeblurError:
        raise
    except Exception as error:  # The header is Python source, and fails in as many ways.
        raise DeblurError("This .npy file is truncated or damaged. Save it again.") from error
    return values[..., 0] if values.shape[2:] == (1,) else np.atleast_2d(values)


def _from_image(data: bytes) -> Array:
    """Take the stored values as they are: a kernel is amounts, not colours."""
    stored = decode(data)
    orientation = Declared(stored).orientation
    _check_shape(stored.samples.shape)
    values = scaled(upright(stored.samples, orientation), stored.bits)
    if stored.alpha is not None and not stored.premultiplied:
        values *= scaled(upright(stored.alpha, orientation), stored.bits)
    return values[..., 0] if np.all(values == values[..., :1]) else values
