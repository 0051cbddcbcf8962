"""Images as 16-bit binary PGM or PPM.

Nothing is compressed, so a file's size tells of the image's dimensions alone, and every release
reads the same numbers. MATLAB, ImageJ and Pillow open them.
"""

import re

import numpy as np

from ...arrays.images import Array
from ...errors import DeblurError

LONGEST_SIDE = 512
HEADER = re.compile(rb"P([56])\n([1-9]\d{0,3}) ([1-9]\d{0,3})\n65535\n")


def suffix(samples: Array) -> str:
    """Return the ending of the image's file."""
    return ".pgm" if samples.ndim == 2 else ".ppm"


def encode(samples: Array) -> bytes:
    """Return the file of grey or colour samples of type uint16."""
    height, width = samples.shape[:2]
    header = f"P{5 if samples.ndim == 2 else 6}\n{width} {height}\n65535\n"
    return header.encode() + samples.astype(">u2").tobytes()


def decode(data: bytes) -> Array:
    """Return the samples that `encode` wrote."""
    if not (header := HEADER.match(data)):
        raise DeblurError("An image in it is no 16-bit PGM or PPM.")
    kind, width, height = map(int, header.groups())
    if max(width, height) > LONGEST_SIDE:
        raise DeblurError(f"An image in it has a side of over {LONGEST_SIDE} px.")
    shape = (height, width) if kind == 5 else (height, width, 3)
    return np.frombuffer(data, ">u2", offset=header.end()).reshape(shape).astype(np.uint16)
