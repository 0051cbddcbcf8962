"""The units of a TIFF whose values are measurements: floats, signed or 32-bit integers."""

from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array
from .strips import scaled, strips


@dataclass(frozen=True)
class Units:
    """The name of the file's number type, and the value in it that 1 stands for."""

    dtype: str
    white: float

    def stored(self, image: Array) -> Array:
        """Return an image in the file's type and units, clipped only to what that type holds."""
        result = np.empty(image.shape, self.dtype)
        is_float = result.dtype.kind == "f"
        limits = np.finfo(result.dtype) if is_float else np.iinfo(result.dtype)
        # The largest 64-bit integer rounds up to a float that the type cannot hold.
        low, high = float(limits.min), np.nextafter(float(limits.max), 0)
        for rows in strips(image):
            part = image[rows] if image.dtype.kind == "f" else scaled(image[rows])
            values = np.clip(part.astype(np.float64) * self.white, low, high)
            result[rows] = values if is_float else np.rint(values)
        return result
