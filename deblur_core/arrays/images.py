"""Images as arrays. Callers see (H, W) or (H, W, 3); the numerics see planes, (C, H, W)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from ..errors import DeblurError

Array = NDArray[Any]
Shape = tuple[int, int]

LUMA = (0.299, 0.587, 0.114)
# Squares of larger values, summed over an image, overflow float32.
LARGEST_VALUE = 1e12
# A large image is worked on this many values at a time, 4 MB, so it is never held twice in floats.
STRIP_VALUES = 2**20
# Pillow's modes whose numbers are grey levels or red, green and blue.
PLAIN_MODES = "1", "L", "I", "F", "RGB"


def as_numbers(values: ArrayLike, what: str, signal: bool = False) -> Array:
    """Return `values` as a finite, real, non-empty array of one or three channels.

    Where a 1-D `signal` is allowed, it becomes a single row.
    """
    if isinstance(values, Image.Image) and values.mode.split(";")[0] not in PLAIN_MODES:
        raise DeblurError(
            f"The {what} is a Pillow image of mode {values.mode}, whose numbers are not its "
            'colours. Pass image.convert("RGB"), or read its file with load_image.'
        )
    try:
        array = np.asarray(values)
    except ValueError:
        raise DeblurError(f"The {what}'s rows differ in length. Give a full rectangle.") from None
    if array.dtype.kind not in "biuf":
        raise DeblurError(
            f"The {what} must be an array of real numbers, not {type(values).__name__} "
            f"of {array.dtype}. Load a file first if that is what you have."
        )
    if signal and array.ndim == 1:
        array = array[None]
    if not (array.ndim == 2 or (array.ndim == 3 and array.shape[2] == 3)) or array.size == 0:
        raise DeblurError(
            f"The {what} has shape {array.shape}. "
            "Give (height, width) for grey or (height, width, 3) for colour."
        )
    if array.dtype.kind == "f":
        largest = max(float(array.max()), -float(array.min()))
        if not np.isfinite(largest):
            raise DeblurError(
                f"The {what} has {np.count_nonzero(~np.isfinite(array))} NaN or infinite values. "
                "Replace them with numbers, for example with numpy.nan_to_num."
            )
        if largest > LARGEST_VALUE:
            raise DeblurError(f"The {what} has values as large as {largest:g}. Scale it to 0..1.")
    return array


def white_of(samples: Array) -> int:
    """Return the value of white in the samples' type: an integer type's largest, or else 1."""
    return np.iinfo(samples.dtype).max if samples.dtype.kind in "iu" else 1


def as_image(image: ArrayLike, what: str = "image") -> Array:
    """Return a checked float image. Integers are scaled by their range; float64 stays float64."""
    array = as_numbers(image, what)
    if array.dtype.kind in "iu":
        return np.divide(array, white_of(array), dtype=np.float32)
    return array.astype(np.float64 if array.itemsize >= 8 else np.float32, copy=False)


def as_mask(mask: ArrayLike | None, image: Array) -> Array | None:
    """Return a checked mask for the image: true or false for each of its pixels."""
    if mask is None:
        return None
    array = as_numbers(mask, "mask of spared pixels")
    if array.shape != image.shape[:2]:
        raise DeblurError(
            f"The mask of spared pixels has shape {array.shape}. "
            f"Give one of the image's height and width, {image.shape[:2]}."
        )
    return array.astype(bool, copy=False)


def to_planes(image: Array) -> Array:
    """Return the image as contiguous planes, (C, H, W)."""
    return np.ascontiguousarray(image[None] if image.ndim == 2 else image.transpose(2, 0, 1))


def from_planes(planes: Array) -> Array:
    """Return planes as an image, (H, W) or (H, W, 3)."""
    image = planes[0] if len(planes) == 1 else planes.transpose(1, 2, 0)
    if image.flags.c_contiguous or image.ndim == 2:
        return np.ascontiguousarray(image)
    return np.stack(list(planes), axis=-1)


def to_grey(image: Array) -> Array:
    """Return 0.299 R + 0.587 G + 0.114 B. A grey image is returned as it is."""
    if image.ndim == 2:
        return image
    return LUMA[0] * image[..., 0] + LUMA[1] * image[..., 1] + LUMA[2] * image[..., 2]


def to_linear(image: Array) -> Array:
    """Return the light that sRGB values stand for. The curve goes on past 0 and 1."""
    light = np.abs(image) + 0.055
    light /= 1.055
    return np.divide(image, 12.92, out=_raised(light, 2.4), where=image <= 0.04045)


def from_linear(light: Array) -> Array:
    """Return the sRGB values for amounts of light: the inverse of `to_linear`."""
    curved = _raised(np.maximum(light, 0.003), 1 / 2.4)
    curved *= 1.055
    curved -= 0.055
    return np.multiply(light, 12.92, out=curved, where=light <= 0.0031308)


def _raised(base: Array, power: float) -> Array:
    """Raise positive numbers in place. Most processors vectorise exp and log, but not `**`."""
    base = np.asarray(base)
    np.log(base, out=base)
    base *= power
    return np.exp(base, out=base)


def strips(image: Array) -> Iterator[slice]:
    """Yield the rows of each strip."""
    step = max(1, STRIP_VALUES * len(image) // max(image.size, 1))
    return (slice(top, min(top + step, len(image))) for top in range(0, len(image), step))


def quantise(image: Array, bit_depth: int = 8) -> Array:
    """Clip to 0..1 and round to unsigned integers of 8 or 16 bits."""
    samples = np.empty_like(image, np.uint8 if bit_depth == 8 else np.uint16)
    for rows in strips(image):
        scaled = np.clip(image[rows], 0, 1)
        scaled *= 2**bit_depth - 1
        scaled += 0.5
        samples[rows] = scaled
    return samples


def stored_like(image: Array, samples: Array) -> Array:
    """Return a float image in the type of `samples`: rounded and clipped, unless that is float."""
    if samples.dtype.kind == "f":
        return image.astype(samples.dtype, copy=False)
    return quantise(image, 8 * samples.itemsize)


def dot(first: Array, second: Array) -> float:
    """Return the sum of products. Rows are summed apart, which keeps float32 accurate."""
    if first.ndim == 1:
        return float(np.einsum("i,i->", first, second, dtype=np.float64))
    return float(np.einsum("...i,...i->...", first, second).sum(dtype=np.float64))


def energy(values: Array) -> float:
    """Return the sum of squares."""
    return dot(values, values)
