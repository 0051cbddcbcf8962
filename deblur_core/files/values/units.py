"""The units of a file whose values are measurements."""

from dataclasses import dataclass

import numpy as np

from ...arrays.images import Array, strips
from ..strips import scaled

# The next type that holds larger values, of those that ImageJ and OME readers know.
WIDER = {
    "uint8": "uint16",
    "int8": "int16",
    **dict.fromkeys(("uint16", "int16", "float16"), "float32"),
    **dict.fromkeys(("uint32", "int32", "uint64", "int64", "float32"), "float64"),
}


@dataclass(frozen=True)
class Units:
    """The name of the file's number type, and the value in it that 1 stands for."""

    dtype: str
    white: float

    def type_for(self, image: Array) -> np.dtype:
        """Return the file's type or, if the image's values outgrow that, a wider one.

        A count below zero is only ringing, and is no reason to give up an unsigned type.
        """
        ends = np.array([image.min(), image.max()])
        low, high = (ends if ends.dtype.kind == "f" else scaled(ends)).astype(float) * self.white
        number = np.dtype(self.dtype)
        low = max(low, 0) if number.kind == "u" else low
        while number.name in WIDER:
            least, greatest = _limits(number)
            if least - 0.5 <= low and high <= greatest + 0.5:
                break
            number = np.dtype(WIDER[number.name])
        return number

    def stored(self, image: Array, number: np.dtype) -> Array:
        """Return an image in the file's units, as numbers of a type that holds it."""
        result, (low, high) = np.empty(image.shape, number), _limits(number)
        low = 0 if np.dtype(self.dtype).kind == "u" else low
        for rows in strips(image):
            part = image[rows] if image.dtype.kind == "f" else scaled(image[rows])
            values = np.clip(part.astype(np.float64) * self.white, low, high)
            result[rows] = values if number.kind == "f" else np.rint(values)
        return result


def _limits(number: np.dtype) -> tuple[float, float]:
    limits = np.finfo(number) if number.kind == "f" else np.iinfo(number)
    # The largest 64-bit integer rounds up to a float that the type cannot hold.
    return float(limits.min), float(np.nextafter(float(limits.max), 0))
